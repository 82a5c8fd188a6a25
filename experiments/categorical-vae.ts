import { restoreParameters, saveParameters } from "../lib/autodiff/mod.ts";
import { type ExpectationOptions, Random } from "../lib/gradients/mod.ts";
import { bars, type CurvePoint, curves } from "../lib/plot/mod.ts";
import {
  defineExperiment,
  type Profile,
  type Quotes,
  runExperiment,
  sweep,
  type Trial,
} from "../lib/runner/mod.ts";
import { loadDataSet } from "../mod.ts";
import { BATCH, CategoricalVae } from "./categorical-vae/model.ts";

const VARIANCES = "Unordered set Table 1", CURVES = "Unordered set Figure 2";
const DOMAINS = { "10^2": 2, "10^20": 20 };
const LEARNING_RATE = 1e-3, RELAXED_LEARNING_RATE = 1e-4;
const CHECKPOINTS = 15;

const UNBIASED: Record<string, ExpectationOptions> = {
  "unordered set": { estimator: "unordered-set" },
  "VIMCO": { estimator: "vimco" },
  "sum and sample, sampled baseline": { estimator: "sum-and-sample", baseline: "sampled" },
  "sum and sample, no baseline": { estimator: "sum-and-sample" },
  "REINFORCE, sampled baseline": { estimator: "reinforce", baseline: "sampled" },
  "REINFORCE, no baseline": { estimator: "reinforce" },
};

const RELAXED: Record<string, ExpectationOptions> = {
  "Gumbel-softmax": { estimator: "gumbel-softmax" },
  "straight-through": { estimator: "straight-through" },
};

/** Table 1, by method: the small domain and the large one. */
const PUBLISHED = {
  "unordered set": [6.10, 6.96],
  "VIMCO": [6.80, 6.96],
  "sum and sample, sampled baseline": [6.10, 8.38],
  "sum and sample, no baseline": [6.10, 13.65],
  "REINFORCE, sampled baseline": [7.63, 8.40],
  "REINFORCE, no baseline": [11.86, 13.68],
  "RELAX": [11.55, 15.53],
  "ARSM": [13.20, 15.53],
};

const published: Quotes = Object.fromEntries(
  Object.keys(DOMAINS).map((domain, column) => [
    domain,
    Object.fromEntries(
      Object.entries(PUBLISHED).map(([method, row]) => [method, { "ln variance": row[column] }]),
    ),
  ]),
);

const SIZES = {
  smoke: {
    hidden: [8],
    table: { rows: 300, epochs: 1, estimates: 3 },
    curves: { rows: 300, epochs: 1, assessed: 100, repeats: 1, ks: [4] },
  },
  standard: {
    hidden: [512, 256],
    table: { rows: 60000, epochs: 6, estimates: 100 },
    curves: { rows: 60000, epochs: 1, assessed: 500, repeats: 1, ks: [4] },
  },
  paper: {
    hidden: [512, 256],
    table: { rows: 60000, epochs: 1000, estimates: 1000 },
    curves: { rows: 60000, epochs: 1000, assessed: 10000, repeats: 2, ks: [1, 4, 8] },
  },
} satisfies Record<Profile, unknown>;

function thresholded(shared: Trial<unknown>["shared"]): Promise<Uint8Array[]> {
  return shared("mnist", async () => {
    const { train, test } = await loadDataSet("mnist");
    return [train, test].map(({ pixels }) => {
      const bits = new Uint8Array(pixels.length);
      for (let i = 0; i < bits.length; i++) bits[i] = pixels[i] >> 7;
      return bits;
    });
  });
}

const variances = sweep({
  grid: (profile) =>
    Object.entries(DOMAINS).flatMap(([setting, variables]) =>
      Object.entries(UNBIASED).map(([method, options]) => {
        const { hidden, table } = SIZES[profile];
        const params = { network: { variables, hidden }, options, ...table };
        return { table: VARIANCES, setting, method, params };
      })
    ),
  async trial({ params: { network, options, rows, epochs, estimates }, seed, dataSeed, shared }) {
    const [pixels] = await thresholded(shared), model = new CategoricalVae(network, dataSeed);
    const trained = await shared(["trained", network, rows, epochs, dataSeed], async () => {
      await model.fit(
        pixels,
        { rows, epochs, learningRate: LEARNING_RATE },
        UNBIASED.VIMCO,
        dataSeed,
      );
      return saveParameters(model.parameters);
    }, { keep: true });
    restoreParameters(model.parameters, trained);
    const variance = model.gradientVariance(
      pixels,
      { ...options, seed: new Random(seed) },
      estimates,
    );
    return { metrics: { "ln variance": Math.log(variance) } };
  },
});

const training = sweep({
  grid(profile) {
    const { hidden, curves: { repeats, ks, ...sizes } } = SIZES[profile];
    const runs = Object.entries({ ...UNBIASED, ...RELAXED }).flatMap(([name, options]) =>
      ks.filter((k) =>
        k > 1 || !["unordered-set", "vimco", "sum-and-sample"].includes(options.estimator!)
      )
        .map((k) => ({
          method: ks.length > 1 ? `${name}, k = ${k}` : name,
          options: { ...options, k },
          learningRate: name in RELAXED ? RELAXED_LEARNING_RATE : LEARNING_RATE,
        }))
    );
    return Object.entries(DOMAINS).flatMap(([setting, variables]) =>
      runs.map(({ method, ...run }) => {
        const params = { network: { variables, hidden }, ...run, ...sizes };
        return { table: CURVES, setting, method, repeats, params };
      })
    );
  },
  async trial({ params: { network, options, assessed, ...schedule }, dataSeed, shared }) {
    const [train, test] = await thresholded(shared), model = new CategoricalVae(network, dataSeed);
    const steps = schedule.epochs * schedule.rows / BATCH, curve: CurvePoint[] = [];
    const record = (x: number): number => curve.push({ x, y: model.assess(train, assessed) });
    await model.fit(train, schedule, options, dataSeed, (step) => {
      if (step > 0 && step % Math.ceil(steps / CHECKPOINTS) === 0) record(step);
    });
    record(steps);
    return {
      metrics: { "training -ELBO": curve.at(-1)!.y, "test -ELBO": model.assess(test, assessed) },
      data: curve,
    };
  },
});

/** Fits a legend. */
function shortName(method: string): string {
  return method.replace(", sampled baseline", " + baseline").replace(", no baseline", "");
}

const experiment = defineExperiment(import.meta.url, {
  title: "A categorical autoencoder on MNIST: gradient variance and training",
  paper: "Estimating Gradients for Discrete Random Variables by Sampling Without Replacement",
  tables: [{
    name: VARIANCES,
    caption: "The gradient's variance with k = 4 on the first 100 images, summed over the " +
      "parameters of a model trained with VIMCO. The setting is the size of the latent space.",
    // A lower variance on another model is no gain over the paper, so any gap counts as a miss.
    metrics: { "ln variance": "neither" },
    published,
    notes: [
      "The levels belong to the trained model. With fewer epochs, only the ranking compares.",
      "On 10^2 codes the order is the paper's, but every variance is lower, and the three estimators that tie there do not tie here.",
      "On 10^20 codes, sum and sample is in effect one sample, so REINFORCE with four must lie " +
      "about ln 4 = 1.39 below it, as it does here. The paper has the two level, which suggests " +
      "that its REINFORCE columns are for one sample.",
    ],
  }, {
    name: CURVES,
    caption: "The negative evidence lower bound in nats at the end of training, on discrete codes.",
    metrics: { "training -ELBO": "lower", "test -ELBO": "lower" },
    notes: [
      "The paper finds the unordered set estimator level with VIMCO and ahead of the rest. A single " +
      "short run shows what a baseline is worth, but cannot rank the estimators that have one.",
    ],
  }],
  sweeps: { variances, training },
  deviations(profile) {
    const { hidden, table, curves } = SIZES[profile];
    const shorter = [
      `Table 1: ${table.epochs} epochs instead of 1000, which shifts all levels, and ` +
      `${table.estimates} estimates instead of 1000.`,
      `Figure 2: one run of ${curves.rows / BATCH} steps at k = 4 instead of two of 1000 epochs ` +
      `at k = 1, 4 and 8, assessed on ${curves.assessed} images. So few steps tell against the ` +
      "relaxations, which keep the paper's ten times smaller learning rate.",
    ];
    return [
      ...profile === "paper" ? [] : shorter,
      ...profile === "smoke" ? [`One hidden layer of ${hidden[0]} units.`] : [],
      `The paper gives no batch size or temperature; they are ${BATCH} and 1 here.`,
      "ARSM and RELAX are quoted.",
    ];
  },
  figures: ({ profile, rows, trials }) => ({
    variance: bars(
      rows.filter(({ table }) => table === VARIANCES).flatMap(({ method, setting, mean, paper }) =>
        Object.entries({ "here": mean, "the paper": paper }).flatMap(([series, value]) =>
          value === null
            ? []
            : [{ label: shortName(method), value, series, panel: `${setting} codes` }]
        )
      ),
      {
        title: "Variance of the gradient with four samples",
        value: "ln variance",
        sharedScales: true,
      },
    ),
    training: curves(
      trials.filter(({ table }) => table === CURVES).flatMap(({ method, setting, data }) =>
        (data as CurvePoint[]).map((point) => ({
          ...point,
          series: shortName(method),
          panel: `${setting} codes`,
        }))
      ),
      {
        title: "Training with each estimator",
        x: "Step",
        y: {
          title: "-ELBO on training images (nats)",
          domain: profile === "standard" ? [150, 230] : undefined,
        },
        width: 320,
        height: 280,
      },
    ),
  }),
});

export default experiment;
if (import.meta.main) await runExperiment(experiment);

// The MNIST data market: what do providers earn who only rework the owner's images?
import { mean, range } from "../lib/numeric/arrays.ts";
import { bars, type Chart, type CurvePoint, curves, imageGrid } from "../lib/plot/mod.ts";
import {
  type Cell,
  defineExperiment,
  type FinishedTrial,
  type Metrics,
  type Place,
  type Profile,
  runExperiment,
  sweep,
  timed,
  type Trial,
} from "../lib/runner/mod.ts";
import {
  type Game,
  type PlayerValue,
  prioritySweep,
  type SamplerName,
  shapley,
  type ShapleyOptions,
} from "../lib/valuation/mod.ts";
import { SIDE } from "./valuation/augment.ts";
import {
  makeMarket,
  type Market,
  marketGame,
  marketPriorities,
  type MarketSize,
  PROVIDERS,
} from "./valuation/market.ts";

const VALUES = "Priority-aware Shapley Table 1", SAMPLERS = "Samplers", QUALITY = "Providers alone";
const MARKET = "800 images";

const PUBLISHED: Readonly<Record<string, readonly number[]>> = {
  "SV": [.0957, .1148, .1225, .1144, .1078, .1506, .0848, .0175],
  "WSV": [.5270, .0468, .0596, .0507, .0518, .0825, .0073, -.0178],
  "PSV": [.5270, .0927, .0483, .0470, .0330, .0773, -.0032, -.0141],
  "b = 2": [.5270, .0826, .0513, .0557, .0283, .0767, -.0065, -.0072],
  "b = 8": [.5270, .0673, .0512, .0591, .0281, .0884, -.0054, -.0077],
  "b = 32": [.5270, .0548, .0562, .0624, .0263, .0960, -.0061, -.0086],
};

const FULL_MARKET = {
  perProvider: 100,
  tests: 1000,
  hidden: 128,
  steps: 1500,
  diffusionSteps: 200,
};
const SIZES = {
  smoke: {
    market: { perProvider: 20, tests: 50, hidden: 8, steps: 2, diffusionSteps: 4 },
    samples: 8,
    repeats: 1,
    pace: { burnIn: 2 },
    sweeps: { providers: ["Anchor"], exponents: [-8, 8], samples: 8 },
  },
  standard: {
    market: FULL_MARKET,
    samples: 10_000,
    repeats: 1,
    pace: {},
    sweeps: {
      providers: ["Anchor", "FM", "Copier", "Poisoner"],
      exponents: [-8, -4, -2, 0, 2, 4, 8],
      samples: 512,
    },
  },
  paper: {
    market: { ...FULL_MARKET, hidden: 512, steps: 20_000, diffusionSteps: 1000 },
    samples: 10_000,
    repeats: 10,
    pace: {},
    sweeps: { providers: PROVIDERS, exponents: range(17).map((step) => step - 8), samples: 10_000 },
  },
};

/** One market serves all trials: as in the paper, repeats differ only in their orders. */
async function marketOf(
  size: MarketSize,
  shared: Trial<unknown>["shared"],
): Promise<{ market: Market; game: Game }> {
  const market = await shared(["market", size], () => makeMarket(size, 0), { keep: true });
  return { market, game: await shared(["game", size], () => marketGame(market)) };
}

const rootMeanSquare = (values: readonly number[]): number =>
  Math.sqrt(mean(values.map((x) => x * x)));

const values = sweep({
  grid(profile: Profile) {
    const { market, samples, repeats, pace } = SIZES[profile];
    const cell = (
      column: string,
      sampler: SamplerName,
    ): Cell<{ market: MarketSize; options: ShapleyOptions }> => ({
      table: SAMPLERS,
      setting: column,
      method: sampler,
      repeats,
      params: { market, options: { samples, sampler, ...pace } },
    });
    const rivals = [cell("PSV", "chain"), cell("PSV", "swaps"), cell("b = 8", "swaps")];
    return [...Object.keys(PUBLISHED).map((column) => cell(column, "auto")), ...rivals];
  },
  async trial({ params, setting, method, seed, shared }) {
    const { game } = await marketOf(params.market, shared);
    const priorities = marketPriorities(setting, params.market.perProvider);
    const { value: { groups, values }, cpuSeconds } = await timed(() =>
      shapley(game, { ...priorities, ...params.options, seed })
    );
    const errorOf = (list: readonly PlayerValue[]): number =>
      rootMeanSquare(list.map(({ standardError }) => standardError!));
    const totals = Object.fromEntries(groups.map(({ player, value }) => [player, value]));
    return {
      metrics: {
        "image error": errorOf(values),
        "provider error": errorOf(groups),
        seconds: cpuSeconds,
      },
      rows: method === "auto"
        ? [{ table: VALUES, setting: MARKET, method: setting, metrics: totals }]
        : [],
      data: groups,
    };
  },
});

const sweeps = sweep({
  grid(profile: Profile) {
    const { market, pace, sweeps: { providers, exponents, samples } } = SIZES[profile];
    const options = { over: exponents.map((exponent) => 2 ** exponent), samples, ...pace };
    return providers.map((method) => ({
      table: VALUES,
      setting: "sweep",
      method,
      params: { market, options },
    }));
  },
  async trial({ params, method, seed, shared }) {
    const { game } = await marketOf(params.market, shared);
    const priorities = marketPriorities("PSV", params.market.perProvider);
    const points = await prioritySweep(game, method, { ...priorities, ...params.options, seed });
    return {
      data: points.map(({ weight, value, standardError }): CurvePoint => ({
        x: weight,
        y: value,
        low: value - 2 * standardError!,
        high: value + 2 * standardError!,
        series: method,
      })),
    };
  },
});

const offers = sweep({
  grid: (
    profile,
  ) => [{ table: QUALITY, setting: MARKET, method: "all", params: SIZES[profile].market }],
  async trial({ params, shared }) {
    const { market, game } = await marketOf(params, shared), count = params.perProvider;
    const rows = await Promise.all(PROVIDERS.map(async (method, i) => ({
      method,
      metrics: { accuracy: await game.utility(range(count).map((row) => i * count + row)) },
    })));
    const shown = range(10).map((digit) => digit < 5 ? digit : count / 2 + digit);
    const data = PROVIDERS.map((label, i) => ({
      label,
      images: shown.map((row) =>
        market.offers[i * count + row].image.map((x) => Math.round(255 * x))
      ),
    }));
    return { metrics: { accuracy: await game.utility(range(market.offers.length)) }, rows, data };
  },
});

/** Each rival against the automatic sampler of the same setting and repeat. */
function compareSamplers(trials: readonly FinishedTrial[]): (Place & { metrics: Metrics })[] {
  const runs = trials.filter(({ sweep }) => sweep === "values");
  const find = ({ setting, repeat }: FinishedTrial, method: string): FinishedTrial | undefined =>
    runs.find((run) => run.setting === setting && run.repeat === repeat && run.method === method);
  const cost = ({ metrics }: FinishedTrial): number =>
    metrics["provider error"] ** 2 * metrics.seconds;
  return runs.flatMap((run) => {
    const swaps = find(run, "swaps"), auto = find(run, "auto");
    if (!swaps || !auto) return [];
    const [ours, reference] = [run.data, auto.data] as PlayerValue[][];
    const gap = rootMeanSquare(ours.map(({ value }, i) => value - reference[i].value));
    const metrics = {
      "gap to auto": run === auto ? null : gap,
      "gain per second": cost(swaps) / cost(run),
    };
    return [{ table: SAMPLERS, setting: run.setting, method: run.method, metrics }];
  });
}

function figuresOf(trials: readonly FinishedTrial[]): Record<string, Chart> {
  const firsts = Object.groupBy(trials.filter(({ repeat }) => repeat === 0), ({ sweep }) => sweep);
  const totals = (firsts.values ?? []).filter(({ method }) => method === "auto").flatMap((run) =>
    (run.data as PlayerValue[]).flatMap(({ player, value, standardError }, i) => [
      { label: player, panel: run.setting, series: "Permuta", value, error: 2 * standardError! },
      { label: player, panel: run.setting, series: "paper", value: PUBLISHED[run.setting][i] },
    ])
  );
  return {
    values: bars(totals, {
      title: "What each provider earns",
      value: "Test accuracy",
      width: 220,
      sharedScales: true,
    }),
    sweeps: curves((firsts.sweeps ?? []).flatMap(({ data }) => data as CurvePoint[]), {
      title: "A provider's value against its own weight",
      subtitle: "Full precedence; all others weigh 1. Bands are two standard errors.",
      x: { title: "Weight", log: true },
      y: "Value",
    }),
    images: imageGrid(firsts.offers?.[0].data as { images: number[][] }[] ?? [], {
      title: "What the providers offer",
      subtitle: "From the third row on: five images made from Owner's, then five from Anchor's",
      shape: [SIDE, SIDE],
      domain: [0, 255],
    }),
  };
}

const experiment = defineExperiment(import.meta.url, {
  title: "The MNIST data market",
  paper: "Priority-Aware Shapley Value",
  tables: [{
    name: VALUES,
    caption: "Each provider's total. Weights: b for Anchor, b² for Copier and Poisoner. SV, " +
      "which ignores who made what, is the baseline. The paper's deviations are its stated upper bounds.",
    metrics: Object.fromEntries(PROVIDERS.map((name) => [name, "neither"])),
    published: {
      [MARKET]: Object.fromEntries(
        Object.entries(PUBLISHED).map(([column, row]) => [
          column,
          Object.fromEntries(
            row.map((
              value,
              i,
            ) => [PROVIDERS[i], [value, /^W?SV/.test(column) ? .0004 : .008] as const]),
          ),
        ]),
      ),
    },
    notes: [
      "A value belongs to particular images. The paper's 100 originals and its generators are not " +
      "available, so cells can agree only roughly. The table of providers alone shows how useful ours are.",
      "The values of a row add up to the accuracy with all images, 0.808 in the paper. Our small " +
      "generators mostly redraw their 100 sources, so they add less. They were tuned by eye, never on the test images.",
      "Poisoner can earn a little: 20 voters are too many for a few hundred images, and scattered wrong labels may help by crowding out the farthest.",
    ],
  }, {
    name: SAMPLERS,
    caption:
      "`swaps` is the paper's chain. Errors are root mean square standard errors. The gain " +
      "is in 1 / (provider error² x seconds), over `swaps`; the gap is between providers' values. " +
      "Where that gap is over twice the error of `swaps`, its chains have probably not mixed, and the gain is a lower bound.",
    metrics: {
      "image error": "lower",
      "provider error": "lower",
      "gap to auto": "lower",
      "seconds": "lower",
      "gain per second": "higher",
    },
  }, {
    name: QUALITY,
    caption: "Test accuracy of 20 nearest neighbours on one provider's images, and on all.",
    metrics: { accuracy: "higher" },
  }],
  sweeps: { offers, values, sweeps },
  derive: compareSamplers,
  figures: ({ trials }) => figuresOf(trials),
  deviations(profile) {
    const { market, repeats, sweeps } = SIZES[profile];
    return [
      `The generators are fully connected networks with two hidden layers of ${market.hidden} units, ` +
      `trained for ${market.steps} steps of 50 images. The paper's networks were not available to copy.`,
      `DDPM (${market.diffusionSteps} steps) and DDIM (a tenth as many) share one network. It and the ` +
      "flow predict the clean image, not the noise or the velocity.",
      "The GAN paints at half resolution, its critic sees added noise, and it is fined for sameness.",
      "In a coalition of fewer than 20 images all vote, a tie earns its expected accuracy, and the " +
      "empty coalition is worth 0. The paper's rules for these are not known.",
      "Table 1 uses independent orders for SV, WSV and PSV, and the full chain for the rest. " +
      "The paper's chain runs as 32 chains, each with its burn-in, so that its error can be measured.",
      ...profile === "paper" ? [] : [
        `${repeats} seed instead of 10; the figures show standard errors.`,
        `Sweeps cover ${sweeps.providers.length} providers at ${sweeps.exponents.length} weights, with ${sweeps.samples} orders each.`,
      ],
    ];
  },
});

export default experiment;
if (import.meta.main) await runExperiment(experiment);

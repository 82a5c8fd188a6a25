// Tables 1, 4 and 5: variational clustering with a random partition of each batch.
import { evaluate, Random, restoreParameters } from "../lib/autodiff/mod.ts";
import { range } from "../lib/numeric/arrays.ts";
import { type Chart, imageGrid } from "../lib/plot/mod.ts";
import {
  defineExperiment,
  type FinishedTrial,
  type Profile,
  runExperiment,
  sweep,
} from "../lib/runner/mod.ts";
import { clusterScores } from "./partitions/agreement.ts";
import { embed, newAutoencoder, pretrain, type Pretraining } from "./partitions/autoencoder.ts";
import {
  CLASSES,
  imageBatch,
  type ImageSetName,
  loadImages,
  PAPER,
  SIDE,
} from "./partitions/common.ts";
import { fitMixture, logJoint } from "./partitions/mixture.ts";
import { TABLE_1, TABLE_4 } from "./partitions/published.ts";
import {
  clustersOf,
  type Generated,
  generateImages,
  latentMixture,
  refine,
  type Refinement,
  type VariationalMethod,
} from "./partitions/variational_clustering.ts";

const TABLES = {
  contrastive: "Random partitions Tables 1 and 5",
  reconstruction: "Random partitions Table 4",
};
const METRICS = { nmi: "higher", ari: "higher", accuracy: "higher" } as const;

/** Epochs are given for MNIST and for the ten times smaller Fashion-MNIST subset. */
const SIZES = {
  smoke: {
    rows: 200,
    hidden: [16],
    pretraining: [1, 1],
    refining: [1, 2],
    samples: 1,
    mixtureRows: 100,
    repeats: 1,
  },
  standard: {
    rows: 60_000,
    hidden: [128, 128, 256],
    pretraining: [25, 60],
    refining: [2, 10],
    samples: 4,
    mixtureRows: 10_000,
    repeats: 3,
  },
  paper: {
    rows: 60_000,
    hidden: [500, 500, 2000],
    pretraining: [200, 200],
    refining: [1024, 1024],
    samples: 100,
    mixtureRows: 60_000,
    repeats: 5,
  },
};

interface Params {
  readonly rows: number;
  readonly pretraining: Pretraining;
  readonly refinement: Refinement;
}

function paramsOf(
  profile: Profile,
  data: ImageSetName,
  objective: Pretraining["objective"],
): Params {
  const { rows, hidden, pretraining, refining, samples, mixtureRows } = SIZES[profile];
  const isDigits = data === "MNIST", which = isDigits ? 0 : 1;
  return {
    rows,
    pretraining: {
      objective,
      widths: [...hidden, isDigits ? 10 : 20],
      epochs: pretraining[which],
      batchSize: 128,
      learningRate: profile === "paper" ? 0.001 : 0.003,
    },
    refinement: {
      epochs: refining[which],
      beta: isDigits ? 1 : 0.1,
      samples,
      refitEvery: isDigits ? 0 : profile === "smoke" ? 1 : 10,
      mixtureRows,
    },
  };
}

const DATA_SETS = ["MNIST", "Fashion-MNIST"] as const;

const latent = sweep({
  // Methods vary slowest, so that threads pretrain different networks and not the same one twice.
  grid: (profile) =>
    ["Latent GMM", "VaDE", "VaDE, frozen encoder", "DRPM-VC"].flatMap((method) =>
      DATA_SETS.flatMap((setting) =>
        (["contrastive", "reconstruction"] as const)
          .filter((objective) => objective === "contrastive" || method !== "VaDE, frozen encoder")
          .map((objective) => ({
            table: TABLES[objective],
            setting,
            method,
            repeats: SIZES[profile].repeats,
            params: paramsOf(profile, setting, objective),
          }))
      )
    ),
  async trial(
    { params: { rows, pretraining, refinement }, setting, method, seed, dataSeed, shared },
  ) {
    const { train, test } = await shared(
      [setting, rows],
      () => loadImages(setting as ImageSetName, rows),
    );
    const weights = await shared(
      [setting, rows, pretraining, dataSeed],
      () => pretrain(train, pretraining, dataSeed),
      { keep: true },
    );
    const vae = newAutoencoder(pretraining, dataSeed);
    restoreParameters(vae.parameters, weights);
    const start = await shared(
      [setting, rows, pretraining, refinement.mixtureRows, dataSeed],
      () => latentMixture(vae, train, refinement.mixtureRows, dataSeed),
    );
    if (method === "Latent GMM") {
      return {
        metrics: clusterScores(test.labels, evaluate(() => start.classify(embed(vae, test)))),
      };
    }
    const prior = await refine(
      method as VariationalMethod,
      vae,
      start.diagonal,
      train,
      refinement,
      seed,
    );
    return {
      metrics: clusterScores(test.labels, clustersOf(vae, prior, test)),
      data: method === "DRPM-VC" ? generateImages(vae, prior, seed) : undefined,
    };
  },
});

const pixels = sweep({
  grid(profile) {
    const { rows, mixtureRows, repeats } = SIZES[profile];
    return DATA_SETS.map((setting) => ({
      table: TABLES.contrastive,
      setting,
      method: "GMM",
      repeats,
      params: { rows, mixtureRows },
    }));
  },
  async trial({ params: { rows, mixtureRows }, setting, seed, shared }) {
    const { train, test } = await shared(
      [setting, rows],
      () => loadImages(setting as ImageSetName, rows),
    );
    const random = new Random(seed),
      clusters = evaluate(() => {
        const points = imageBatch(train, range(Math.min(mixtureRows, train.count)));
        return logJoint(fitMixture(points, CLASSES, 1, random), imageBatch(test, range(test.count)))
          .argMax();
      });
    const chance = clusterScores(test.labels, range(test.count).map(() => random.integer(CLASSES)));
    return {
      metrics: clusterScores(test.labels, clusters),
      rows: Object.values(TABLES).map((table) => ({
        table,
        method: "random clusters",
        metrics: chance,
      })),
    };
  },
});

/** Figures 2 and 15 to 18, from the first contrastive run on each data set. */
function imageFigures({ setting, data }: FinishedTrial): [string, Chart][] {
  const { labels, partition, clusters } = data as Generated, name = setting.toLowerCase();
  const options = { shape: [SIDE, SIDE], domain: [0, 255], zoom: 1 } as const;
  const blank = new Uint8Array(SIDE * SIDE).fill(255);
  const drawn = clusters.map((_, k) => ({
    label: `Subset ${k}`,
    images: partition.map((image, i) => labels[i] === k ? image : blank),
  }));
  return [
    [
      `${name}-partition`,
      imageGrid(drawn, {
        ...options,
        title: "One partition from the prior, with an image for each element",
        columnLabels: labels.map((_, i) => `${i}`),
      }),
    ],
    [
      `${name}-clusters`,
      imageGrid(clusters.map((images, k) => ({ label: `Cluster ${k}`, images })), {
        ...options,
        title: "Images from each cluster's prior",
      }),
    ],
  ];
}

const experiment = defineExperiment(import.meta.url, {
  title: "Variational clustering with random partitions",
  paper: PAPER,
  tables: [
    {
      name: TABLES.reconstruction,
      caption: "Test images, after pretraining by reconstruction.",
      metrics: METRICS,
      published: TABLE_4,
    },
    {
      name: TABLES.contrastive,
      caption: "Test images, after contrastive pretraining.",
      metrics: METRICS,
      published: TABLE_1,
      notes: [
        "At a rate of 1e-4, a few epochs of DRPM-VC stay near the mixture that they start from, so the pretraining sets the level. Tried on held-out training images: other widths and rates, and diagonal mixtures, which were worse.",
      ],
    },
    {
      name: "Random partitions Table 6",
      metrics: {},
      notRun: "STL-10 and the ResNet-50 that embeds it are not among the data sets.",
    },
  ],
  sweeps: { latent, pixels },
  deviations(profile) {
    const { hidden, pretraining, refining, samples, mixtureRows, repeats } = SIZES[profile];
    return [
      "Fashion-MNIST is a subset of 6,000 training and 1,000 test images.",
      `Pretraining, which the paper does not detail, takes ${
        pretraining.join(" and ")
      } epochs on the two data sets; the contrastive views are random warps and gains.`,
      "The latent mixture has full covariances, whose diagonals start the priors; the one on pixels is diagonal. A test image goes to the likeliest cluster of its mean code.",
      ...profile === "paper" ? [] : [
        `${repeats} seeds instead of 5; ${
          refining.join(" and ")
        } epochs instead of 1,024; hidden layers ${hidden.join("-")} instead of 500-500-2000.`,
        `${samples} partitions a batch instead of 100; mixtures are fitted to at most ${mixtureRows} images.`,
        "So few epochs end before the first refit of the Fashion-MNIST mixture (C.2.3), and leave the temperature near 1.",
      ],
    ];
  },
  figures: ({ trials }) =>
    Object.fromEntries(
      trials.filter(({ table, repeat, data }) =>
        table === TABLES.contrastive && repeat === 0 && data
      ).flatMap(imageFigures),
    ),
});

export default experiment;
if (import.meta.main) await runExperiment(experiment);

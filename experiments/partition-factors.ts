// Table 2 and Figure 3: which generative factors do two views share?
import { Adam, evaluate, Random, train } from "../lib/autodiff/mod.ts";
import { type Chart, curves, imageGrid } from "../lib/plot/mod.ts";
import { defineExperiment, type FinishedTrial, runExperiment, sweep } from "../lib/runner/mod.ts";
import { PAPER, temperatureAt } from "./partitions/common.ts";
import { assess } from "./partitions/factor_scores.ts";
import {
  type Architecture,
  PAIR_METHODS,
  PairedVae,
  type PairMethod,
} from "./partitions/paired_vae.ts";
import { TABLE_2 } from "./partitions/published.ts";
import { drawPairs } from "./partitions/scenes.ts";

const TABLE = "Random partitions Table 2 and Figure 3";
const UNTRAINED = "untrained";

interface Size {
  readonly side: number;
  readonly architecture: Architecture;
  readonly steps: number;
  readonly batchSize: number;
  readonly learningRate: number;
  readonly testPairs: number;
  readonly probeSteps: number;
}

const SIZES: Record<string, Size> = {
  smoke: {
    side: 16,
    architecture: [8],
    steps: 3,
    batchSize: 4,
    learningRate: 0.002,
    testPairs: 100,
    probeSteps: 2,
  },
  standard: {
    side: 16,
    architecture: [64, 64],
    steps: 4000,
    batchSize: 32,
    learningRate: 0.003,
    testPairs: 4000,
    probeSteps: 100,
  },
  paper: {
    side: 64,
    architecture: "convolutional",
    steps: 300_000,
    batchSize: 64,
    learningRate: 1e-4,
    testPairs: 20_000,
    probeSteps: 500,
  },
};
const REPEATS = { smoke: 1, standard: 5, paper: 5 };

const factors = sweep({
  grid: (profile) =>
    (profile === "smoke" ? [0, 3] : [0, 1, 3, 5]).flatMap((shared) =>
      [...PAIR_METHODS, UNTRAINED].map((method) => ({
        table: TABLE,
        setting: `${shared} shared`,
        method,
        repeats: REPEATS[profile],
        params: {
          ...SIZES[profile],
          shared,
          // One small cell keeps the paper's network in working order.
          ...profile === "smoke" && shared === 0 && method === "DRPM"
            ? { architecture: "convolutional" as const }
            : {},
        },
      }))
    ),
  async trial({ params, method, seed, dataSeed }) {
    const { side, architecture, steps, batchSize, shared } = params,
      isTrained = method !== UNTRAINED;
    const model = new PairedVae(
      isTrained ? method as PairMethod : "Ada",
      side,
      architecture,
      new Random(seed),
    );
    const scenes = new Random(dataSeed, "training");
    await train(
      new Adam(model.parameters, params),
      ({ progress, random }) =>
        model.loss(drawPairs(batchSize, shared, side, scenes), temperatureAt(progress), random),
      { rows: steps, batchSize: 1, epochs: isTrained ? 1 : 0, seed },
    );
    return { metrics: assess(model, params, new Random(dataSeed, "test")) };
  },
});

function countFigure(trials: readonly FinishedTrial[], metric: string, y: string): Chart {
  const points = trials.filter(({ method }) => method !== UNTRAINED).map((
    { params, method, metrics },
  ) => ({
    x: (params as { shared: number }).shared,
    y: metrics[metric],
    series: method,
  }));
  return curves(points, {
    title: "Estimating how many factors are shared",
    x: "Shared factors, of 7",
    y,
  });
}

function sceneFigure(side: number): Chart {
  const images = evaluate(() => drawPairs(10, 5, side, new Random()).images.toRows());
  return imageGrid(
    [{ label: "First view", images: images.slice(0, 10) }, {
      label: "Second view",
      images: images.slice(10),
    }],
    { title: "Rendered pairs that share 5 of their 7 factors", shape: [side, side], channels: 3 },
  );
}

const experiment = defineExperiment(import.meta.url, {
  title: "Partitioning generative factors",
  paper: PAPER,
  tables: [{
    name: TABLE,
    caption:
      "Adjusted balanced accuracy (chance is 0) of linear classifiers on the shared and the independent part of the code, and the squared error of the number of shared dimensions. The paper's figures are for other images, and so are not scored.",
    metrics: {
      shared: "unscored",
      independent: "unscored",
      "shared dimensions": "unscored",
      "count mse": "lower",
    },
    published: TABLE_2,
    notes: [
      "A part's accuracy grows with its number of dimensions, so read the two accuracies beside the count. Unlike in the paper, DRPM does not lead on the shared part in the standard profile, and its count varies much between seeds.",
    ],
  }],
  sweeps: { factors },
  deviations(profile) {
    const { side, architecture, steps, batchSize } = SIZES[profile];
    return [
      `mpi3d is not among the data sets. The images are rendered, ${side} x ${side} in colour, from seven factors with mpi3d's numbers of levels.`,
      "Label is told one factor that differs, and takes the code dimension of that number as the only independent one. The untrained network splits its code as Ada does.",
      ...profile === "paper" ? [] : [
        `${steps} steps of ${batchSize} pairs; dense layers of ${architecture} instead of convolutions.`,
      ],
    ];
  },
  figures: ({ trials, profile }) => ({
    "count-error": countFigure(trials, "count mse", "Mean squared error"),
    "shared-dimensions": countFigure(
      trials,
      "shared dimensions",
      "Dimensions taken as shared, of 10",
    ),
    scenes: sceneFigure(SIZES[profile].side),
  }),
});

export default experiment;
if (import.meta.main) await runExperiment(experiment);

// Figure 4 and appendix C.5: partitions of a layer's units between tasks, and of a batch into classes.
import { Random } from "../lib/autodiff/mod.ts";
import { range } from "../lib/numeric/arrays.ts";
import { type CurvePoint, curves } from "../lib/plot/mod.ts";
import {
  defineExperiment,
  type FinishedTrial,
  type Profile,
  runExperiment,
  sweep,
} from "../lib/runner/mod.ts";
import { macroF1 } from "./partitions/agreement.ts";
import { CLASSES, type ImageSetName, loadImages, PAPER } from "./partitions/common.ts";
import { fitTwoTasks, type MultitaskSettings, overlay, UNITS } from "./partitions/multitask.ts";
import { SUPERVISED } from "./partitions/published.ts";
import { fitClassifier, type SupervisedSettings } from "./partitions/supervised.ts";

const TASKS_TABLE = "Random partitions Figure 4", SUPERVISED_TABLE = "Random partitions C.5";

interface Size {
  readonly rows: number;
  readonly repeats: number;
  readonly noises: readonly number[];
  readonly tasks: MultitaskSettings;
  readonly classes: SupervisedSettings;
}

const SIZES: Record<Profile, Size> = {
  smoke: {
    rows: 64,
    repeats: 1,
    noises: [0, 0.9],
    tasks: { encoder: "LeNet", epochs: 1, learningRate: 0.003, batchSize: 32 },
    classes: { hidden: [8], epochs: 1, learningRate: 0.002, batchSize: 32 },
  },
  standard: {
    rows: 60_000,
    repeats: 3,
    noises: [0, 0.3, 0.6, 0.8, 0.9],
    tasks: { encoder: 64, epochs: 5, learningRate: 0.003, batchSize: 256 },
    classes: { hidden: [128], epochs: 15, learningRate: 0.003, batchSize: 32 },
  },
  paper: {
    rows: 60_000,
    repeats: 5,
    noises: range(10).map((i) => i / 10),
    tasks: { encoder: "LeNet", epochs: 200, learningRate: 0.0005, batchSize: 256 },
    classes: { hidden: [500, 500, 2000], epochs: 200, learningRate: 3e-4, batchSize: 32 },
  },
};

const tasks = sweep({
  grid(profile) {
    const { rows, repeats, noises, tasks: settings } = SIZES[profile];
    return noises.flatMap((noise) =>
      ["equal weights", "DRPM-MTL"].map((method) => ({
        table: TASKS_TABLE,
        setting: `noise ${noise}`,
        method,
        repeats,
        params: { rows, noise, settings },
      }))
    );
  },
  async trial({ params: { rows, noise, settings }, method, seed, dataSeed, shared }) {
    const digits = await shared(["MNIST", rows], () => loadImages("MNIST", rows)),
      random = new Random(dataSeed);
    const [train, test] = [digits.train, digits.test].map((images) =>
      overlay(images, noise, random)
    );
    const [left, right] = test.labels.map((labels) =>
      labels.filter((label) => label === random.integer(CLASSES)).length / labels.length
    );
    const chance = {
      "left accuracy": left,
      "right accuracy": right,
      "mean accuracy": (left + right) / 2,
    };
    return {
      metrics: await fitTwoTasks(method === "DRPM-MTL", train, test, settings, seed),
      rows: method === "DRPM-MTL" ? [{ method: "random guess", metrics: chance }] : [],
    };
  },
});

const supervised = sweep({
  grid(profile) {
    const { rows, repeats, classes } = SIZES[profile];
    return ["MNIST", "Fashion-MNIST"].flatMap((setting) => {
      // The subset is a tenth of the size, and gets more passes.
      const settings = { ...classes, epochs: classes.epochs * (setting === "MNIST" ? 1 : 5) };
      return ["cross-entropy", "DRPM"].map((method) => ({
        table: SUPERVISED_TABLE,
        setting,
        method,
        repeats,
        params: { rows, settings },
      }));
    });
  },
  async trial({ params: { rows, settings }, setting, method, seed, shared }) {
    const images = await shared([setting, rows], () => loadImages(setting as ImageSetName, rows));
    const { labels } = images.test,
      f1 = 100 * macroF1(labels, new Random(seed).shuffle(labels.slice()));
    return {
      metrics: { f1: await fitClassifier(method === "DRPM", images, settings, seed) },
      rows: method === "DRPM" ? [{ method: "random guess", metrics: { f1 } }] : [],
    };
  },
});

function pointsOf({ sweep, params, method, metrics }: FinishedTrial): CurvePoint[] {
  if (sweep !== "tasks") return [];
  const x = (params as { noise: number }).noise;
  return ["left", "right"].map((task) => ({
    x,
    y: metrics[`${task} accuracy`],
    series: method,
    panel: `The ${task} digit`,
  }));
}

function unitsOf({ params, metrics }: FinishedTrial): CurvePoint[] {
  const x = (params as { noise: number }).noise, y = metrics["right units"];
  return y === undefined
    ? []
    : [{ x, y: UNITS - y, series: "left digit" }, { x, y, series: "right digit (noisy)" }];
}

const NOISE_AXIS = "Share of the right digit's pixels erased";

const experiment = defineExperiment(import.meta.url, {
  title: "Multitask and supervised learning with partitions",
  paper: PAPER,
  tables: [{
    name: TASKS_TABLE,
    caption:
      `Noisy MultiMNIST: test accuracy, and the right task's mean share of the ${UNITS} units. The paper gives a plot, and no numbers.`,
    metrics: {
      "left accuracy": "higher",
      "right accuracy": "higher",
      "mean accuracy": "higher",
      "right units": "unscored",
    },
  }, {
    name: SUPERVISED_TABLE,
    caption: "Test F1 score in per cent, when each batch is divided into its classes.",
    metrics: { f1: "higher" },
    published: SUPERVISED,
    notes: [
      "Subsets fill in order, so one wrong size moves images across every later boundary. Tried on held-out training images: batches of 8 to 64, size weights of 0.1 to 10, temperatures up to 8, and scores without a gradient.",
    ],
  }, {
    name: "Random partitions Table 7",
    metrics: {},
    notRun: "CelebA is not among the data sets.",
  }],
  sweeps: { tasks, supervised },
  deviations(profile) {
    const { repeats, noises, tasks, classes } = SIZES[profile];
    return [
      "The last epoch is reported, where the paper takes the one with the best test accuracy. The networks have no dropout.",
      "Fashion-MNIST is a subset of 6,000 training and 1,000 test images.",
      "The multitask settings follow the paper's C.4.3, not the authors' code, which has batches of 128, a rate of 0.0001 and a regulariser of 0.015.",
      "In C.5 the weights are smoothed odds and the scores expected ranks, where C.2.2 has mean shares and the likeliest class's rank, and training uses soft partitions.",
      `The paper gives no settings for C.5. Here: hidden layers ${
        classes.hidden.join("-")
      }, batches of ${classes.batchSize} (256 in the test), ${classes.epochs} epochs (five times as many on Fashion-MNIST).`,
      ...profile === "paper" ? [] : [
        `${repeats} seeds instead of 5, ${noises.length} noise levels instead of 10, and ${tasks.epochs} epochs at a rate of ${tasks.learningRate} instead of 200 at 0.0005.`,
      ],
      ...tasks.encoder === "LeNet"
        ? []
        : [`Dense encoders with ${tasks.encoder} hidden units instead of LeNet.`],
    ];
  },
  figures: ({ trials }) => ({
    accuracy: curves(trials.flatMap(pointsOf), {
      title: "Accuracy on noisy MultiMNIST",
      x: NOISE_AXIS,
      y: "Test accuracy",
    }),
    units: curves(trials.flatMap(unitsOf), {
      title: "How DRPM-MTL divides the shared layer",
      x: NOISE_AXIS,
      y: "Units",
    }),
  }),
});

export default experiment;
if (import.meta.main) await runExperiment(experiment);

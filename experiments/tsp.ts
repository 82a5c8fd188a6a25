import { mean } from "../lib/numeric/arrays.ts";
import { type CurvePoint, curves } from "../lib/plot/mod.ts";
import {
  defineExperiment,
  type FinishedTrial,
  type Profile,
  runExperiment,
  sweep,
  type Trial,
} from "../lib/runner/mod.ts";
import { Random } from "../mod.ts";
import {
  type Cities,
  nearestNeighbourTour,
  randomInstances,
  shortestTour,
  tourLength,
} from "./tsp/tours.ts";
import { greedyLengths, type Recipe, type Schedule, trainPolicy } from "./tsp/training.ts";

const TABLE = "Unordered set Figure 3";

const RECIPES: Record<string, Recipe> = {
  "unordered set": { estimator: "unordered-set", k: 4, baseline: "built-in" },
  "VIMCO": { estimator: "vimco", k: 4, baseline: "built-in" },
  "sum and sample": { estimator: "sum-and-sample", k: 4, baseline: "sampled" },
  "importance weighted, normalised": {
    estimator: "normalised-importance-weighted",
    k: 4,
    baseline: "built-in",
  },
  "risk, sampled": { estimator: "risk", k: 4, baseline: "built-in" },
  "risk, beam search": { estimator: "beam-risk", k: 4, baseline: "built-in" },
  "REINFORCE, greedy rollout": { estimator: "reinforce", k: 1, baseline: "greedy-rollout" },
  "REINFORCE, batch average": { estimator: "reinforce", k: 1, baseline: "batch-average" },
};

const SCHEDULES: Record<Profile, Schedule> = {
  smoke: {
    architecture: { width: 8, heads: 2, layers: 1, hidden: 16 },
    cities: 8,
    epochs: 2,
    stepsPerEpoch: 5,
    tours: 16,
    learningRate: 1e-2,
    heldOut: 20,
  },
  standard: {
    architecture: { width: 32, heads: 4, layers: 2, hidden: 64 },
    cities: 20,
    epochs: 18,
    stepsPerEpoch: 100,
    tours: 128,
    learningRate: 1e-3,
    heldOut: 1000,
  },
  paper: {
    architecture: { width: 128, heads: 8, layers: 3, hidden: 512 },
    cities: 20,
    epochs: 100,
    stepsPerEpoch: 2500,
    tours: 512,
    learningRate: 1e-4,
    heldOut: 10000,
  },
};

/** The validation instances, and the mean excess of given lengths over the shortest, in percent. */
function validationSet(
  { cities, heldOut }: Schedule,
  shared: Trial<unknown>["shared"],
): Promise<{ instances: Cities[]; gapOf(lengths: readonly number[]): number }> {
  return shared(["validation", cities, heldOut], () => {
    const instances = randomInstances(heldOut, cities, new Random(0, "validation"));
    const shortest = instances.map((points) => tourLength(points, shortestTour(points)));
    const gapOf = (lengths: readonly number[]): number =>
      100 * mean(lengths.map((length, i) => length / shortest[i] - 1));
    return { instances, gapOf };
  });
}

const training = sweep({
  grid: (profile) =>
    Object.entries(RECIPES).map(([method, recipe]) => ({
      table: TABLE,
      setting: `${SCHEDULES[profile].cities} cities`,
      method,
      repeats: profile === "smoke" ? 1 : 2,
      params: { recipe, schedule: SCHEDULES[profile] },
    })),
  async trial({ params: { recipe, schedule }, dataSeed, shared }) {
    const { instances, gapOf } = await validationSet(schedule, shared);
    const gaps = Array.from(
      trainPolicy(recipe, schedule, dataSeed),
      (model) => gapOf(greedyLengths(model, instances)),
    );
    const lastThird = mean(gaps.slice(-Math.ceil(schedule.epochs / 3)));
    return {
      metrics: { "untrained gap": gaps[0], "late gap": lastThird, "final gap": gaps.at(-1) },
      data: gaps,
    };
  },
});

const heuristics = sweep({
  grid: (profile) =>
    ["nearest neighbour", "random order"].map((method) => ({
      table: TABLE,
      setting: `${SCHEDULES[profile].cities} cities`,
      method,
      params: SCHEDULES[profile],
    })),
  async trial({ params, method, seed, shared }) {
    const { instances, gapOf } = await validationSet(params, shared), random = new Random(seed);
    const tourOf = method === "random order"
      ? () => random.permutation(params.cities)
      : nearestNeighbourTour;
    const lengths = instances.map((points) => tourLength(points, tourOf(points)));
    return { metrics: { "final gap": gapOf(lengths) } };
  },
});

function progressOf({ method, params, data }: FinishedTrial): CurvePoint[] {
  const { recipe, schedule } = params as { recipe: Recipe; schedule: Schedule };
  const series = method.replace("importance weighted, normalised", "normalised importance");
  return (data as number[]).slice(1).flatMap((y, epoch) => {
    const steps = (epoch + 1) * schedule.stepsPerEpoch;
    return [
      { x: steps, y, series, panel: "By steps" },
      { x: steps * schedule.tours / recipe.k, y, series, panel: "By instances" },
    ];
  });
}

const experiment = defineExperiment(import.meta.url, {
  title: "Travelling salesman: training an attention model with each estimator",
  paper: "Estimating Gradients for Discrete Random Variables by Sampling Without Replacement",
  tables: [{
    name: TABLE,
    caption: "How much longer the model's greedy tours are than the shortest, in percent, on " +
      "unseen instances. The late gap is the mean over the last third of the epochs.",
    metrics: { "untrained gap": "unscored", "late gap": "lower", "final gap": "lower" },
    notes: [
      "The paper gives curves and no numbers. It finds the unordered set estimator level with " +
      "risk, and ahead of VIMCO, sum and sample, and the greedy rollout.",
    ],
  }],
  sweeps: { training, heuristics },
  deviations(profile) {
    const { architecture: { width, heads, layers }, ...schedule } = SCHEDULES[profile];
    const smaller = [
      `Width ${width}, ${layers} layers and ${heads} heads instead of 128, 3 and 8.`,
      `${schedule.epochs * schedule.stepsPerEpoch} steps of ${schedule.tours} tours at rate ` +
      `${schedule.learningRate} instead of 250,000 of 512 at 0.0001.`,
      `${schedule.heldOut} validation instances instead of 10,000.`,
    ];
    return [
      ...profile === "paper" ? [] : smaller,
      "The paper names no baseline for sum and sample; here it is a sampled one.",
      "The greedy rollout warms up for an epoch on the batch average, not on a moving average.",
    ];
  },
  figures: ({ trials }) => ({
    gap: curves(trials.filter(({ sweep }) => sweep === "training").flatMap(progressOf), {
      title: "Gap to the shortest tour during training",
      subtitle: "Mean of the runs; every method draws equally many tours per step",
      x: "Training so far",
      y: { title: "Validation gap (%)", log: true },
      band: "none",
      width: 340,
      height: 280,
    }),
  }),
});

export default experiment;
if (import.meta.main) await runExperiment(experiment);

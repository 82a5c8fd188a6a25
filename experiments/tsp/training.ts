import tCdf from "@stdlib/stats-base-dists-t-cdf";
import {
  Adam,
  batches,
  evaluate,
  Random,
  restoreParameters,
  saveParameters,
  tensor,
} from "../../lib/autodiff/mod.ts";
import {
  beamSearch,
  drawSamples,
  type EstimatorName,
  sampleWithReplacement,
  surrogateLoss,
} from "../../lib/gradients/mod.ts";
import { mean, variance } from "../../lib/numeric/arrays.ts";
import { type Architecture, AttentionModel } from "./attention_model.ts";
import { type Cities, randomInstances, tourLength } from "./tours.ts";

export interface Recipe {
  readonly estimator: EstimatorName;
  readonly k: number;
  readonly baseline: "built-in" | "sampled" | "batch-average" | "greedy-rollout";
}

export interface Schedule {
  readonly architecture: Architecture;
  readonly cities: number;
  readonly epochs: number;
  readonly stepsPerEpoch: number;
  /** Tours per step: the batch holds this many instances over k. */
  readonly tours: number;
  readonly learningRate: number;
  /** The size of the validation set, and of the set on which a rollout baseline is challenged. */
  readonly heldOut: number;
}

/** The length of the model's greedy tour of each instance. */
export function greedyLengths(model: AttentionModel, instances: readonly Cities[]): number[] {
  return batches(instances.length, 128).flatMap((rows) => {
    const batch = rows.map((row) => instances[row]);
    return evaluate(() => beamSearch(model.policy(batch, false), 1))
      .map(({ outcomes }, i) => tourLength(batch[i], outcomes[0]));
  });
}

/** Whether a one-sided paired t-test at 5% finds the challenger's tours shorter. */
function isBetter(challenger: AttentionModel, holder: AttentionModel, on: Cities[]): boolean {
  const held = greedyLengths(holder, on);
  const gaps = greedyLengths(challenger, on).map((length, i) => length - held[i]);
  return tCdf(mean(gaps) / Math.sqrt(variance(gaps, 1) / gaps.length), gaps.length - 1) < 0.05;
}

/** Trains on fresh random instances, and yields the model before the first epoch and after each. */
export function* trainPolicy(
  { estimator, k, baseline }: Recipe,
  schedule: Schedule,
  seed: number,
): Generator<AttentionModel> {
  const { architecture, cities, epochs, stepsPerEpoch, tours, learningRate, heldOut } = schedule;
  const [model, best] = [0, 1].map(() =>
    new AttentionModel(architecture, new Random(seed, "start"))
  );
  const adam = new Adam(model.parameters, { learningRate, clipNorm: 1 });
  const stream = new Random(seed, "instances"), noise = new Random(seed, "noise");

  const step = (hasRollout: boolean): number =>
    adam.minimise(() => {
      const batch = randomInstances(tours / k, cities, stream), policy = model.policy(batch, true);
      const lengthsOf = (draws: ReturnType<typeof beamSearch>): number[] =>
        draws.flatMap(({ outcomes }, i) => outcomes.map((tour) => tourLength(batch[i], tour)));
      const draws = drawSamples(policy, { estimator, k, seed: noise }), lengths = lengthsOf(draws);
      const offsets = baseline === "built-in"
        ? baseline
        : baseline === "sampled"
        ? lengthsOf(sampleWithReplacement(policy, k, { seed: noise }))
        : hasRollout
        ? greedyLengths(best, batch)
        : mean(lengths);
      const logProbabilities = policy.logProbabilities(draws.flatMap(({ outcomes }) => outcomes));
      return surrogateLoss(draws, logProbabilities, tensor(lengths), { baseline: offsets });
    });

  yield model;
  for (let epoch = 0; epoch < epochs; epoch++) {
    // An untrained rollout is a poor baseline, so its first epoch uses the batch's average.
    for (let i = 0; i < stepsPerEpoch; i++) step(baseline === "greedy-rollout" && epoch > 0);
    if (
      baseline === "greedy-rollout" &&
      (epoch === 0 || isBetter(model, best, randomInstances(heldOut, cities, stream)))
    ) restoreParameters(best.state, saveParameters(model.state));
    yield model;
  }
}

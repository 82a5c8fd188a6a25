import { checkNumber } from "../base/errors.ts";
import { logOneMinusExp } from "../numeric/log_space.ts";
import type { DrawOptions } from "../permutation/plackett_luce/sample.ts";
import { beamSearch, sampleWithReplacement, stochasticBeamSearch } from "./beam.ts";
import { type Design, type EstimatorName, estimatorNamed } from "./estimators.ts";
import type { Draw, SequenceModel } from "./model.ts";

/** Options of {@linkcode drawSamples}. */
export interface SampleOptions extends DrawOptions {
  /** Default: `"unordered-set"`. */
  readonly estimator?: EstimatorName;
  /** The number of samples from each distribution. Default: 4. */
  readonly k?: number;
}

/** Outcomes drawn in the way that an estimator needs. */
export interface EstimatorDraw extends Draw {
  /** The estimator that will weigh them. */
  readonly estimator: EstimatorName;
}

/** The likeliest `k` - 1 outcomes, and the first other one in a sample without replacement. */
function beamAndOne(model: SequenceModel, k: number, options: DrawOptions): Draw[] {
  const drawn = stochasticBeamSearch(model, k, options);
  if (k === 1) return drawn;
  return beamSearch(model, k - 1).map((summed, instance) => {
    const { outcomes, logProbabilities } = drawn[instance], logLeft = summed.logRest!;
    const taken = new Set(summed.outcomes.map(String));
    const other = outcomes.findIndex((outcome) => !taken.has(String(outcome)));
    return other < 0 ? summed : {
      outcomes: [...summed.outcomes, outcomes[other]],
      logProbabilities: [...summed.logProbabilities, logProbabilities[other]],
      logRest: logLeft + logOneMinusExp(Math.min(0, logProbabilities[other] - logLeft)),
    };
  });
}

const SAMPLERS: Record<Design, typeof beamAndOne> = {
  "with-replacement": sampleWithReplacement,
  "without-replacement": stochasticBeamSearch,
  "beam": beamSearch,
  "beam-and-one": beamAndOne,
};

/**
 * Draws an estimator's samples from each of a model's distributions. Evaluate your function at the
 * outcomes, and pass both to {@linkcode sampleWeights} or {@linkcode surrogateLoss}.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { factorised } from "@permuta/permuta/gradients";
 *
 * const coin = factorised([[[0, 0]]]);
 * strictEqual(drawSamples(coin, { k: 4 })[0].outcomes.length, 2);
 * strictEqual(drawSamples(coin, { k: 4, estimator: "vimco" })[0].outcomes.length, 4);
 * ```
 */
export function drawSamples(model: SequenceModel, options: SampleOptions = {}): EstimatorDraw[] {
  const { estimator = "unordered-set", k = 4 } = options;
  checkNumber("k", k, { integer: true, min: 1 });
  return SAMPLERS[estimatorNamed(estimator).design](model, k, options)
    .map((draw) => ({ ...draw, estimator }));
}

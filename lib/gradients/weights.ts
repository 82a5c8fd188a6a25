import { checkNumber, indexOfName, InputError } from "../base/errors.ts";
import { dot } from "../numeric/arrays.ts";
import { type EstimatorName, estimatorNamed } from "./estimators.ts";

/** All that an estimator needs to know of a draw. Any framework's sampler can supply it. */
export interface Sampled {
  /** Default: `"unordered-set"`. */
  readonly estimator?: EstimatorName;
  /** The log-probability of each sample, in the order drawn. */
  readonly logProbabilities: ArrayLike<number>;
  /** The log-probability of all other outcomes. Default: that of one minus the samples' total. */
  readonly logRest?: number;
  /** For importance weights: the largest Gumbel-perturbed log-probability of another outcome. */
  readonly threshold?: number;
}

/**
 * What is subtracted from the values in the score term: the estimator's own baseline made of the
 * other samples, nothing, or numbers that do not depend on the draw, one for all or one per sample.
 */
export type Baseline = "built-in" | "none" | number | ArrayLike<number>;

/** Options of {@linkcode sampleWeights} and {@linkcode surrogateLoss}. */
export interface WeightOptions {
  /** Default: `"built-in"`, or `"none"` for REINFORCE and sum-and-sample, which have none. */
  readonly baseline?: Baseline;
}

/** The gradient of E[f] is estimated by the sum of `score[i] ∇ log p(i) + value[i] ∇ f(i)`. */
export interface SampleWeights {
  /** The estimate of E[f]: the sum of `value[i] f(i)`. */
  readonly expectation: number;
  /** The weight of each sample's value, and so of its pathwise gradient. */
  readonly value: readonly number[];
  /** The weight of the gradient of each sample's log-probability. Treat it as a constant. */
  readonly score: readonly number[];
}

/** A copy of a list that must have one number per sample. */
export function perSample(what: string, list: ArrayLike<number>, count: number): number[] {
  if (list?.length === count) return Array.from(list);
  throw new InputError(`There must be one ${what} per sample; found ${list?.length} for ${count}.`);
}

function offsetsOf(baseline: Exclude<Baseline, "built-in">, count: number): number[] {
  if (typeof baseline === "string") indexOfName("baseline", baseline, ["built-in", "none"]);
  if (typeof baseline === "object") return perSample("baseline", baseline, count);
  return new Array(count).fill(baseline === "none" ? 0 : checkNumber("The baseline", baseline));
}

/**
 * An estimate of an expectation, and plain per-sample weights for its gradient, from the values of
 * a function at the samples.
 *
 * The unordered set estimator gives sample s the weight p(s) R(S, s), the chance that it was drawn
 * first. It is unbiased, and exact once the samples cover the domain.
 *
 * Source: "Estimating Gradients for Discrete Random Variables by Sampling Without Replacement".
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 *
 * const logProbabilities = [0.25, 0.75].map(Math.log);
 * const { expectation, score } = sampleWeights({ logProbabilities }, [8, 4]);
 * ok(Math.abs(expectation - 5) < 1e-12 && Math.abs(score[0] - 0.25 * (8 - 5)) < 1e-12);
 * ```
 */
export function sampleWeights(
  sampled: Sampled,
  values: ArrayLike<number>,
  options: WeightOptions = {},
): SampleWeights {
  const { estimator, logRest, threshold } = sampled;
  const logProbabilities = Array.from(sampled.logProbabilities);
  const count = checkNumber("The number of samples", logProbabilities.length, { min: 1 });
  const f = perSample("value", values, count);
  const { weights, withBaseline } = estimatorNamed(estimator)
    .weigh({ logProbabilities, logRest, threshold });
  const { baseline = withBaseline ? "built-in" : "none" } = options;
  const expectation = dot(weights, f);
  if (baseline !== "built-in") {
    const offsets = offsetsOf(baseline, count);
    return { expectation, value: weights, score: weights.map((w, s) => w * (f[s] - offsets[s])) };
  }
  if (!withBaseline) throw new InputError(`The estimator ${estimator} has no built-in baseline.`);
  if (count === 1 && logRest !== -Infinity) {
    throw new InputError('A built-in baseline needs 2 or more samples. Set baseline to "none".');
  }
  return { expectation, value: weights, score: withBaseline(f) };
}

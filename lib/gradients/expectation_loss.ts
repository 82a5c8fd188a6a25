import { evaluate, generate, oneHot, straightThrough, type Tensor } from "../autodiff/mod.ts";
import { checkNumber, indexOfName, InputError } from "../base/errors.ts";
import { range } from "../numeric/arrays.ts";
import type { Random } from "../numeric/random.ts";
import { type DrawOptions, streamOf } from "../permutation/plackett_luce/sample.ts";
import { sampleWithReplacement } from "./beam.ts";
import { drawSamples } from "./draw.ts";
import { ESTIMATOR_NAMES, type EstimatorName } from "./estimators.ts";
import { factorised } from "./model.ts";
import { surrogateLoss } from "./surrogate_loss.ts";
import { type Baseline, perSample } from "./weights.ts";

/** An estimator that differentiates the function at a relaxed sample. Both are biased. */
export type RelaxationName = "gumbel-softmax" | "straight-through";

/**
 * Gives one value per sample. `codes` is `[samples, variables, categories]`, one-hot or relaxed, and
 * `instances` tells which of the batch's distributions each sample is from.
 */
export type Objective = (codes: Tensor, instances: readonly number[]) => Tensor;

/** Options of {@linkcode expectationLoss}. */
export interface ExpectationOptions extends DrawOptions {
  /** Default: `"unordered-set"`. */
  readonly estimator?: EstimatorName | RelaxationName;
  /** The number of samples from each distribution. Default: 4. */
  readonly k?: number;
  /** `"sampled"` gives each sample the value at a fresh one. Default: the estimator's own, if any. */
  readonly baseline?: Baseline | "sampled";
  /** Of the relaxations. Default: 1. */
  readonly temperature?: number;
}

const RELAXATIONS: readonly string[] = ["gumbel-softmax", "straight-through"];

function relaxedLoss(
  logits: Tensor,
  objective: Objective,
  { estimator, k = 4, baseline = "none", temperature = 1 }: ExpectationOptions,
  random: Random,
): Tensor {
  if (baseline !== "none") throw new InputError(`The estimator ${estimator} takes no baseline.`);
  checkNumber("k", k, { integer: true, min: 1 });
  checkNumber("temperature", temperature, { above: 0 });
  const instances = range(logits.shape[0] * k).map((sample) => Math.floor(sample / k));
  const copies = logits.gather(instances);
  const keys = copies.add(generate(copies.shape, () => random.gumbel()));
  const soft = keys.div(temperature).softmax();
  const codes = estimator === "gumbel-softmax"
    ? soft
    : straightThrough(oneHot(keys.argMax(), logits.shape[2]).reshape(soft.shape), soft);
  const values = objective(codes, instances);
  perSample("value", values.data, instances.length);
  return values.mean();
}

/**
 * The expectation of `objective` over independent categorical variables, as a loss to minimise:
 * every estimator behind one call. `logits` is `[instances, variables, categories]`, and the loss
 * is the mean over instances. In a training loop, pass a `Random` as the seed, so that steps differ.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { Adam, parameter, Random, tensor, zeros } from "@permuta/permuta/autodiff";
 *
 * const logits = parameter(zeros([1, 2, 3])), costs = tensor([[3, 1, 2], [0, 5, 4]]);
 * const adam = new Adam([logits], { learningRate: 0.1 }), seed = new Random(0);
 * for (let step = 0; step < 50; step++) {
 *   adam.minimise(() => expectationLoss(logits, (codes) => codes.mul(costs).sum([1, 2]), { seed }));
 * }
 * deepStrictEqual([...logits.argMax()], [1, 0]);
 * ```
 */
export function expectationLoss(
  logits: Tensor,
  objective: Objective,
  options: ExpectationOptions = {},
): Tensor {
  if (logits.shape.length !== 3 || logits.size === 0) {
    throw new InputError(
      `The logits must have the shape [instances, variables, categories]; found [${logits.shape}].`,
    );
  }
  const { estimator = "unordered-set", k = 4, baseline } = options, seed = streamOf(options);
  indexOfName("estimator", estimator, [...ESTIMATOR_NAMES, ...RELAXATIONS]);
  if (RELAXATIONS.includes(estimator)) return relaxedLoss(logits, objective, options, seed);

  const [count, variables, categories] = logits.shape, rows = logits.toRows();
  const model = factorised(range(count).map((i) => rows.slice(i * variables, (i + 1) * variables)));
  const draws = drawSamples(model, { estimator: estimator as EstimatorName, k, seed });
  const instances = draws.flatMap(({ outcomes }, instance) => outcomes.map(() => instance));
  const valuesAt = (tokens: readonly number[]): Tensor =>
    objective(oneHot(tokens, categories).reshape([-1, variables, categories]), instances);
  const freshValues = (): Float32Array => {
    const tokens = sampleWithReplacement(model, k, { seed })
      .flatMap(({ outcomes }, instance) =>
        outcomes.slice(0, draws[instance].outcomes.length).flat()
      );
    return evaluate(() => valuesAt(tokens).toArray());
  };
  const tokens = draws.flatMap(({ outcomes }) => outcomes.flat());
  return surrogateLoss(
    draws,
    logits.logSoftmax().gather(instances).takeAlong(tokens).sum([1, 2]),
    valuesAt(tokens),
    { baseline: baseline === "sampled" ? freshValues() : baseline },
  );
}

/** The two-stage partition model on plain numbers, in double precision. */
import { checkNumber, InputError } from "../base/errors.ts";
import { sum } from "../numeric/arrays.ts";
import {
  plackettLuceLogProbability,
  setLogProbability,
} from "../permutation/plackett_luce/probability.ts";
import {
  type DrawOptions,
  largestKeys,
  samplePlackettLuce,
  streamOf,
} from "../permutation/plackett_luce/sample.ts";
import { hypergeometricLogProbability, sampleHypergeometric, type Urn } from "./hypergeometric.ts";
import { logFactorial } from "./urn_table.ts";

/**
 * A law over partitions of n elements into K numbered subsets, some of which may be empty. Sizes
 * are drawn from an urn with n marbles of each of K colours, and the elements are ranked by the
 * Plackett-Luce law. The subsets then fill up in that order.
 */
export interface PartitionModel<Values = ArrayLike<number>> {
  /** One for each subset: a larger one makes it larger. */
  readonly logWeights: Values;
  /** One for each element: a larger one puts it in an earlier subset. */
  readonly logScores: Values;
}

/** The bounds of Lemma 4.2 on the log-probability of a partition. */
export interface PartitionBounds<Value = number> {
  /** The probability of the sizes and of one order that gives the partition. */
  readonly lower: Value;
  /** That of the sizes, times the number of such orders, times that of the likeliest of all orders. */
  readonly upper: Value;
}

/** Refuses scores that cannot be ranked. */
export function checkScores(scores: ArrayLike<number>): void {
  for (let i = 0; i < scores.length; i++) {
    if (!Number.isFinite(scores[i])) {
      throw new InputError(`Score ${i} must be finite; found ${scores[i]}.`);
    }
  }
}

/** The capacities of the urn that gives the sizes: any subset may take every element. */
export function sizeCapacities(subsets: number, elements: number): number[] {
  return new Array<number>(subsets).fill(elements);
}

function urnOf({ logWeights, logScores }: PartitionModel): Urn {
  checkScores(logScores);
  const draws = logScores.length;
  return { logWeights, capacities: sizeCapacities(logWeights.length, draws), draws };
}

/** The members of each subset, by falling score. */
function subsetsOf(
  { logWeights, logScores }: PartitionModel,
  labels: ArrayLike<number>,
): number[][] {
  if (labels.length !== logScores.length) {
    throw new InputError(`Cannot match ${labels.length} labels to ${logScores.length} scores.`);
  }
  const subsets = Array.from(logWeights, (): number[] => []);
  const bounds = { integer: true, min: 0, max: subsets.length - 1 };
  for (const element of largestKeys(logScores, labels.length)) {
    subsets[checkNumber("A label", labels[element], bounds)].push(element);
  }
  return subsets;
}

/**
 * An exact draw from the model: the subset of each element.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * deepStrictEqual(samplePartition({ logWeights: [-Infinity, 0], logScores: [0, 0, 0] }), [1, 1, 1]);
 * ```
 */
export function samplePartition(model: PartitionModel, options: DrawOptions = {}): number[] {
  const seed = streamOf(options), sizes = sampleHypergeometric(urnOf(model), { seed });
  const order = samplePlackettLuce(model.logScores, { seed }),
    labels = new Array<number>(order.length);
  let place = 0;
  sizes.forEach((size, subset) => {
    for (let i = 0; i < size; i++) labels[order[place++]] = subset;
  });
  return labels;
}

/**
 * The exact log-probability that element i falls in subset `labels[i]`, for all i. The sum over the
 * orders within a subset is the probability of an unordered sample, so any size is affordable.
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 *
 * // Sizes (1, 1) have probability 4/6, and element 0 comes first 3 times in 4.
 * const model = { logWeights: [0, 0], logScores: [Math.log(3), 0] };
 * ok(Math.abs(Math.exp(partitionLogProbability(model, [0, 1])) - 0.5) < 1e-12);
 * ```
 */
export function partitionLogProbability(model: PartitionModel, labels: ArrayLike<number>): number {
  const urn = urnOf(model), subsets = subsetsOf(model, labels), excluded: number[] = [];
  let total = hypergeometricLogProbability(urn, subsets.map(({ length }) => length));
  for (const subset of subsets) {
    total += setLogProbability(model.logScores, subset, { excluded });
    for (const element of subset) excluded.push(element);
  }
  return total;
}

/** Bounds on {@linkcode partitionLogProbability}. The lower one uses the partition's likeliest order. */
export function partitionBounds(model: PartitionModel, labels: ArrayLike<number>): PartitionBounds {
  const { logScores } = model, urn = urnOf(model), subsets = subsetsOf(model, labels);
  const sizes = subsets.map(({ length }) => length),
    ofSizes = hypergeometricLogProbability(urn, sizes);
  const likeliest = plackettLuceLogProbability(logScores, largestKeys(logScores, logScores.length));
  return {
    lower: ofSizes + plackettLuceLogProbability(logScores, subsets.flat()),
    upper: ofSizes + sum(sizes.map(logFactorial)) + likeliest,
  };
}

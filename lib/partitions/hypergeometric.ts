import { checkNumber, InputError } from "../base/errors.ts";
import { sum } from "../numeric/arrays.ts";
import { type DrawOptions, streamOf } from "../permutation/plackett_luce/sample.ts";
import { UrnTable } from "./urn_table.ts";

/**
 * Fisher's multivariate non-central hypergeometric law. Counts n that sum to `draws` have a
 * probability in proportion to the product of C(capacity, n) weight^n over the colours.
 */
export interface Urn {
  /** The logarithm of each colour's weight. Only differences matter; -Infinity bars a colour. */
  readonly logWeights: ArrayLike<number>;
  /** The number of marbles of each colour. */
  readonly capacities: ArrayLike<number>;
  /** The number of marbles drawn. */
  readonly draws: number;
}

function tableOf({ logWeights, capacities, draws }: Urn): UrnTable {
  return new UrnTable(logWeights, capacities, draws);
}

/**
 * The exact log-probability of drawing `counts` marbles of each colour.
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 *
 * const urn = { logWeights: [Math.log(3), 0], capacities: [1, 1], draws: 1 };
 * ok(Math.abs(Math.exp(hypergeometricLogProbability(urn, [1, 0])) - 0.75) < 1e-12);
 * ```
 */
export function hypergeometricLogProbability(urn: Urn, counts: ArrayLike<number>): number {
  const table = tableOf(urn);
  if (counts.length !== table.colours) {
    throw new InputError(`Cannot match ${counts.length} counts to ${table.colours} weights.`);
  }
  const checked = Array.from(
    counts,
    (count) => checkNumber("A count", count, { integer: true, min: 0 }),
  );
  if (sum(checked) !== urn.draws) return -Infinity;
  return sum(checked.map((count, k) => table.logTerm(k, count))) - table.logNormaliser;
}

/** The exact expected count of each colour. */
export function hypergeometricMean(urn: Urn): number[] {
  return Array.from(tableOf(urn).mean());
}

/**
 * An exact draw of the count of each colour.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * deepStrictEqual(sampleHypergeometric({ logWeights: [50, 0], capacities: [3, 9], draws: 5 }), [3, 2]);
 * ```
 */
export function sampleHypergeometric(urn: Urn, options: DrawOptions = {}): number[] {
  const table = tableOf(urn), random = streamOf(options);
  let remaining = urn.draws;
  return Array.from({ length: table.colours }, (_, k) => {
    const count = table.quantile(k, remaining, random.uniform());
    remaining -= count;
    return count;
  });
}

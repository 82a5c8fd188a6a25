import { checkNumber } from "../../base/errors.ts";
import { range } from "../../numeric/arrays.ts";
import { Random } from "../../numeric/random.ts";
import { checkLogWeights } from "./checks.ts";

/** Where a draw takes its randomness from. */
export interface DrawOptions {
  /** A seed (default 0), or a stream to advance, so that repeated calls differ. */
  readonly seed?: number | Random;
}

/** The stream that the options name. */
export function streamOf({ seed = 0 }: DrawOptions): Random {
  return seed instanceof Random ? seed : new Random(seed);
}

/** An ordered sample without replacement. */
export interface TopK {
  /** The items in the order drawn. */
  readonly items: readonly number[];
  /** Their log-weights plus Gumbel noise, decreasing. */
  readonly keys: readonly number[];
  /** The largest key left out; -Infinity if no item of positive weight is. */
  readonly threshold: number;
}

/** The positions of the `count` largest keys, largest first; ties keep their order. */
export function largestKeys(keys: ArrayLike<number>, count: number): number[] {
  if (count > 32) return range(keys.length).sort((a, b) => keys[b] - keys[a] || 0).slice(0, count);
  const best: number[] = [];
  for (let item = 0; item < keys.length && count > 0; item++) {
    if (best.length === count && keys[item] <= keys[best[count - 1]]) continue;
    let place = Math.min(best.length, count - 1);
    for (; place > 0 && keys[best[place - 1]] < keys[item]; place--) best[place] = best[place - 1];
    best[place] = item;
  }
  return best;
}

function perturb(logWeights: ArrayLike<number>, random: Random): Float64Array {
  checkLogWeights(logWeights);
  const keys = new Float64Array(logWeights.length);
  for (let i = 0; i < keys.length; i++) keys[i] = logWeights[i] + random.gumbel();
  return keys;
}

/**
 * Draws `k` items without replacement, each in proportion to its weight among those left, by
 * taking the largest log-weights after adding Gumbel noise. Items of weight zero are never drawn,
 * so the sample is shorter when fewer than `k` items are possible.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * deepStrictEqual(gumbelTopK([0, 100, -Infinity, 50], 2, { seed: 1 }).items, [1, 3]);
 * ```
 */
export function gumbelTopK(
  logWeights: ArrayLike<number>,
  k: number,
  options: DrawOptions = {},
): TopK {
  checkNumber("k", k, { integer: true, min: 0 });
  const keys = perturb(logWeights, streamOf(options));
  const items = largestKeys(keys, k + 1).filter((item) => keys[item] > -Infinity);
  const threshold = items.length > k ? keys[items.pop()!] : -Infinity;
  return { items, keys: items.map((item) => keys[item]), threshold };
}

/**
 * Draws a ranking of all items from the Plackett-Luce distribution. Items of weight zero come last.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * deepStrictEqual(samplePlackettLuce([0, 100, 50]), [1, 2, 0]);
 * ```
 */
export function samplePlackettLuce(
  logWeights: ArrayLike<number>,
  options: DrawOptions = {},
): number[] {
  return largestKeys(perturb(logWeights, streamOf(options)), logWeights.length);
}

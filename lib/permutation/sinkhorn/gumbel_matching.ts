import { checkNumber } from "../../base/errors.ts";
import { Random } from "../../numeric/random.ts";
import { AssignmentSolver } from "../assignment/solver.ts";
import { squareEntries } from "../square_entries.ts";

const NOISE_BITS = 14;

/** Draws best matchings of a square matrix under Gumbel noise, without allocating. */
export class GumbelMatcher {
  /** The noisy scores behind the last draw, row after row. */
  readonly perturbed: Float64Array;
  readonly #size: number;
  readonly #random: Random;
  readonly #solver: AssignmentSolver;
  // Two logarithms per entry would cost more than the matching, so the noise comes from a table
  // of evenly spaced quantiles.
  static #quantiles: Float64Array | undefined;

  constructor(size: number, random: Random) {
    this.perturbed = new Float64Array(size * size);
    this.#size = size;
    this.#random = random;
    this.#solver = new AssignmentSolver(size);
  }

  /** The column of each row. The next draw overwrites the array. */
  draw(scores: ArrayLike<number>, noise: number): Int32Array {
    const quantiles = GumbelMatcher.#quantiles ??= Float64Array.from(
      { length: 2 ** NOISE_BITS },
      (_, i) => -Math.log(-Math.log((i + 0.5) / 2 ** NOISE_BITS)),
    );
    const { perturbed } = this, cells = this.#size ** 2;
    for (let at = 0, bits = 0; at < cells; at++) {
      bits = at % 2 === 0 ? this.#random.integer(4 ** NOISE_BITS) : bits >> NOISE_BITS;
      perturbed[at] = scores[at] + noise * quantiles[bits & (quantiles.length - 1)];
    }
    return this.#solver.solve(perturbed, true);
  }
}

/** Options of {@linkcode gumbelMatchings}. */
export interface GumbelMatchingOptions {
  /** The scale of the Gumbel noise. At 0 every draw is the best matching. Default: 1. */
  readonly noise?: number;
  /** Default: 0. */
  readonly seed?: number;
}

/**
 * Draws from the Gumbel-matching distribution: the best matching of the scores plus independent
 * Gumbel noise. Each draw gives the column of each row.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * deepStrictEqual(gumbelMatchings([[0, 9], [9, 0]], 2, { noise: 0.1 }), [[1, 0], [1, 0]]);
 * ```
 */
export function gumbelMatchings(
  scores: readonly ArrayLike<number>[],
  count: number,
  { noise = 1, seed = 0 }: GumbelMatchingOptions = {},
): number[][] {
  checkNumber("count", count, { integer: true, min: 0 });
  checkNumber("noise", noise, { min: 0 });
  const entries = squareEntries("scores", scores);
  const matcher = new GumbelMatcher(scores.length, new Random(seed, "gumbel-matching"));
  return Array.from({ length: count }, () => Array.from(matcher.draw(entries, noise)));
}

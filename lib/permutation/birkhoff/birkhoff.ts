import { checkNumber, InputError } from "../../base/errors.ts";
import { type Matrix, toRows } from "../../numeric/matrix.ts";
import { Random } from "../../numeric/random.ts";
import { BirkhoffProjector } from "./projector.ts";
import { roundByAssignment, roundBySampling } from "./rounding.ts";
import { squareEntries } from "../square_entries.ts";

/** Options of {@linkcode projectToBirkhoff}. */
export interface BirkhoffOptions {
  /** How far a row's sum may be from 1. Default: 1e-9. */
  readonly tolerance?: number;
  /** Entries that differ by much more than 1 need many sweeps. Default: 100,000. */
  readonly maxSweeps?: number;
}

/** Options of {@linkcode sampleNearPermutations}. */
export interface RoundingOptions {
  /** Default: 100. */
  readonly count?: number;
  /** Default: 0. */
  readonly seed?: number;
}

function squareMatrix(rows: readonly ArrayLike<number>[]): Matrix {
  return { rows: rows.length, columns: rows.length, values: squareEntries("matrix", rows) };
}

/**
 * The doubly stochastic matrix nearest to a square one, in the Frobenius norm.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * deepStrictEqual(projectToBirkhoff([[1, 0.5], [0.5, 1]]), [[0.75, 0.25], [0.25, 0.75]]);
 * ```
 */
export function projectToBirkhoff(
  matrix: readonly ArrayLike<number>[],
  { tolerance = 1e-9, maxSweeps = 100_000 }: BirkhoffOptions = {},
): number[][] {
  checkNumber("tolerance", tolerance, { above: 0 });
  checkNumber("maxSweeps", maxSweeps, { integer: true, min: 1 });
  const projector = new BirkhoffProjector(matrix.length);
  const projection = projector.project(squareMatrix(matrix), tolerance, maxSweeps);
  if (projector.error <= tolerance) return toRows(projection);
  throw new InputError(
    `Cannot project the matrix: after ${maxSweeps} sweeps a row's sum is off by ${projector.error}. Raise maxSweeps or tolerance.`,
  );
}

/**
 * The permutation matrix nearest to a square one, as the column of each row's 1.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * deepStrictEqual(nearestPermutation([[0.4, 0.6], [0.6, 0.4]]), [1, 0]);
 * ```
 */
export function nearestPermutation(matrix: readonly ArrayLike<number>[]): number[] {
  return roundByAssignment(squareMatrix(matrix));
}

/**
 * Random permutations near a doubly stochastic matrix, each as the column of each row's 1. The
 * polytope's centre gives uniform draws, and a vertex gives itself.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * const vertex = [[0, 1, 0], [0, 0, 1], [1, 0, 0]];
 * deepStrictEqual(sampleNearPermutations(vertex, { count: 2 }), [[1, 2, 0], [1, 2, 0]]);
 * ```
 */
export function sampleNearPermutations(
  matrix: readonly ArrayLike<number>[],
  { count = 100, seed = 0 }: RoundingOptions = {},
): number[][] {
  checkNumber("count", count, { integer: true, min: 0 });
  return roundBySampling(squareMatrix(matrix), count, new Random(seed, "birkhoff"));
}

import { argSort, range } from "../../numeric/arrays.ts";
import { type Matrix, rowViews } from "../../numeric/matrix.ts";
import { innerProducts } from "../../numeric/products.ts";
import type { Random } from "../../numeric/random.ts";
import { AssignmentSolver } from "../assignment/solver.ts";

/** The column of each row in the permutation matrix nearest to `matrix`. */
export function roundByAssignment({ rows, values }: Matrix): number[] {
  return Array.from(new AssignmentSolver(rows).solve(values, true));
}

/**
 * Permutations that each rank a Gaussian vector as `matrix` does (Barvinok, "Approximating
 * orthogonal matrices by permutation matrices"), as the column of each row.
 */
export function roundBySampling(matrix: Matrix, count: number, random: Random): number[][] {
  const probes = range(count).map(() => new Float64Array(matrix.rows).map(() => random.normal()));
  return rowViews(innerProducts(probes, rowViews(matrix))).map((image, draw) => {
    const columns = argSort(probes[draw]), permutation = new Array<number>(matrix.rows);
    // The shuffle breaks ties between equal rows evenly.
    random.permutation(matrix.rows).sort((a, b) => image[a] - image[b])
      .forEach((row, rank) => permutation[row] = columns[rank]);
    return permutation;
  });
}

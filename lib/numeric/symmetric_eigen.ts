import { argSort, range } from "./arrays.ts";
import { identity, type Matrix, rowViews } from "./matrix.ts";

/** Eigenvalues from small to large, and a unit eigenvector for each. */
export interface Spectrum {
  readonly values: number[];
  readonly vectors: Float64Array[];
}

const MAX_SWEEPS = 50;

function rotate(a: Float64Array, b: Float64Array, cosine: number, sine: number): void {
  for (let i = 0; i < a.length; i++) {
    const held = a[i];
    a[i] = cosine * held - sine * b[i];
    b[i] = sine * held + cosine * b[i];
  }
}

/** The spectrum of a small symmetric matrix by Jacobi rotations, for loops that mathjs would slow. */
export function symmetricEigen(matrix: Matrix): Spectrum {
  const size = matrix.rows, rows = rowViews({ ...matrix, values: matrix.values.slice() });
  const vectors = rowViews(identity(size));
  for (let sweep = 0, isDiagonal = false; !isDiagonal && sweep < MAX_SWEEPS; sweep++) {
    isDiagonal = true;
    for (let p = 0; p < size; p++) {
      for (let q = p + 1; q < size; q++) {
        const first = rows[p][p], second = rows[q][q], between = rows[p][q];
        if (Math.abs(between) <= 1e-14 * Math.sqrt(Math.abs(first * second))) continue;
        isDiagonal = false;
        const ratio = (second - first) / (2 * between);
        const tangent = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.sqrt(1 + ratio * ratio));
        const cosine = 1 / Math.sqrt(1 + tangent * tangent);
        rotate(rows[p], rows[q], cosine, tangent * cosine);
        rotate(vectors[p], vectors[q], cosine, tangent * cosine);
        rows[p][p] = first - tangent * between;
        rows[q][q] = second + tangent * between;
        rows[p][q] = rows[q][p] = 0;
        for (let i = 0; i < size; i++) {
          rows[i][p] = rows[p][i];
          rows[i][q] = rows[q][i];
        }
      }
    }
  }
  const values = range(size).map((i) => rows[i][i]), ascending = argSort(values);
  return { values: ascending.map((i) => values[i]), vectors: ascending.map((i) => vectors[i]) };
}

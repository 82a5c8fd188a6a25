import { range } from "./arrays.ts";

/** A dense matrix. Entry (i, j) is `values[i * columns + j]`. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float64Array;
}

/** A matrix of zeros. */
export function zeros(rows: number, columns: number = rows): Matrix {
  return { rows, columns, values: new Float64Array(rows * columns) };
}

/** The identity matrix. */
export function identity(size: number): Matrix {
  const matrix = zeros(size);
  for (let i = 0; i < size; i++) matrix.values[i * size + i] = 1;
  return matrix;
}

/** A matrix with a copy of these equally long rows. */
export function fromRows(rows: readonly ArrayLike<number>[]): Matrix {
  const matrix = zeros(rows.length, rows[0]?.length ?? 0);
  rows.forEach((row, i) => matrix.values.set(row, i * matrix.columns));
  return matrix;
}

/** A view of each row. */
export function rowViews({ rows, columns, values }: Matrix): Float64Array[] {
  return range(rows).map((i) => values.subarray(i * columns, (i + 1) * columns));
}

/** The entries as nested arrays, which mathjs and JSON accept. */
export function toRows(matrix: Matrix): number[][] {
  return rowViews(matrix).map((row) => Array.from(row));
}

/** The transposed copy. */
export function transpose({ rows, columns, values }: Matrix): Matrix {
  const result = zeros(columns, rows);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) result.values[j * rows + i] = values[i * columns + j];
  }
  return result;
}

/** A copy of the chosen rows and columns, in the order given. */
export function submatrix(
  matrix: Matrix,
  rows: ArrayLike<number>,
  columns: ArrayLike<number> = rows,
): Matrix {
  const result = zeros(rows.length, columns.length);
  for (let i = 0, at = 0; i < rows.length; i++) {
    const start = rows[i] * matrix.columns;
    for (let j = 0; j < columns.length; j++) {
      result.values[at++] = matrix.values[start + columns[j]];
    }
  }
  return result;
}

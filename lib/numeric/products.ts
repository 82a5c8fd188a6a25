import { standardise } from "./arrays.ts";
import { type Matrix, rowViews, transpose, zeros } from "./matrix.ts";
import { WASM } from "./products_wasm.ts";
import { compileKernel, instantiateKernel } from "./wasm.ts";

interface Kernel {
  addInnerProducts(
    a: number,
    aCount: number,
    b: number,
    bCount: number,
    length: number,
    out: number,
    lowerOnly: boolean,
  ): void;
}

// Work goes through the kernel in blocks, so its memory stays at 1.5 MB and fits the L2 cache.
const BLOCK = 256;
const DEPTH = 248;
const A_START = 0, B_START = BLOCK * DEPTH, OUT_START = 2 * BLOCK * DEPTH;

let workspace: { kernel: Kernel; cells: Float64Array } | undefined;

function openWorkspace(): { kernel: Kernel; cells: Float64Array } {
  const bytes = 8 * (OUT_START + BLOCK * BLOCK);
  const { kernel, memory } = instantiateKernel<Kernel>(compileKernel(WASM), bytes);
  return { kernel, cells: new Float64Array(memory.buffer) };
}

/** Copies entries `from` to `to` of each vector, padded with a zero to an even length. */
function pack(
  cells: Float64Array,
  start: number,
  vectors: readonly Float64Array[],
  from: number,
  to: number,
): void {
  const length = to - from, padded = length + length % 2;
  for (let i = 0; i < vectors.length; i++) {
    const vector = vectors[i];
    cells.set(length === vector.length ? vector : vector.subarray(from, to), start + i * padded);
    if (padded > length) cells[start + i * padded + length] = 0;
  }
}

/** The matrix of `a[i] . b[j]` for equally long vectors. Passing one list twice halves the work. */
export function innerProducts(a: readonly Float64Array[], b: readonly Float64Array[]): Matrix {
  const { kernel, cells } = workspace ??= openWorkspace();
  const result = zeros(a.length, b.length), length = a[0]?.length ?? 0;
  for (let top = 0; top < a.length; top += BLOCK) {
    const rows = a.slice(top, top + BLOCK), height = (rows.length + 3) & ~3;
    for (let left = 0; left < (a === b ? top + 1 : b.length); left += BLOCK) {
      const columns = b.slice(left, left + BLOCK), width = (columns.length + 3) & ~3;
      const onDiagonal = a === b && left === top;
      cells.fill(0, OUT_START, OUT_START + height * width);
      for (let from = 0; from < length; from += DEPTH) {
        const to = Math.min(length, from + DEPTH), padded = (to - from + 1) & ~1;
        pack(cells, A_START, rows, from, to);
        if (!onDiagonal) pack(cells, B_START, columns, from, to);
        const second = 8 * (onDiagonal ? A_START : B_START);
        kernel.addInnerProducts(
          8 * A_START,
          height,
          second,
          width,
          padded,
          8 * OUT_START,
          onDiagonal,
        );
      }
      for (let i = 0; i < rows.length; i++) {
        const start = OUT_START + i * width;
        result.values.set(
          cells.subarray(start, start + columns.length),
          (top + i) * b.length + left,
        );
      }
    }
  }
  if (a === b) mirrorLowerTriangle(result);
  return result;
}

function mirrorLowerTriangle({ rows, values }: Matrix): void {
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < i; j++) values[j * rows + i] = values[i * rows + j];
  }
}

/** The product `a b`. */
export function multiply(a: Matrix, b: Matrix): Matrix {
  if (a.columns !== b.rows) {
    throw new RangeError(`Cannot multiply ${a.rows} x ${a.columns} by ${b.rows} x ${b.columns}.`);
  }
  return innerProducts(rowViews(a), rowViews(transpose(b)));
}

/** `X'X / n` for the columns of `X`: their covariance matrix, if they are centred. */
export function gram(columns: readonly Float64Array[]): Matrix {
  const result = innerProducts(columns, columns), { values } = result;
  for (let i = 0; i < values.length; i++) values[i] /= columns[0].length;
  return result;
}

/** The correlation matrix. A constant column has a row and column of zeros. */
export function correlation(columns: readonly ArrayLike<number>[]): Matrix {
  return gram(columns.map(standardise));
}

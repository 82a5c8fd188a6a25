import { Cholesky } from "./cholesky.ts";
import { type Matrix, rowViews } from "./matrix.ts";
import { innerProducts } from "./products.ts";

const PANEL = 48;

/** `Cholesky.of` for hundreds of rows or more, with most of the work in the SIMD kernel. */
export function blockedCholesky({ rows: size, values }: Matrix): Cholesky | undefined {
  const factor = new Cholesky(size), { lower } = factor;
  const rows = rowViews({ rows: size, columns: size, values: lower });
  for (let left = 0; left < size; left += PANEL) {
    const finished = rows.slice(left).map((row) => row.subarray(0, left));
    const known = innerProducts(finished, finished.slice(0, PANEL)), width = known.columns;
    for (let i = left; i < size; i++) {
      for (let j = left; j < left + width && j <= i; j++) {
        let rest = values[i * size + j] - known.values[(i - left) * width + j - left];
        for (let k = left; k < j; k++) rest -= lower[i * size + k] * lower[j * size + k];
        if (i === j && !(rest > 0)) return undefined;
        lower[i * size + j] = i === j ? Math.sqrt(rest) : rest / lower[j * size + j];
      }
    }
  }
  factor.size = size;
  return factor;
}

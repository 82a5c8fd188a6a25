import { argMax, dot, range } from "../../numeric/arrays.ts";
import { type Matrix, rowViews } from "../../numeric/matrix.ts";

/** Conditioning on more variables than this hardly helps, and would make the work cubic. */
const MAX_PIVOTS = 256;

/**
 * The reverse of the pivoted Cholesky order, in which the next variable is always the one that the
 * earlier ones explain best. Related variables so stand together. The well explained ones are mostly
 * effects, which is why they go last.
 */
export function startOrder(correlation: Matrix): number[] {
  const { rows: size, values } = correlation, width = Math.min(size, MAX_PIVOTS);
  const residual = Float64Array.from(range(size), (i) => values[i * size + i]);
  const factor = new Float64Array(size * width), rest = range(size), order: number[] = [];
  let next = argMax(rowViews(correlation).map((row) => Math.fround(dot(row, row)))), depth = 0;
  while (rest.length > 0) {
    const [pivot] = rest.splice(next, 1), scale = 1 / Math.sqrt(residual[pivot]);
    const isInformative = residual[pivot] > 1e-8 && depth < width;
    order.push(pivot);
    next = 0;
    for (let i = 0; i < rest.length; i++) {
      const node = rest[i];
      if (isInformative) {
        let entry = values[pivot * size + node];
        for (let k = 0; k < depth; k++) {
          entry -= factor[node * width + k] * factor[pivot * width + k];
        }
        residual[node] -= (factor[node * width + depth] = entry * scale) ** 2;
      }
      if (residual[node] < residual[rest[next]] - 1e-9) next = i;
    }
    if (isInformative) depth++;
  }
  return order.reverse();
}

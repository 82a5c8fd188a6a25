import { argSort, dot, gather, mean, range } from "../../numeric/arrays.ts";
import { regress } from "../../numeric/cholesky.ts";
import type { Matrix } from "../../numeric/matrix.ts";
import type { Random } from "../../numeric/random.ts";
import { gram } from "../../numeric/products.ts";
import type { Variable } from "./variable.ts";

/** A donor is one of about this many rows whose predictions are nearest. */
const DONOR_POOL = 10;

/** The covariance matrix of some columns over some rows. */
export function covarianceOf(columns: readonly Float64Array[], rows: readonly number[]): Matrix {
  return gram(columns.map((column) => {
    const values = gather(column, rows),
      centre = mean(values);
    for (let row = 0; row < values.length; row++) values[row] -= centre;
    return values;
  }));
}

/** Adds predictors of `target`, best first, while each explains at least `leastShare` of what is left. */
export function selectForward(
  covariance: Matrix,
  target: number,
  leastShare: number,
  most: number,
): number[] {
  const { rows: size, values } = covariance, chosen: number[] = [], factors: Float64Array[] = [];
  const rowOf = (index: number): Float64Array => values.slice(index * size, (index + 1) * size);
  const shared = rowOf(target), left = Float64Array.from(range(size), (j) => values[j * size + j]);
  while (chosen.length < most && left[target] > 1e-9 * values[target * size + target]) {
    let best = -1, bestGain = leastShare * left[target];
    for (let j = 0; j < size; j++) {
      if (j === target || left[j] <= 1e-9 * values[j * size + j] + 1e-20) continue;
      const gain = shared[j] ** 2 / left[j];
      if (gain > bestGain * (1 + 1e-9)) [best, bestGain] = [j, gain];
    }
    if (best < 0) break;
    const factor = rowOf(best), pivot = Math.sqrt(left[best]), step = shared[best] / pivot;
    for (const earlier of factors) {
      for (let j = 0; j < size; j++) factor[j] -= earlier[best] * earlier[j];
    }
    for (let j = 0; j < size; j++) {
      factor[j] /= pivot;
      left[j] -= factor[j] ** 2;
      shared[j] -= step * factor[j];
    }
    factors.push(factor);
    chosen.push(best);
  }
  return chosen;
}

/** The first place in `sorted` whose value is at least `value`. */
function lowerBound(sorted: Float64Array, value: number): number {
  let low = 0, high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * Redraws the gaps of a numeric variable: a sparse regression's prediction plus the residual of a
 * row with a like prediction, or that row's own value if the variable is discrete.
 */
export function drawByRegression(
  variable: Variable,
  candidates: readonly Float64Array[],
  leastShare: number,
  random: Random,
): void {
  const { values, known, gaps, donors, isDiscrete } = variable, target = candidates.length;
  const covariance = covarianceOf([...candidates, values], known);
  const chosen = selectForward(covariance, target, leastShare, known.length / 5);
  const { coefficients } = regress(covariance, target, chosen),
    inputs = new Float64Array(chosen.length);
  const predict = (row: number): number => {
    for (let i = 0; i < chosen.length; i++) inputs[i] = candidates[chosen[i]][row];
    return dot(coefficients, inputs);
  };
  const fitted = known.map(predict), order = argSort(fitted), sorted = gather(fitted, order);
  gaps.forEach((row, gap) => {
    const prediction = predict(row);
    const low = lowerBound(sorted, prediction - 1e-9), high = lowerBound(sorted, prediction + 1e-9);
    const size = Math.min(sorted.length, Math.max(DONOR_POOL, high - low));
    const first = Math.max(0, Math.min(sorted.length - size, (low + high - size) >> 1));
    const place = first + random.integer(size), donor = donors[gap] = known[order[place]];
    values[row] = isDiscrete ? values[donor] : values[donor] + prediction - sorted[place];
  });
}

import type { Matrix } from "./matrix.ts";

/** Options of {@linkcode lasso}. */
export interface LassoOptions {
  /** Coefficients to start from, such as the fit at a nearby penalty. */
  readonly start?: ArrayLike<number>;
  /** The fit ends when no step moves the prediction by this many of the target's deviations. */
  readonly tolerance?: number;
  readonly maxSweeps?: number;
}

/** Moves `value` towards 0 by `threshold`: the proximal step of the absolute value. */
export function softThreshold(value: number, threshold: number): number {
  return value > threshold ? value - threshold : value < -threshold ? value + threshold : 0;
}

/**
 * The coefficients `w`, one per predictor, that minimise `RSS / (2n) + penalty |w|₁`, by coordinate
 * descent. `covariance` is `X'X / n` of the centred variables, which amounts to a free intercept.
 */
export function lasso(
  covariance: Matrix,
  target: number,
  predictors: ArrayLike<number>,
  penalty: number,
  { start, tolerance = 1e-8, maxSweeps = 10_000 }: LassoOptions = {},
): Float64Array {
  const { columns, values } = covariance, count = predictors.length;
  const nodes = Int32Array.from(predictors), coefficients = new Float64Array(count);
  const withResidual = Float64Array.from(nodes, (node) => values[target * columns + node]);
  const move = (i: number, to: number): void => {
    const change = to - coefficients[i], row = nodes[i] * columns;
    coefficients[i] = to;
    for (let k = 0; k < count; k++) withResidual[k] -= change * values[row + nodes[k]];
  };
  if (start) { for (let i = 0; i < count; i++) if (start[i] !== 0) move(i, start[i]); }

  const settled = tolerance ** 2 * values[target * (columns + 1)];
  // Sweeps skip the zeros until the rest has settled; one over all predictors has the last word.
  for (let sweep = 0, skipZeros = false; sweep < maxSweeps; sweep++) {
    let largest = 0;
    for (let i = 0; i < count; i++) {
      const old = coefficients[i], variance = values[nodes[i] * (columns + 1)];
      if ((skipZeros && old === 0) || variance === 0) continue;
      const next = softThreshold(withResidual[i] + variance * old, penalty) / variance;
      if (next === old) continue;
      move(i, next);
      largest = Math.max(largest, variance * (next - old) ** 2);
    }
    if (largest <= settled && !skipZeros) break;
    skipZeros = largest > settled;
  }
  return coefficients;
}

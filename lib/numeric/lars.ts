import { argMax } from "./arrays.ts";
import { Cholesky, regress, type Regression } from "./cholesky.ts";
import type { Matrix } from "./matrix.ts";

/** A penalty at which a predictor enters or leaves the lasso, and the fit there. */
export interface Knot extends Regression {
  /** The factor of `|w|₁` beside `RSS / (2n)`. */
  readonly penalty: number;
  /** The number of coefficients that are not 0. */
  readonly degrees: number;
}

/** Options of {@linkcode lassoPath}. */
export interface PathOptions {
  /** Coefficient i is penalised as `|w| / scales[i]`; a scale of 0 keeps the predictor out. */
  readonly scales?: ArrayLike<number>;
  /** The path ends rather than take in more predictors than this. */
  readonly maxActive?: number;
  /** Keeps every coefficient at or above 0, so that the path ends in non-negative least squares. */
  readonly nonNegative?: boolean;
}

/** Options of {@linkcode lassoByBic}. */
export interface BicOptions extends PathOptions {
  /** Added to the criterion for each coefficient, as the extended BIC does. */
  readonly extraCost?: number;
}

const OUTSIDE = 0, ACTIVE = 1, COLLINEAR = 2;

/**
 * Every knot of the lasso, from the empty fit down to least squares, by least angle regression
 * (Efron et al., "Least Angle Regression"). `covariance` is `X'X / n` of the centred variables.
 */
export function lassoPath(
  covariance: Matrix,
  target: number,
  predictors: ArrayLike<number>,
  { scales, maxActive = Infinity, nonNegative = false }: PathOptions = {},
): Knot[] {
  const { columns, values } = covariance, count = predictors.length;
  const nodes = Int32Array.from(predictors);
  const scale = scales ? Float64Array.from(scales) : new Float64Array(count).fill(1);
  const entry = (i: number, k: number): number =>
    scale[i] * scale[k] * values[nodes[i] * columns + nodes[k]];
  const withTarget = scale.map((factor, i) => factor * values[target * columns + nodes[i]]);
  const withResidual = withTarget.slice(), scaled = new Float64Array(count);
  const slopes = new Float64Array(count), status = new Uint8Array(count), active: number[] = [];
  const factor = new Cholesky(Math.min(count, maxActive));

  const pulls = withTarget.map((value) => nonNegative ? Math.max(0, value) : Math.abs(value));
  let entering = argMax(pulls), leaving = -1, penalty = pulls[entering] ?? 0;
  const negligible = 1e-12 * penalty;
  const knot = (): Knot => {
    let rest = values[target * (columns + 1)], degrees = 0;
    for (const i of active) {
      rest -= scaled[i] * (withTarget[i] + withResidual[i]);
      if (scaled[i] !== 0) degrees++;
    }
    const coefficients = scaled.map((value, i) => value * scale[i]);
    return { penalty, coefficients, residualVariance: Math.max(0, rest), degrees };
  };

  const path = [knot()];
  // Ties can make the active set cycle; a path without them has far fewer knots than this.
  for (let turn = 0; penalty > 0 && turn < 20 * count; turn++) {
    if (entering >= 0) {
      if (active.length === factor.capacity) break;
      const row = active.map((i) => entry(entering, i));
      const isNew = factor.append(row, entry(entering, entering), 1e-10);
      status[entering] = isNew ? ACTIVE : COLLINEAR;
      if (isNew) active.push(entering);
    }
    const direction = factor.solve(active.map((i) => Math.sign(withResidual[i])));
    slopes.fill(0);
    for (let a = 0; a < active.length; a++) {
      const row = nodes[active[a]] * columns, weight = direction[a] * scale[active[a]];
      for (let k = 0; k < count; k++) slopes[k] += weight * values[row + nodes[k]];
    }

    let step = penalty;
    entering = -1;
    for (let k = 0; k < count; k++) {
      slopes[k] *= scale[k];
      if (status[k] !== OUTSIDE || scale[k] === 0) continue;
      for (let side = nonNegative ? 1 : -1; side <= 1; side += 2) {
        const closing = 1 - side * slopes[k];
        if (closing < 1e-12 || (k === leaving && side * withResidual[k] > 0)) continue;
        const meeting = Math.max(0, penalty - side * withResidual[k]) / closing;
        if (meeting < step) [step, entering] = [meeting, k];
      }
    }
    leaving = -1;
    for (let a = 0; a < active.length; a++) {
      const crossing = -scaled[active[a]] / direction[a];
      if (crossing > 0 && crossing < step) [step, leaving, entering] = [crossing, active[a], -1];
    }

    for (let a = 0; a < active.length; a++) scaled[active[a]] += step * direction[a];
    for (let k = 0; k < count; k++) withResidual[k] -= step * slopes[k];
    penalty = penalty - step > negligible ? penalty - step : 0;
    if (leaving >= 0) {
      const place = active.indexOf(leaving);
      factor.remove(place);
      active.splice(place, 1);
      scaled[leaving] = 0;
      status[leaving] = OUTSIDE;
      for (let k = 0; k < count; k++) if (status[k] === COLLINEAR) status[k] = OUTSIDE;
    }
    if (step > 0) path.push(knot());
  }
  return path;
}

/**
 * The BIC at each knot, with the noise variance that least squares on all predictors leaves. With
 * too few rows for that, it is each knot's own residual variance, and the criterion is Chen and
 * Chen's extended BIC.
 */
export function bicAlong(path: readonly Knot[], rowCount: number): number[] {
  const last = path[path.length - 1], count = last.coefficients.length;
  const floor = 1e-12 * path[0].residualVariance || Number.MIN_VALUE;
  if (rowCount <= count + 1 || last.penalty > 0) {
    return path.map(({ residualVariance, degrees }) =>
      rowCount * (Math.log(2 * Math.PI * Math.max(floor, residualVariance)) + 1) +
      degrees * (Math.log(rowCount) + 2 * Math.log(Math.max(1, count)))
    );
  }
  const noise = Math.max(floor, last.residualVariance * rowCount / (rowCount - count - 1));
  return path.map(({ residualVariance, degrees }) =>
    rowCount * (Math.log(2 * Math.PI * noise) + residualVariance / noise) +
    degrees * Math.log(rowCount)
  );
}

/** The knot of the lasso with the least BIC: scikit-learn's `LassoLarsIC("bic")`. */
export function lassoByBic(
  covariance: Matrix,
  target: number,
  predictors: ArrayLike<number>,
  rowCount: number,
  { extraCost = 0, ...options }: BicOptions = {},
): Knot {
  // A path that runs on until it interpolates the rows would win with a residual of 0.
  const room = rowCount > predictors.length + 1 ? Infinity : Math.floor(rowCount / 2);
  const maxActive = Math.min(room, options.maxActive ?? Infinity);
  const path = lassoPath(covariance, target, predictors, { ...options, maxActive });
  const merits = bicAlong(path, rowCount).map((bic, k) => -bic - extraCost * path[k].degrees);
  return path[argMax(merits)];
}

/**
 * Zou's adaptive lasso chosen by BIC: each coefficient's penalty is divided by the size of its
 * least-squares estimate, or of its lasso estimate where there are too few rows for least squares.
 */
export function adaptiveLassoByBic(
  covariance: Matrix,
  target: number,
  predictors: ArrayLike<number>,
  rowCount: number,
  extraCost: number = 0,
): Knot {
  const pilot = rowCount > predictors.length + 1
    ? regress(covariance, target, predictors)
    : lassoByBic(covariance, target, predictors, rowCount);
  const scales = pilot.coefficients.map(Math.abs);
  return lassoByBic(covariance, target, predictors, rowCount, { scales, extraCost });
}

import type { Control } from "../../../base/control.ts";
import { dot } from "../../../numeric/arrays.ts";

/** A smooth function that also gives its gradient and a positive guess at its Hessian's diagonal. */
export interface Smooth {
  evaluate(point: Float64Array, gradient: Float64Array, curvature: Float64Array): number;
}

interface Secant {
  readonly step: Float64Array;
  readonly change: Float64Array;
}

const MEMORY = 8;
const MAX_ITERATIONS = 2000;
/** The search ends when a step lowers the value by less than this share. */
const TOLERANCE = 2e-9;

/** The L-BFGS direction within the `free` coordinates, starting from the diagonal curvature. */
function descent(
  slope: Float64Array,
  curvature: Float64Array,
  history: readonly Secant[],
  free: Int32Array,
): Float64Array {
  const pick = (values: Float64Array): Float64Array => {
    const picked = new Float64Array(free.length);
    for (let i = 0; i < free.length; i++) picked[i] = values[free[i]];
    return picked;
  };
  const direction = pick(slope).map((value) => -value);
  const add = (factor: number, values: Float64Array): void => {
    for (let i = 0; i < values.length; i++) direction[i] += factor * values[i];
  };
  const used = [];
  for (const secant of history) {
    const step = pick(secant.step), change = pick(secant.change), bend = dot(step, change);
    if (!(bend > 0)) continue;
    const share = dot(step, direction) / bend;
    add(-share, change);
    used.unshift({ step, change, bend, share });
  }
  for (let i = 0; i < free.length; i++) direction[i] /= curvature[free[i]];
  for (const { step, change, bend, share } of used) {
    add(share - dot(change, direction) / bend, step);
  }
  return direction;
}

/**
 * Minimises `smooth` plus `lambda` times the L1 norm by quasi-Newton steps that stop at zero (Andrew
 * and Gao, "Scalable Training of L1-Regularized Log-Linear Models"). Unless it is stopped, the last
 * evaluation of `smooth` is at the point returned.
 */
export async function minimiseWithL1(
  smooth: Smooth,
  start: Float64Array,
  lambda: number,
  control: Control,
): Promise<Float64Array> {
  const { length } = start, curvature = new Float64Array(length), slope = new Float64Array(length);
  const valueAt = (point: Float64Array, gradient: Float64Array): number => {
    let norm = 0;
    for (let i = 0; i < length; i++) norm += Math.abs(point[i]);
    return smooth.evaluate(point, gradient, curvature) + lambda * norm;
  };
  let point = start.slice(), gradient = new Float64Array(length), value = valueAt(point, gradient);
  let trial = new Float64Array(length), trialGradient = new Float64Array(length);
  const history: Secant[] = [], indices = new Int32Array(length);
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    if (control.due && !await control.proceed("Fitting weights", iteration)) break;
    let count = 0;
    for (let i = 0; i < length; i++) {
      if (point[i] === 0 && Math.abs(gradient[i]) <= lambda) continue;
      slope[i] = gradient[i] + lambda * Math.sign(point[i] || -gradient[i]);
      indices[count++] = i;
    }
    const free = indices.subarray(0, count), direction = descent(slope, curvature, history, free);
    let trialValue = Infinity;
    trial.set(point);
    // Without history the diagonal knows nothing of correlations, and would overshoot far.
    const longest = history.length > 0 ? 1 : Math.min(1, dot(direction, direction) ** -0.5);
    for (let reach = longest; reach > 1e-10 * longest && trialValue === Infinity; reach /= 2) {
      if (control.shouldStop()) return point;
      let expected = 0;
      for (let k = 0; k < count; k++) {
        const i = free[k], moved = point[i] + reach * direction[k];
        trial[i] = moved * (point[i] || -slope[i]) > 0 ? moved : 0;
        expected += slope[i] * (trial[i] - point[i]);
      }
      const found = expected < 0 ? valueAt(trial, trialGradient) : Infinity;
      if (found <= value + 1e-4 * expected) trialValue = found;
    }
    if (trialValue === Infinity) {
      valueAt(point, gradient);
      if (history.splice(0).length > 0) continue;
      break;
    }
    const secant = history.length === MEMORY
      ? history.pop()!
      : { step: new Float64Array(length), change: new Float64Array(length) };
    for (let i = 0; i < length; i++) {
      secant.step[i] = trial[i] - point[i];
      secant.change[i] = trialGradient[i] - gradient[i];
    }
    history.unshift(secant);
    const isSettled = value - trialValue <= TOLERANCE * Math.abs(trialValue);
    [point, trial, gradient, trialGradient] = [trial, point, trialGradient, gradient];
    value = trialValue;
    if (isSettled) break;
  }
  return point;
}

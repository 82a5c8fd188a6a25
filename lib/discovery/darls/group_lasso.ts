/** The penalty: the sum over groups of a weight times the group's Euclidean length. */
export interface GroupPenalty {
  /** Group i is `starts[i]` up to `starts[i + 1]`. What comes before the first is not penalised. */
  readonly starts: readonly number[];
  readonly weights: readonly number[];
}

/** A smooth function: it returns its value at `point` and writes its gradient. */
export type Smooth = (point: Float64Array, gradient: Float64Array) => number;

const MAX_ITERATIONS = 200;
const BACKTRACK = 0.5;
const FIRST_STEP = 4;
const LONGEST_STEP = 1e6;

/** The Euclidean length of `values` from `start` up to `end`. */
export function lengthOf(values: ArrayLike<number>, start: number, end: number): number {
  let squares = 0;
  for (let i = start; i < end; i++) squares += values[i] * values[i];
  return Math.sqrt(squares);
}

/** The value of the penalty. */
export function penaltyOf({ starts, weights }: GroupPenalty, point: ArrayLike<number>): number {
  let total = 0;
  weights.forEach((weight, i) => total += weight * lengthOf(point, starts[i], starts[i + 1]));
  return total;
}

/** A gradient step and block soft-thresholding, written to `next`. Returns the distance moved. */
export function proximalStep(
  { starts, weights }: GroupPenalty,
  point: ArrayLike<number>,
  gradient: ArrayLike<number>,
  step: number,
  next: Float64Array,
): number {
  for (let i = 0; i < next.length; i++) next[i] = point[i] - step * gradient[i];
  for (let group = 0; group < weights.length; group++) {
    const start = starts[group], end = starts[group + 1], length = lengthOf(next, start, end);
    const cut = step * weights[group], kept = length > cut ? 1 - cut / length : 0;
    for (let i = start; i < end; i++) next[i] = kept && kept * next[i];
  }
  let squares = 0;
  for (let i = 0; i < next.length; i++) squares += (next[i] - point[i]) ** 2;
  return Math.sqrt(squares);
}

/**
 * Minimises a convex function plus the penalty by proximal gradient steps with backtracking, until
 * a step of length 1 would move no further than `goal`. Trial steps are Barzilai and Borwein's.
 */
export function minimise(
  smooth: Smooth,
  penalty: GroupPenalty,
  start: ArrayLike<number>,
  goal: number,
): Float64Array {
  const size = start.length;
  let point = new Float64Array(start), gradient = new Float64Array(size);
  let next = new Float64Array(size), nextGradient = new Float64Array(size);
  let value = smooth(point, gradient), step = FIRST_STEP;
  if (proximalStep(penalty, point, gradient, 1, next) <= goal) return point;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const distance = proximalStep(penalty, point, gradient, step, next);
    if (!(distance > 0)) break;
    const nextValue = smooth(next, nextGradient);
    let slope = 0, bend = 0;
    for (let i = 0; i < size; i++) {
      slope += gradient[i] * (next[i] - point[i]);
      bend += (nextGradient[i] - gradient[i]) * (next[i] - point[i]);
    }
    // Any fall will do, but the slack keeps rounding from rejecting the last tiny steps.
    const allowed = slope + 0.99 * distance ** 2 / step + 1e-14 * (1 + Math.abs(value));
    if (!(nextValue - value <= allowed)) {
      step *= BACKTRACK;
      continue;
    }
    [point, next, gradient, nextGradient] = [next, point, nextGradient, gradient];
    value = nextValue;
    if (proximalStep(penalty, point, gradient, 1, next) <= goal) break;
    if (bend > 0) step = Math.min(LONGEST_STEP, distance ** 2 / bend);
  }
  return point;
}

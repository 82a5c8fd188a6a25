/** 0, 1, ..., `count` - 1. */
export function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

/** The values at these indices. */
export function gather(values: ArrayLike<number>, indices: ArrayLike<number>): Float64Array {
  const result = new Float64Array(indices.length);
  for (let i = 0; i < indices.length; i++) result[i] = values[indices[i]];
  return result;
}

/** The sum of the values. */
export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** The arithmetic mean. */
export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** The variance with divisor n - `lostDegrees`. */
export function variance(values: ArrayLike<number>, lostDegrees = 0): number {
  const centre = mean(values);
  let total = 0;
  for (let i = 0; i < values.length; i++) total += (values[i] - centre) ** 2;
  return total / (values.length - lostDegrees);
}

/** The inner product. */
export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** The quantile at `share` in [0, 1], interpolating between neighbouring values. */
export function quantile(values: ArrayLike<number>, share: number): number {
  return quantileOfSorted(Float64Array.from(values).sort(), share);
}

/** The same, for values that are already in ascending order. */
export function quantileOfSorted(sorted: ArrayLike<number>, share: number): number {
  const place = share * (sorted.length - 1), below = Math.floor(place);
  return sorted[below] + (place - below) * (sorted[Math.ceil(place)] - sorted[below]);
}

/** The index of the first largest value. */
export function argMax(values: ArrayLike<number>): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) if (values[i] > values[best]) best = i;
  return best;
}

/** The indices that sort the values upwards; ties keep their order. */
export function argSort(values: ArrayLike<number>): number[] {
  return range(values.length).sort((a, b) => values[a] - values[b] || 0);
}

/** Where each item stands in `order`: the inverse permutation. */
export function positionsOf(order: ArrayLike<number>): Int32Array {
  const positions = new Int32Array(order.length);
  for (let place = 0; place < order.length; place++) positions[order[place]] = place;
  return positions;
}

/** ln(sum(exp(values))) without overflow. */
export function logSumExp(values: ArrayLike<number>): number {
  const largest = values.length > 0 ? values[argMax(values)] : -Infinity;
  if (!Number.isFinite(largest)) return largest;
  let total = 0;
  for (let i = 0; i < values.length; i++) total += Math.exp(values[i] - largest);
  return largest + Math.log(total);
}

/** The mean and standard deviation (divisor n), safe from overflow at any scale. */
export function centreAndSpread(values: ArrayLike<number>): { centre: number; spread: number } {
  const count = values.length;
  let largest = 0;
  for (let i = 0; i < count; i++) if (Math.abs(values[i]) > largest) largest = Math.abs(values[i]);
  const unit = 2 ** Math.floor(Math.max(-1022, Math.min(1023, Math.log2(largest || 1))));
  const perUnit = 1 / unit;
  let total = 0, squares = 0;
  for (let i = 0; i < count; i++) total += values[i] * perUnit;
  const centre = total / count;
  for (let i = 0; i < count; i++) squares += (values[i] * perUnit - centre) ** 2;
  return { centre: centre * unit, spread: Math.sqrt(squares / count) * unit };
}

/** A copy with mean 0 and variance 1 (divisor n). Constant values become zeros. */
export function standardise(values: ArrayLike<number>): Float64Array {
  return standardiseInto(new Float64Array(values.length), values);
}

/** The same, written to `result`, which may be the values themselves. */
export function standardiseInto(result: Float64Array, values: ArrayLike<number>): Float64Array {
  const { centre, spread } = centreAndSpread(values);
  if (spread === 0) return result.fill(0);
  for (let i = 0; i < result.length; i++) result[i] = (values[i] - centre) / spread;
  return result;
}

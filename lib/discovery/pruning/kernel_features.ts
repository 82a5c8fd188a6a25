import { sum } from "../../numeric/arrays.ts";
import type { Random } from "../../numeric/random.ts";

/** Overwrites `out` with each row's squared distance from one row. */
export function squaredDistances(
  columns: readonly Float64Array[],
  from: number,
  out: Float64Array,
): Float64Array {
  out.fill(0);
  for (const column of columns) {
    const centre = column[from];
    for (let row = 0; row < out.length; row++) out[row] += (column[row] - centre) ** 2;
  }
  return out;
}

/** Takes from `target` what the features explain of the kernel's column `pivot`. */
function subtractExplained(target: Float64Array, features: Float64Array[], pivot: number): void {
  let next = 0;
  for (; next + 4 <= features.length; next += 4) {
    const a = features[next],
      b = features[next + 1],
      c = features[next + 2],
      d = features[next + 3];
    const wa = a[pivot], wb = b[pivot], wc = c[pivot], wd = d[pivot];
    for (let row = 0; row < target.length; row++) {
      target[row] -= wa * a[row] + wb * b[row] + wc * c[row] + wd * d[row];
    }
  }
  for (; next < features.length; next++) {
    const feature = features[next], weight = feature[pivot];
    for (let row = 0; row < target.length; row++) target[row] -= weight * feature[row];
  }
}

/** How closely features follow their kernel. */
export interface Fidelity {
  readonly maxRank: number;
  /** The share of the kernel's trace that may be left out. */
  readonly tolerance: number;
}

/**
 * Centred columns `F` for which `F F'` is close to the centred Gaussian kernel matrix of the rows,
 * by a Cholesky factorisation with random pivots.
 */
export function kernelFeatures(
  columns: readonly Float64Array[],
  width: number,
  { maxRank, tolerance }: Fidelity,
  random: Random,
): Float64Array[] {
  const rows = columns[0].length, left = new Float64Array(rows).fill(1);
  const features: Float64Array[] = [], decay = -0.5 / width ** 2;
  while (features.length < maxRank && sum(left) > tolerance * rows) {
    const pivot = random.categorical(left);
    const feature = squaredDistances(columns, pivot, new Float64Array(rows));
    for (let row = 0; row < rows; row++) feature[row] = Math.exp(decay * feature[row]);
    subtractExplained(feature, features, pivot);
    if (!(feature[pivot] > 1e-12)) break;
    const scale = 1 / Math.sqrt(feature[pivot]);
    for (let row = 0; row < rows; row++) {
      feature[row] *= scale;
      left[row] = Math.max(0, left[row] - feature[row] ** 2);
    }
    features.push(feature);
  }
  for (const feature of features) {
    const centre = sum(feature) / rows;
    for (let row = 0; row < rows; row++) feature[row] -= centre;
  }
  return features;
}

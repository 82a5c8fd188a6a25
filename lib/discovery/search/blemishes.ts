import { range } from "../../numeric/arrays.ts";
import type { Problem } from "../method.ts";

// Rounding, detection limits and typing errors change a column's shape for reasons that have
// nothing to do with what causes what, so the directions that rest on shape must not lean on them.

const MIN_TIES = 10;
/** The share of rows at one value that makes a column lumpy: a grid of a fifth of a standard deviation. */
const LUMP_SHARE = 0.08;
/** The same at its smallest or largest value. */
const EDGE_LUMP_SHARE = 0.03;
const EXTREME_DEVIATIONS = 6;
/** Beyond this share of the rows, extreme values are the law's own tails. */
const MAX_EXTREME_SHARE = 0.01;

/** Whether many rows share one value, as after coarse rounding or at a detection limit. */
export function isLumpy(values: Float64Array): boolean {
  const sorted = values.toSorted(), count = sorted.length;
  for (let start = 0, end = 1; start < count; start = end++) {
    while (end < count && sorted[end] === sorted[start]) end++;
    const share = start === 0 || end === count ? EDGE_LUMP_SHARE : LUMP_SHARE;
    if (end - start >= Math.max(MIN_TIES, share * count)) return true;
  }
  return false;
}

/** All rows but the few with an extreme value. Undefined if there are none, or too many to leave out. */
export function ordinaryRows({ standardised, rowCount }: Problem): Int32Array | undefined {
  const extreme = new Set<number>();
  for (const values of standardised) {
    for (let row = 0; row < rowCount; row++) {
      if (Math.abs(values[row]) > EXTREME_DEVIATIONS) extreme.add(row);
    }
  }
  if (extreme.size === 0 || extreme.size > Math.max(2, MAX_EXTREME_SHARE * rowCount)) {
    return undefined;
  }
  return new Int32Array(range(rowCount).filter((row) => !extreme.has(row)));
}

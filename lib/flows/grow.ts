import type { Control } from "../base/control.ts";
import type { ItemRows } from "./counts.ts";
import type { Split, SplitRule } from "./splits.ts";

/** A decision tree before it has permutations, with the item counts of each node's rows. */
export interface Skeleton {
  readonly counts: Int32Array;
  readonly split?: Split & { readonly left: Skeleton; readonly right: Skeleton };
}

/** When a tree stops growing. */
export interface Limits {
  readonly depth: number;
  /** A node needs this many rows to split. */
  readonly minRows: number;
  readonly control: Control;
}

/** Moves the rows that go left to the front, keeping their order, and returns their number. */
function partition(data: ItemRows, rows: Int32Array, split: Split, spare: Int32Array): number {
  const { values, sizes } = data.codes, { column } = split;
  const goesLeft = new Uint8Array(sizes[column]);
  for (const code of split.codes) goesLeft[code] = 1;
  let lefts = 0;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    rows[lefts] = spare[i - lefts] = row;
    lefts += goesLeft[values[row * sizes.length + column]];
  }
  rows.set(spare.subarray(0, rows.length - lefts), lefts);
  return lefts;
}

/** Grows a tree on all rows. Only the smaller side of a split is counted; the other is the rest. */
export function growSkeleton(data: ItemRows, rule: SplitRule, limits: Limits): Skeleton {
  const all = data.allRows(), spare = new Int32Array(all.length);
  const grow = (rows: Int32Array, counts: Int32Array, depth: number): Skeleton => {
    const maySplit = depth < limits.depth && rows.length >= limits.minRows;
    const split = maySplit && !limits.control.shouldStop() ? rule(rows, counts) : undefined;
    if (!split) return { counts };
    const lefts = partition(data, rows, split, spare), isLeftSmaller = 2 * lefts < rows.length;
    const leftRows = rows.subarray(0, lefts), rightRows = rows.subarray(lefts);
    const smaller = data.count(isLeftSmaller ? leftRows : rightRows);
    const larger = counts.map((count, item) => count - smaller[item]);
    const left = grow(leftRows, isLeftSmaller ? smaller : larger, depth + 1);
    const right = grow(rightRows, isLeftSmaller ? larger : smaller, depth + 1);
    return { counts, split: { ...split, left, right } };
  };
  return grow(all, data.count(all), 0);
}

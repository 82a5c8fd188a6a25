import type { Problem } from "../method.ts";
import type { Categories } from "./categories.ts";
import { groupSamples, maskOf } from "./samples.ts";

/** A categorical table with each distinct row once. Plain, so that it can go to a thread. */
export interface CountedRows {
  readonly columns: readonly Categories[];
  /** Per sample, how often each distinct row occurs in it. */
  readonly weights: readonly Int32Array[];
  readonly sampleOf: readonly number[];
}

/** How often a node takes each category, for each configuration of its parents. */
export interface Contingency {
  /** `cells[configuration * levels + category]`. Configurations that never occur may be absent or empty. */
  readonly cells: Int32Array;
  readonly configurations: number;
  readonly levels: number;
  /** Each distinct row's configuration. */
  readonly configurationOf: Int32Array;
}

/** Renumbers the keys from 0 by first appearance, in place, and returns how many differ. */
function compact(keys: Int32Array, bound: number): number {
  const codes = new Int32Array(bound);
  let count = 0;
  for (let row = 0; row < keys.length; row++) keys[row] = (codes[keys[row]] ||= ++count) - 1;
  return count;
}

/** Gives each row the number of its combination of categories, and returns a bound on those numbers. */
function combine(keys: Int32Array, columns: readonly Categories[]): number {
  let bound = 1;
  keys.fill(0);
  for (const { codes, levels } of columns) {
    for (let row = 0; row < keys.length; row++) keys[row] = keys[row] * levels + codes[row];
    bound *= levels;
    if (4 * bound > keys.length) bound = compact(keys, bound);
  }
  return bound;
}

/** Collapses repeated rows, which shortens every later count. */
export function countRows(
  columns: readonly Categories[],
  observedRows: Problem["observedRows"],
): CountedRows {
  const rowCount = columns[0].codes.length, keys = new Int32Array(rowCount);
  const distinct = compact(keys, combine(keys, columns)),
    { rowSets, sampleOf } = groupSamples(observedRows);
  const weights = rowSets.map((rows) => {
    const counts = new Int32Array(distinct);
    maskOf(rows, rowCount).forEach((isIn, row) => counts[keys[row]] += isIn);
    return counts;
  });
  const collapsed = columns.map(({ codes, levels }) => {
    const kept = new Int32Array(distinct);
    for (let row = 0; row < rowCount; row++) kept[keys[row]] = codes[row];
    return { codes: kept, levels };
  });
  return { columns: collapsed, weights, sampleOf };
}

/** Counts a family. `keys` has one entry per distinct row and is overwritten. */
export function contingency(
  rows: CountedRows,
  node: number,
  parents: readonly number[],
  keys: Int32Array,
): Contingency {
  const configurations = combine(keys, parents.map((parent) => rows.columns[parent]));
  const { codes, levels } = rows.columns[node], weights = rows.weights[rows.sampleOf[node]];
  const cells = new Int32Array(configurations * levels);
  for (let row = 0; row < keys.length; row++) {
    cells[keys[row] * levels + codes[row]] += weights[row];
  }
  return { cells, configurations, levels, configurationOf: keys };
}

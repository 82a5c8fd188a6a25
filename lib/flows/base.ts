import { range, sum } from "../numeric/arrays.ts";
import type { Random } from "../numeric/random.ts";
import type { Codes } from "./codes.ts";
import { type ItemRows, nLogNTable } from "./counts.ts";
import type { BaseFactor } from "./flow.ts";
import { information, PairCounter, type PairCounts, sidesOf } from "./pair_counts.ts";

/** Fits a base distribution to the rows as they now stand. */
export type BaseFitter = () => BaseFactor[];

function marginals(data: ItemRows, counts: Int32Array): BaseFactor[] {
  return data.codes.sizes.map((size, j) => ({
    parent: null,
    counts: [Array.from(counts.subarray(data.offsets[j], data.offsets[j] + size))],
  }));
}

/** Independent columns. */
export function independentBase(data: ItemRows): BaseFitter {
  return () => marginals(data, data.count(data.allRows()));
}

/** Prim's algorithm: each column's parent in the spanning tree of most mutual information. */
function strongestLinks(pairs: PairCounts, nLogN: Float64Array): Int32Array {
  const { columns } = pairs, waiting = new Set(range(columns.length));
  const parents = new Int32Array(columns.length).fill(-1);
  const strengths = new Float64Array(columns.length).fill(-Infinity);
  for (let joined = 0; waiting.delete(joined);) {
    const sides = sidesOf(pairs, columns[joined]);
    let next = -1;
    for (const other of waiting) {
      const strength = information(pairs, sides, columns[other], nLogN);
      if (strength > strengths[other]) {
        strengths[other] = strength;
        parents[other] = joined;
      }
      if (next < 0 || strengths[other] > strengths[next]) next = other;
    }
    joined = next;
  }
  return parents;
}

/** The Chow-Liu tree: the most likely distribution in which a column depends on at most one other. */
export function chowLiuBase(data: ItemRows): BaseFitter {
  const counter = new PairCounter(data), nLogN = nLogNTable(data.codes.rowCount);
  const { sizes } = data.codes;
  return () => {
    const rows = data.allRows(), itemCounts = data.count(rows);
    const pairs = counter.count(rows, itemCounts), factors = marginals(data, itemCounts);
    strongestLinks(pairs, nLogN).forEach((link, index) => {
      if (link < 0) return;
      const { column, codes, slot } = pairs.columns[index], parent = pairs.columns[link];
      const counts = range(sizes[parent.column]).map(() => Array<number>(sizes[column]).fill(0));
      sidesOf(pairs, parent).forEach((side, i) => {
        const given = counts[parent.codes[i]];
        for (let k = 1; k < codes.length; k++) given[codes[k]] = side.counts[slot + k - 1];
        given[codes[0]] = side.size - sum(given);
      });
      factors[column] = { parent: parent.column, counts };
    });
    return factors;
  };
}

/**
 * A factor's probabilities, shaped like its counts. The pseudo-counts of a conditional table are
 * shared out by the column's own marginal, on which a rare parent code thus falls back.
 */
function probabilities({ parent, counts }: BaseFactor, pseudoCount: number): number[][] {
  const size = counts[0].length, prior = size * pseudoCount;
  const totals = range(size).map((code) => sum(counts.map((given) => given[code])));
  const rows = sum(totals);
  const marginal = totals.map((count) => (count + pseudoCount) / (rows + prior));
  if (parent === null) return [marginal];
  return counts.map((given) => {
    const total = sum(given) + prior;
    return given.map((count, code) => (count + prior * marginal[code]) / total);
  });
}

/** The negative log-likelihood of each row. */
export function baseNll(
  base: readonly BaseFactor[],
  pseudoCount: number,
  { rowCount, sizes, values }: Codes,
): Float64Array {
  const width = sizes.length, starts = new Int32Array(width + 1);
  base.forEach(({ counts }, j) => starts[j + 1] = starts[j] + counts.length * sizes[j]);
  const costs = new Float64Array(starts[width]);
  base.forEach((factor, j) =>
    costs.set(probabilities(factor, pseudoCount).flat().map((p) => -Math.log(p)), starts[j])
  );
  // A column without a parent reads any column with a stride of 0.
  const parents = Int32Array.from(base, ({ parent }) => parent ?? 0);
  const strides = Int32Array.from(base, ({ parent }, j) => parent === null ? 0 : sizes[j]);
  const nll = new Float64Array(rowCount);
  for (let row = 0, at = 0; row < rowCount; row++, at += width) {
    let total = 0;
    for (let j = 0; j < width; j++) {
      total += costs[starts[j] + strides[j] * values[at + parents[j]] + values[at + j]];
    }
    nll[row] = total;
  }
  return nll;
}

/** The columns with each parent before its children. Columns on a cycle are left out. */
export function parentsFirst(base: readonly BaseFactor[]): number[] {
  const children = base.map((): number[] => []), order: number[] = [];
  base.forEach(({ parent }, j) => (parent === null ? order : children[parent]).push(j));
  for (const column of order) order.push(...children[column]);
  return order;
}

/** Overwrites `codes` with independent draws. */
export function drawFromBase(
  base: readonly BaseFactor[],
  pseudoCount: number,
  { values }: Codes,
  random: Random,
): void {
  const order = parentsFirst(base), tables = base.map((one) => probabilities(one, pseudoCount));
  for (let at = 0; at < values.length; at += base.length) {
    for (const j of order) {
      const { parent } = base[j];
      values[at + j] = random.categorical(tables[j][parent === null ? 0 : values[at + parent]]);
    }
  }
}

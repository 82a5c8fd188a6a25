import { argMax, range, sum } from "../numeric/arrays.ts";
import type { Random } from "../numeric/random.ts";
import { type ItemRows, nLogNTable } from "./counts.ts";
import {
  addSide,
  type CountedColumn,
  information,
  PairCounter,
  type PairCounts,
  type Side,
  sidesOf,
} from "./pair_counts.ts";

/** The codes of one column that go left. */
export interface Split {
  readonly column: number;
  readonly codes: readonly number[];
}

/** Divides a node's rows, given their item counts. Undefined if there is nothing to divide. */
export type SplitRule = (rows: Int32Array, counts: Int32Array) => Split | undefined;

/** Gains below this many nats, over all rows together, are rounding. */
const NEGLIGIBLE = 1e-6;
const MAX_SWEEPS = 3;

/** Splits on a random column that varies, and one of its codes or with `sets` about half of them. */
export function randomSplits(data: ItemRows, sets: boolean, random: Random): SplitRule {
  const columns = range(data.codes.sizes.length);
  return (_rows, counts) => {
    for (const column of random.shuffle(columns)) {
      const present = random.shuffle(data.presentCodes(counts, column));
      if (present.length < 2) continue;
      return { column, codes: present.slice(0, sets ? present.length >> 1 : 1) };
    }
    return undefined;
  };
}

/** Sorts the first `length` values upwards. */
function sortCounts(values: Int32Array, length: number): void {
  if (length > 24) return void values.subarray(0, length).sort();
  for (let i = 1; i < length; i++) {
    const value = values[i];
    let at = i;
    for (; at > 0 && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
}

/** The smaller of two counts, without a branch. */
function least(a: number, b: number): number {
  return b + ((a - b) & ((a - b) >> 31));
}

/** The "greedy local permutation" score of the splits of one node. */
class Gains {
  readonly #pairs: PairCounts;
  readonly #nLogN: Float64Array;
  /** Sum of n ln n over the codes of each column, before any split, and over all columns. */
  readonly #before: number[];
  readonly #beforeAll: number;
  /** n ln n of a count of a binary column plus that of its complement. */
  readonly #binary: Float64Array;
  readonly #left: Int32Array;
  readonly #right: Int32Array;

  constructor(pairs: PairCounts, nLogN: Float64Array) {
    const { rowCount, columns, totals } = pairs;
    const widest = columns.reduce((most, { codes }) => Math.max(most, codes.length), 0);
    this.#pairs = pairs;
    this.#nLogN = nLogN;
    this.#left = new Int32Array(widest);
    this.#right = new Int32Array(widest);
    this.#binary = new Float64Array(pairs.binaryCount > 0 ? (rowCount >> 1) + 1 : 0);
    for (let n = 0; n < this.#binary.length; n++) this.#binary[n] = nLogN[n] + nLogN[rowCount - n];
    this.#before = columns.map((column) => this.#aligned(column, rowCount, totals));
    this.#beforeAll = sum(this.#before);
  }

  /** The fall in the node's NLL if both sides of a split of column `own` sort each other column. */
  of(own: number, { size, counts }: Side): number {
    const { rowCount, columns, binaryCount, totals } = this.#pairs, binary = this.#binary;
    const otherSize = rowCount - size;
    let after = 0;
    for (let slot = 0; slot < binaryCount; slot++) {
      const left = counts[slot], right = totals[slot] - left;
      after += binary[least(left, size - left) + least(right, otherSize - right)];
    }
    if (own < binaryCount) after -= binary[0];
    for (let j = binaryCount; j < columns.length; j++) {
      if (j !== own) after += this.#aligned(columns[j], size, counts);
    }
    return after + this.#before[own] - this.#beforeAll;
  }

  /** Sum of n ln n over a column's counts, after the two sides are sorted and added. */
  #aligned({ codes, slot }: CountedColumn, size: number, counts: Int32Array): number {
    const { rowCount, totals } = this.#pairs, left = this.#left, right = this.#right;
    let leftRest = size, rightRest = rowCount - size, lefts = 0, rights = 0;
    for (let i = slot, end = slot + codes.length - 1; i < end; i++) {
      const count = counts[i], other = totals[i] - count;
      if (count > 0) leftRest -= left[lefts++] = count;
      if (other > 0) rightRest -= right[rights++] = other;
    }
    left[lefts++] = leftRest;
    right[rights++] = rightRest;
    sortCounts(left, lefts);
    sortCounts(right, rights);
    let total = 0;
    while (lefts > 0 || rights > 0) {
      total += this.#nLogN[(lefts > 0 ? left[--lefts] : 0) + (rights > 0 ? right[--rights] : 0)];
    }
    return total;
  }
}

/** A column's best split: its gain, and which of the column's present codes go left. */
interface Candidate {
  readonly gain: number;
  readonly members: readonly number[];
}

/** Moves one category at a time across the split while that raises the gain. */
function growSet(gains: Gains, own: number, sides: readonly Side[], start: Candidate): Candidate {
  const members = new Set(start.members), { size, counts } = sides[start.members[0]];
  const left = { size, counts: counts.slice() };
  let { gain } = start;
  for (let sweep = 0, hasMoved = true; hasMoved && sweep < MAX_SWEEPS; sweep++) {
    hasMoved = false;
    sides.forEach((side, member) => {
      const sign = members.has(member) ? -1 : 1;
      addSide(left, side, sign);
      const moved = gains.of(own, left);
      if (moved <= gain + NEGLIGIBLE) return addSide(left, side, -sign);
      if (!members.delete(member)) members.add(member);
      gain = moved;
      hasMoved = true;
    });
  }
  return { gain, members: [...members] };
}

function bestOfColumn(pairs: PairCounts, gains: Gains, own: number, sets: boolean): Candidate {
  if (own < pairs.binaryCount) {
    const side = { size: pairs.totals[own], counts: pairs.together(own) };
    return { gain: gains.of(own, side), members: [1] };
  }
  const sides = sidesOf(pairs, pairs.columns[own]);
  const singles = sides.map((side) => gains.of(own, side)), best = argMax(singles);
  const single = { gain: singles[best], members: [best] };
  return sets && sides.length > 3 ? growSet(gains, own, sides, single) : single;
}

/** The category that says most about the other columns, below which a later split may gain. */
function mostInformative(pairs: PairCounts, nLogN: Float64Array): Split | undefined {
  const { columns, rowCount, totals } = pairs;
  let best: Split | undefined, most = NEGLIGIBLE;
  for (const own of columns) {
    const sides = sidesOf(pairs, own);
    for (let member = sides.length === 2 ? 1 : 0; member < sides.length; member++) {
      const rest = sides.length === 2 ? sides[0] : { size: rowCount, counts: totals.slice() };
      if (sides.length > 2) addSide(rest, sides[member], -1);
      const halves = [sides[member], rest];
      let total = 0;
      for (const other of columns) {
        if (other !== own) total += information(pairs, halves, other, nLogN);
      }
      if (total <= most) continue;
      most = total + NEGLIGIBLE;
      best = { column: own.column, codes: [own.codes[member]] };
    }
  }
  return best;
}

/** Splits where sorting both sides lowers the node's NLL most. With `sets`, several codes may go left. */
export function greedySplits(data: ItemRows, sets: boolean): SplitRule {
  const counter = new PairCounter(data), nLogN = nLogNTable(data.codes.rowCount);
  return (rows, counts) => {
    const pairs = counter.count(rows, counts), gains = new Gains(pairs, nLogN);
    let best: Split | undefined, most = NEGLIGIBLE;
    pairs.columns.forEach(({ column, codes }, own) => {
      const { gain, members } = bestOfColumn(pairs, gains, own, sets);
      if (gain <= most) return;
      most = gain + NEGLIGIBLE;
      best = { column, codes: members.map((member) => codes[member]) };
    });
    return best ?? mostInformative(pairs, nLogN);
  };
}

import { InputError } from "../base/errors.ts";
import { compileKernel, instantiateKernel } from "../numeric/wasm.ts";
import type { ItemRows } from "./counts.ts";
import { WASM } from "./popcount_wasm.ts";

interface Kernel {
  addIntersections(bits: number, count: number, words: number, out: number): void;
  mirror(out: number, count: number): void;
}

/** A column that varies among the counted rows. */
export interface CountedColumn {
  readonly column: number;
  /** Its codes that occur. The first is implied by the others, which have a slot each. */
  readonly codes: readonly number[];
  /** The slot of `codes[1]`; the rest follow. */
  readonly slot: number;
}

/** How often each two categories occur together in some rows. Valid until the next count. */
export interface PairCounts {
  readonly rowCount: number;
  /** Those with two codes come first, so that column i of them has slot i. */
  readonly columns: readonly CountedColumn[];
  readonly binaryCount: number;
  /** The count of each slot. */
  readonly totals: Int32Array;
  /** The count of each slot among the rows of this one. */
  together(slot: number): Int32Array;
}

/** At 4 bytes per pair this is 1 GiB. */
const MAX_SLOTS = 16384;
/** Rows are packed this many at a time, so that their bit sets stay in the cache. */
const CHUNK_ROWS = 2048;
const BITS_ADDRESS = 1024;
/** About how many words the kernel intersects in the time of one increment in a table. */
const WORDS_PER_INCREMENT = 4;

let compiled: WebAssembly.Module | undefined;

const roundUp = (count: number): number => (count + 3) & ~3;

/** Counts all pairs of categories at once, by bit sets, or row by row where rows have few items. */
export class PairCounter {
  readonly #data: ItemRows;
  readonly #kernel: Kernel;
  readonly #bits: Int32Array;
  readonly #matrix: Int32Array;
  readonly #slotOf: Int32Array;

  constructor(data: ItemRows) {
    const most = roundUp(data.itemCount - data.codes.sizes.length);
    if (most > MAX_SLOTS) {
      throw new InputError(
        `The table has ${data.itemCount} categories in all, too many to count every pair of them. ` +
          "Use fewer columns, or random splits over an independent base.",
      );
    }
    const bitBytes = most * CHUNK_ROWS / 8;
    const { kernel, memory } = instantiateKernel<Kernel>(
      compiled ??= compileKernel(WASM),
      BITS_ADDRESS + bitBytes + 4 * most * most,
    );
    this.#data = data;
    this.#kernel = kernel;
    this.#bits = new Int32Array(memory.buffer, BITS_ADDRESS, bitBytes / 4);
    this.#matrix = new Int32Array(memory.buffer, BITS_ADDRESS + bitBytes, most * most);
    this.#slotOf = new Int32Array(data.itemCount);
  }

  /** The pair counts of `rows`, whose item counts are `counts`. */
  count(rows: Int32Array, counts: Int32Array): PairCounts {
    const data = this.#data, matrix = this.#matrix, slotOf = this.#slotOf.fill(-1);
    const varying = data.codes.sizes
      .map((_, column) => ({ column, codes: data.presentCodes(counts, column), slot: 0 }));
    const binary = varying.filter(({ codes }) => codes.length === 2);
    const columns = [...binary, ...varying.filter(({ codes }) => codes.length > 2)];
    const totals: number[] = [];
    let occurrences = 0;
    for (const counted of columns) {
      counted.slot = totals.length;
      for (let i = 1; i < counted.codes.length; i++) {
        const item = data.offsets[counted.column] + counted.codes[i];
        slotOf[item] = totals.push(counts[item]) - 1;
        occurrences += counts[item];
      }
    }
    const stride = roundUp(totals.length);
    matrix.fill(0, 0, stride * stride);
    const increments = occurrences ** 2 / rows.length, words = stride ** 2 * rows.length / 128;
    if (increments * WORDS_PER_INCREMENT < words) this.#countByRows(rows, stride);
    else this.#countByBits(rows, stride);
    return {
      rowCount: rows.length,
      columns,
      binaryCount: binary.length,
      totals: new Int32Array(totals),
      together: (slot) => matrix.subarray(slot * stride, slot * stride + totals.length),
    };
  }

  #countByRows(rows: Int32Array, stride: number): void {
    const { starts, items, codes } = this.#data, matrix = this.#matrix, slotOf = this.#slotOf;
    const slots = new Int32Array(codes.sizes.length);
    for (let i = 0; i < rows.length; i++) {
      let count = 0;
      for (let at = starts[rows[i]], end = starts[rows[i] + 1]; at < end; at++) {
        if (slotOf[items[at]] >= 0) slots[count++] = slotOf[items[at]];
      }
      for (let a = 0; a < count; a++) {
        for (let b = 0, start = slots[a] * stride; b < count; b++) matrix[start + slots[b]]++;
      }
    }
  }

  #countByBits(rows: Int32Array, stride: number): void {
    const { starts, items } = this.#data, bits = this.#bits, slotOf = this.#slotOf;
    const out = this.#matrix.byteOffset;
    for (let first = 0; first < rows.length; first += CHUNK_ROWS) {
      const count = Math.min(CHUNK_ROWS, rows.length - first), words = (count + 63) >> 6;
      bits.fill(0, 0, 2 * words * stride);
      for (let i = 0; i < count; i++) {
        const row = rows[first + i], half = 8 * (i >> 6) + ((i >> 5) & 1), bit = 1 << i;
        for (let at = starts[row], end = starts[row + 1]; at < end; at++) {
          const slot = slotOf[items[at]];
          if (slot >= 0) bits[2 * ((slot & ~3) * words + (slot & 3)) + half] |= bit;
        }
      }
      this.#kernel.addIntersections(BITS_ADDRESS, stride, words, out);
    }
    this.#kernel.mirror(out, stride);
  }
}

/** The rows that hold one category, or a set of them: their number, and their count of each slot. */
export interface Side {
  size: number;
  readonly counts: Int32Array;
}

/** The {@linkcode Side} of each code of a column. */
export function sidesOf(pairs: PairCounts, { codes, slot }: CountedColumn): Side[] {
  const rest = { size: pairs.rowCount, counts: pairs.totals.slice() }, sides: Side[] = [rest];
  for (let i = slot; i < slot + codes.length - 1; i++) {
    const side = { size: pairs.totals[i], counts: pairs.together(i) };
    addSide(rest, side, -1);
    sides.push(side);
  }
  return sides;
}

/** Adds the rows of `side` to `target`, or with a sign of -1 takes them out. */
export function addSide(target: Side, { size, counts }: Side, sign: number): void {
  const sums = target.counts;
  target.size += sign * size;
  for (let slot = 0; slot < counts.length; slot++) sums[slot] += sign * counts[slot];
}

/** The mutual information, times the number of rows, of two columns. `sides` are the first one's. */
export function information(
  { rowCount, totals }: PairCounts,
  sides: readonly Side[],
  { codes, slot }: CountedColumn,
  nLogN: Float64Array,
): number {
  const end = slot + codes.length - 1;
  let total = nLogN[rowCount], rest = rowCount;
  for (let i = slot; i < end; i++) {
    total -= nLogN[totals[i]];
    rest -= totals[i];
  }
  total -= nLogN[rest];
  for (const { size, counts } of sides) {
    rest = size;
    for (let i = slot; i < end; i++) {
      total += nLogN[counts[i]];
      rest -= counts[i];
    }
    total += nLogN[rest] - nLogN[size];
  }
  return total;
}

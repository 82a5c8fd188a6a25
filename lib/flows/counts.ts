import type { Codes } from "./codes.ts";

/**
 * Rows as lists of their cells that are not 0, the most frequent code. Code `a` of column `j` is
 * the "item" `offsets[j] + a`, and a vector of counts has one entry per item.
 */
export class ItemRows {
  readonly codes: Codes;
  readonly offsets: Int32Array;
  readonly itemCount: number;
  /** Row i holds `items[starts[i]]` up to `items[starts[i + 1]]`, in rising order. */
  readonly starts: Uint32Array;
  items: Int32Array;

  constructor(codes: Codes) {
    const { sizes, rowCount } = codes;
    this.codes = codes;
    this.offsets = new Int32Array(sizes.length + 1);
    sizes.forEach((size, j) => this.offsets[j + 1] = this.offsets[j] + size);
    this.itemCount = this.offsets[sizes.length];
    this.starts = new Uint32Array(rowCount + 1);
    this.items = new Int32Array(rowCount + sizes.length);
    this.refresh();
  }

  /** Follows a change of the codes. */
  refresh(): void {
    const { codes: { rowCount, sizes, values }, offsets, starts } = this, width = sizes.length;
    let { items } = this, end = 0;
    for (let row = 0, at = 0; row < rowCount; row++) {
      if (end + width > items.length) {
        (this.items = new Int32Array(2 * items.length)).set(items);
        items = this.items;
      }
      for (let j = 0; j < width; j++) {
        const code = values[at++];
        items[end] = offsets[j] + code;
        // Without a branch, which the processor could not predict.
        end += -code >>> 31;
      }
      starts[row + 1] = end;
    }
  }

  /** The indices of all rows. */
  allRows(): Int32Array {
    const rows = new Int32Array(this.codes.rowCount);
    for (let row = 0; row < rows.length; row++) rows[row] = row;
    return rows;
  }

  /** How often each item occurs in these rows. */
  count(rows: Int32Array): Int32Array {
    const { offsets, starts, items } = this, counts = new Int32Array(this.itemCount);
    for (let i = 0; i < rows.length; i++) {
      for (let at = starts[rows[i]], end = starts[rows[i] + 1]; at < end; at++) counts[items[at]]++;
    }
    for (let j = 0; j + 1 < offsets.length; j++) {
      let rest = rows.length;
      for (let item = offsets[j] + 1; item < offsets[j + 1]; item++) rest -= counts[item];
      counts[offsets[j]] = rest;
    }
    return counts;
  }

  /** The codes of a column that occur, by these counts. */
  presentCodes(counts: Int32Array, column: number): number[] {
    const start = this.offsets[column], present: number[] = [];
    for (let code = 0; code < this.codes.sizes[column]; code++) {
      if (counts[start + code] > 0) present.push(code);
    }
    return present;
  }
}

/** n ln n for n up to `largest`. */
export function nLogNTable(largest: number): Float64Array {
  const table = new Float64Array(largest + 1);
  for (let n = 2; n <= largest; n++) table[n] = n * Math.log(n);
  return table;
}

import { InputError } from "../../base/errors.ts";
import type { Grid } from "./grid.ts";
import { checkShape } from "./limits.ts";
import { type DecimalMark, parsePlainBytes, parsePlainText } from "./numbers.ts";

const TAB = 9, LF = 10, CR = 13, SPACE = 32, QUOTE = 34, HASH = 35, COMMA = 44, POINT = 46;
/** These lines tell how many cells to make room for, which spares a large file the doublings. */
const SAMPLE_LINES = 1000, MAX_RESERVED = 2 ** 27;
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** A list of offsets that grows by doubling. */
class Offsets {
  values: Uint32Array = new Uint32Array(1024);
  length = 0;

  push(value: number): void {
    if (this.length === this.values.length) {
      checkShape(this.length / 2, 1);
      this.reserve(2 * this.length);
    }
    this.values[this.length++] = value;
  }

  /** Sizes stay powers of two, so that `push` meets the limit on cells at the same length. */
  reserve(capacity: number): void {
    let size = this.values.length;
    if (capacity <= size) return;
    while (size < capacity) size *= 2;
    const grown = new Uint32Array(size);
    grown.set(this.values);
    this.values = grown;
  }
}

/** Where a scan starts and ends. */
export interface ScanRange {
  /** Lines to pass over unread. */
  readonly skip?: number;
  readonly maxRows?: number;
}

/**
 * Delimited UTF-8 text, split as RFC 4180 says but with any line ends, spaces around fields and
 * stray quotes inside them. It keeps offsets, not strings: that is what makes a million rows quick.
 */
export class DelimitedGrid implements Grid {
  readonly unit = "line";
  readonly rowCount: number;
  readonly hasCommas: boolean;
  readonly #bytes: Uint8Array;
  readonly #delimiter: number;
  /** Where each cell starts, then one past the end of its row. A cell ends one byte before the next. */
  readonly #cells = new Offsets();
  /** Each row's first entry in `#cells`. */
  readonly #rows = new Offsets();
  readonly #lines = new Offsets();
  #line = 1;
  #hasQuotedComma = false;

  constructor(
    bytes: Uint8Array,
    delimiter: string,
    { skip = 0, maxRows = Infinity }: ScanRange = {},
  ) {
    this.#bytes = bytes;
    this.#delimiter = delimiter.charCodeAt(0);
    let at = 0;
    while (at < bytes.length && this.#lines.length < maxRows) {
      at = this.#line <= skip ? this.#endOfLine(at) : this.#scanRow(at);
      at += bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1;
      if (this.#line++ === SAMPLE_LINES && maxRows === Infinity) {
        this.#cells.reserve(Math.min(MAX_RESERVED, 1.05 * this.#cells.length * bytes.length / at));
      }
    }
    this.rowCount = this.#lines.length;
    this.#rows.push(this.#cells.length);
    this.hasCommas = delimiter === ","
      ? this.#hasQuotedComma
      : bytes.subarray(0, at).includes(COMMA);
  }

  #endOfLine(at: number): number {
    const bytes = this.#bytes;
    while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
    return at;
  }

  /** Records one row, unless all its cells are blank, and returns where it ends. */
  #scanRow(at: number): number {
    const bytes = this.#bytes, size = bytes.length, cells = this.#cells;
    const delimiter = this.#delimiter, isSpaced = delimiter === SPACE;
    const other = isSpaced ? TAB : delimiter, firstCell = cells.length, line = this.#line;
    // A quote in a comment above the table need not be closed.
    const heedsQuotes = bytes[at] !== HASH || bytes[at + 1] !== SPACE;
    let isBlank = true;
    for (;; at++) {
      const start = at;
      while (bytes[at] === SPACE || (bytes[at] === TAB && delimiter !== TAB)) at++;
      if (isSpaced && (at >= size || bytes[at] === LF || bytes[at] === CR)) break;
      cells.push(start);
      const content = at;
      if (bytes[at] === QUOTE && heedsQuotes) at = this.#closingQuote(at) + 1;
      let byte = 0;
      for (; at < size; at++) {
        byte = bytes[at];
        if (byte === delimiter || (byte <= CR && (byte === LF || byte === CR || byte === other))) {
          break;
        }
      }
      if (isBlank) {
        const length = at - content;
        isBlank = length === 0 || (length === 1 && bytes[content] < SPACE) ||
          (length === 2 && bytes[content] === QUOTE);
      }
      if (at >= size || byte === LF || byte === CR) break;
    }
    if (isBlank) cells.length = firstCell;
    else {
      cells.push(at + 1);
      this.#rows.push(firstCell);
      this.#lines.push(line);
    }
    return at;
  }

  #closingQuote(opening: number): number {
    const bytes = this.#bytes, line = this.#line;
    for (let at = opening + 1; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte > COMMA) continue;
      if (byte === COMMA) this.#hasQuotedComma = true;
      else if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) this.#line++;
      else if (byte === QUOTE && bytes[++at] !== QUOTE) {
        // Text straight after the end of a quote of several lines shows that it began by mistake.
        if (this.#line > line && bytes[at] > SPACE && bytes[at] !== this.#delimiter) break;
        return at - 1;
      }
    }
    throw new InputError(`The quote that opens on line ${line} is never closed.`);
  }

  width(row: number): number {
    return this.#rows.values[row + 1] - this.#rows.values[row] - 1;
  }

  line(row: number): number {
    return this.#lines.values[row];
  }

  text(row: number, column: number): string {
    return this.verbatim(row, column).trim();
  }

  /** As `text`, but spaces inside quotes are kept. */
  verbatim(row: number, column: number): string {
    if (column >= this.width(row)) return "";
    const bytes = this.#bytes, cell = this.#rows.values[row] + column;
    let start = this.#cells.values[cell], end = this.#cells.values[cell + 1] - 1;
    while (start < end && bytes[start] <= SPACE && bytes[start] !== 27) start++;
    while (start < end && bytes[end - 1] <= SPACE) end--;
    const isQuoted = end - start >= 2 && bytes[start] === QUOTE && bytes[end - 1] === QUOTE;
    if (!isQuoted) return this.#decode(start, end);
    return this.#decode(start + 1, end - 1).replaceAll('""', '"');
  }

  /** A call of the decoder costs as much as some twenty ASCII characters joined by hand. */
  #decode(start: number, end: number): string {
    const bytes = this.#bytes;
    let text = "", at = start;
    if (end - start < 13) {
      while (at < end && bytes[at] < 128) text += String.fromCharCode(bytes[at++]);
    }
    return at === end ? text : decoder.decode(bytes.subarray(start, end));
  }

  number(row: number, column: number, mark: DecimalMark): number {
    const bytes = this.#bytes, rows = this.#rows.values, cell = rows[row] + column;
    if (cell + 1 >= rows[row + 1]) return NaN;
    let start = this.#cells.values[cell], end = this.#cells.values[cell + 1] - 1;
    while (start < end && bytes[start] <= SPACE) start++;
    while (start < end && bytes[end - 1] <= SPACE) end--;
    if (bytes[start] === QUOTE && bytes[end - 1] === QUOTE) {
      start++;
      end--;
    }
    if (start >= end || bytes[start] > 57) return NaN;
    const value = parsePlainBytes(bytes, start, end, mark === "," ? COMMA : POINT);
    return Number.isNaN(value) ? parsePlainText(this.#decode(start, end), mark) : value;
  }
}

import { InputError, quote } from "../../base/errors.ts";
import { positionsOf, range } from "../../numeric/arrays.ts";
import { unguard } from "../csv_field.ts";
import type { CategoricalColumn, Column } from "../table.ts";
import { detectDecimalMark } from "./decimal_mark.ts";
import { type Grid, placeOf } from "./grid.ts";
import { MissingWords } from "./missing_words.ts";
import { type DecimalMark, parseWritten, splitSymbol } from "./numbers.ts";
import type { ReadOptions, Warn } from "./options.ts";

/** A column of a grid that is to be read. */
export interface Field {
  readonly index: number;
  readonly name: string;
  readonly isCategorical: boolean;
}

/** The cells of one column by their text: `texts[codes[row]]`. */
interface Spellings {
  readonly texts: string[];
  readonly counts: number[];
  /** -1 in the rows that were not asked for. */
  readonly codes: Int32Array;
}

/** Rows are read in blocks that stay in the cache while each column takes its turn. */
const BLOCK_CELLS = 4096;
/** Whole numbers that take at most this many values may be categories beside words such as "5+". */
const MAX_CODES = 12;

function plainNumbers(grid: Grid, fields: readonly Field[], mark: DecimalMark): Float64Array[] {
  const columns = fields.map(({ isCategorical }) =>
    new Float64Array(isCategorical ? 0 : grid.rowCount)
  );
  const block = Math.max(16, Math.floor(BLOCK_CELLS / fields.length));
  for (let top = 0; top < grid.rowCount; top += block) {
    for (let place = 0; place < fields.length; place++) {
      const values = columns[place], { index } = fields[place];
      const bottom = Math.min(values.length, top + block);
      for (let row = top; row < bottom; row++) values[row] = grid.number(row, index, mark);
    }
  }
  return columns;
}

/** Groups the cells by text; given `values`, only those that are not yet finite numbers. */
function spellingsOf(grid: Grid, index: number, values?: Float64Array): Spellings {
  const known = new Map<string, number>(), counts: number[] = [];
  const codes = new Int32Array(grid.rowCount).fill(-1);
  for (let row = 0; row < codes.length; row++) {
    if (values && Number.isFinite(values[row])) continue;
    const text = grid.text(row, index);
    let code = known.get(text);
    if (code === undefined) known.set(text, code = counts.push(0) - 1);
    counts[codes[row] = code]++;
  }
  return { texts: [...known.keys()], counts, codes };
}

/** Numerals by value, then other labels by their characters, so that row order does not matter. */
function sortedLabels(labels: readonly string[]): number[] {
  const values = labels.map((label) => Number.isFinite(Number(label)) ? Number(label) : Infinity);
  return range(labels.length)
    .sort((a, b) => values[a] - values[b] || (labels[a] < labels[b] ? -1 : 1));
}

function categoriesOf(
  name: string,
  { texts, codes }: Spellings,
  missing: MissingWords,
): CategoricalColumn {
  const known = new Map<string, number>();
  const merged = texts.map((text) => {
    if (missing.amongLabels(text)) return -1;
    const label = unguard(text).normalize();
    return known.get(label) ?? known.set(label, known.size).size - 1;
  });
  const found = [...known.keys()], order = sortedLabels(found), places = positionsOf(order);
  const recoded = merged.map((code) => code < 0 ? -1 : places[code]);
  for (let row = 0; row < codes.length; row++) codes[row] = recoded[codes[row]];
  return { kind: "categorical", name, codes, labels: order.map((code) => found[code]) };
}

/** Reads the columns of one grid. */
class ColumnReader {
  readonly #grid: Grid;
  readonly #options: ReadOptions;
  readonly #missing: MissingWords;
  readonly #warn: Warn;

  constructor(grid: Grid, options: ReadOptions, warn: Warn) {
    this.#grid = grid;
    this.#options = options;
    this.#missing = new MissingWords(options);
    this.#warn = warn;
  }

  #describe({ index, name }: Field, row: number): string {
    const text = quote(this.#grid.text(row, index));
    return `Column ${quote(name)} has ${text} on ${placeOf(this.#grid, row, index)}`;
  }

  categories(field: Field, spellings = spellingsOf(this.#grid, field.index)): Column {
    const column = categoriesOf(field.name, spellings, this.#missing);
    if (column.labels.length <= 1000) this.#warnOfNearTwins(field, column);
    return column;
  }

  /** "Red" beside "red" may be a slip, but "Aa" beside "aa" is not, so the two stay apart. */
  #warnOfNearTwins(field: Field, { labels, codes }: CategoricalColumn): void {
    const key = (label: string): string => label.normalize("NFKC").toLowerCase().replace(/\.$/, "");
    const twins = [...Map.groupBy(labels.keys(), (code) => key(labels[code])).values()]
      .find((group) => group.length > 1 && key(labels[group[0]]).length > 2);
    if (!twins) return;
    const [early, late] = twins.map((code) => codes.indexOf(code)).sort((a, b) => a - b);
    this.#warn(
      `${this.#describe(field, late)}, which differs from ${
        quote(labels[codes[early]])
      } only in letter case, width or a full stop. They count as two categories.`,
    );
  }

  /** Numbers if every cell is one or is missing. `values` holds the plain numerals already. */
  read(field: Field, values: Float64Array, mark: DecimalMark, mayRetry = true): Column {
    const grid = this.#grid, missing = this.#missing;
    let plain = 0;
    for (let row = 0; row < values.length; row++) if (Number.isFinite(values[row])) plain++;
    if (plain === values.length) return this.#numbers(field, values);

    const rest = spellingsOf(grid, field.index, values), { texts, counts, codes } = rest;
    const isGap = texts.map((text) => missing.amongNumbers(text));
    const parts = texts.map(splitSymbol),
      symbol = plain > 0 ? "" : parts[isGap.indexOf(false)]?.symbol;
    const parse = (using: DecimalMark): number[] =>
      parts.map((part, code) =>
        isGap[code] || part.symbol !== symbol ? NaN : parseWritten(part.numeral, using)
      );
    const parsed = parse(mark),
      isWord = parsed.map((value, code) => !isGap[code] && Number.isNaN(value));
    const total = (wanted: (code: number) => boolean): number =>
      counts.reduce((sum, count, code) => wanted(code) ? sum + count : sum, 0);
    const words = total((code) => isWord[code]);
    const numbers = plain + total((code) => Number.isFinite(parsed[code]));
    if (numbers === 0 && texts.every((text, code) => !/\d/.test(text) || isGap[code])) {
      const isEmpty = texts.every((text) => missing.amongLabels(text));
      return isEmpty ? this.#numbers(field, values.fill(NaN)) : this.categories(field, rest);
    }

    const other = mark === "." ? "," : ".";
    if (
      words > 0 && mayRetry && !this.#options.decimal &&
      !values.some((value) => value % 1 && Number.isFinite(value))
    ) {
      if (parse(other).every((value, code) => isGap[code] || !Number.isNaN(value))) {
        return this.read(field, plainNumbers(grid, [field], other)[0], other, false);
      }
    }
    if (numbers === 0 && words > 0) return this.categories(field, rest);
    for (let row = 0; row < values.length; row++) {
      if (codes[row] >= 0) values[row] = parsed[codes[row]];
    }
    if (words === 0) return this.#numbers(field, values);

    const firstWord = codes.findIndex((code) => isWord[code]),
      stray = this.#describe(field, firstWord);
    const distinct = new Set(values.filter(Number.isFinite));
    const areCodes = distinct.size <= MAX_CODES && [...distinct].every(Number.isInteger);
    const wordsRecur = counts.every((count, code) => !isWord[code] || count >= 3) &&
      words >= numbers / 50;
    if (words > numbers || (areCodes && wordsRecur)) {
      this.#warn(
        `${stray} as well as numbers, so it is read as categories. To read a word as missing, use --na.`,
      );
      return this.categories(field);
    }
    const header = firstWord === 0 && this.#options.header === undefined
      ? " If that line holds the names, use --header."
      : "";
    throw new InputError(
      `${stray}, among numbers${
        words > 1 ? ` (${words} cells are not numbers)` : ""
      }. Mend it, read it as missing with --na, or name the column in --categorical or --exclude.${header}`,
    );
  }

  #numbers(field: Field, values: Float64Array): Column {
    for (const code of this.#missing.numbers) {
      for (let row = 0; row < values.length; row++) if (values[row] === code) values[row] = NaN;
    }
    const infinite = Math.max(values.indexOf(Infinity), values.indexOf(-Infinity));
    if (infinite < 0) return { kind: "numeric", name: field.name, values };
    throw new InputError(
      `${
        this.#describe(field, infinite)
      }, which is infinite. Mend it, or read it as missing with --na.`,
    );
  }
}

/** Gives each field its type and values. The grid holds values only, no header. */
export function readColumns(
  grid: Grid,
  fields: readonly Field[],
  options: ReadOptions,
  warn: Warn,
): Column[] {
  const { decimal } = options;
  if (decimal !== undefined && decimal !== "." && decimal !== ",") {
    throw new InputError(`The decimal mark must be "." or ","; found ${quote(String(decimal))}.`);
  }
  const typed = fields.filter(({ isCategorical }) => !isCategorical).map(({ index }) => index);
  const mark = decimal ?? (typed.length > 0 ? detectDecimalMark(grid, typed) : ".");
  const reader = new ColumnReader(grid, options, warn), numbers = plainNumbers(grid, fields, mark);
  return fields.map((field, place) =>
    field.isCategorical ? reader.categories(field) : reader.read(field, numbers[place], mark)
  );
}

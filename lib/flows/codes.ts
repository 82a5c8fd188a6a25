import { InputError, listNames, quote } from "../base/errors.ts";
import { type Column, Table } from "../data/table.ts";
import { range } from "../numeric/arrays.ts";
import type { FlowColumn } from "./flow.ts";

/** Rows of category codes. Cell (row, column) is `values[row * sizes.length + column]`. */
export interface Codes {
  readonly rowCount: number;
  /** The number of categories of each column. */
  readonly sizes: readonly number[];
  readonly values: Uint16Array;
}

/** A column as indices into its labels. */
interface Labelled {
  readonly labels: readonly (string | null)[];
  readonly indices: ArrayLike<number>;
}

export const MAX_CATEGORIES = 1024;
/** Rows are transposed this many at a time, so that the writes stay in the cache. */
const BLOCK_ROWS = 256;

/** Room for `rowCount` rows of these columns. */
export function emptyCodes(columns: readonly FlowColumn[], rowCount: number): Codes {
  const sizes = columns.map(({ categories }) => categories.length);
  return { rowCount, sizes, values: new Uint16Array(rowCount * sizes.length) };
}

/** A copy of the chosen rows. */
export function takeCodes({ sizes, values }: Codes, rows: readonly number[]): Codes {
  const width = sizes.length, taken = new Uint16Array(rows.length * width);
  rows.forEach((row, at) => {
    for (let j = 0; j < width; j++) taken[at * width + j] = values[row * width + j];
  });
  return { rowCount: rows.length, sizes, values: taken };
}

function labelled(column: Column): Labelled {
  if (column.kind === "categorical") {
    const { codes, labels } = column;
    if (!codes.includes(-1)) return { labels, indices: codes };
    return { labels: [null, ...labels], indices: codes.map((code) => code + 1) };
  }
  const { values } = column, indices = new Int32Array(values.length);
  const known = new Map<number, number>(), knownBytes = new Int32Array(256).fill(-1);
  for (let row = 0; row < values.length; row++) {
    const value = values[row], isByte = value === (value & 255);
    let index = isByte ? knownBytes[value & 255] : known.get(value) ?? -1;
    if (index < 0) {
      known.set(value, index = known.size);
      if (isByte) knownBytes[value & 255] = index;
    }
    indices[row] = index;
  }
  return { labels: [...known.keys()].map((value) => isNaN(value) ? null : `${value}`), indices };
}

/** Writes each column's indices, translated by its `codeOf`, into rows. */
function fill(codes: Codes, sources: readonly Labelled[], codeOf: readonly Uint16Array[]): Codes {
  const { rowCount, values } = codes, width = sources.length;
  for (let start = 0; start < rowCount; start += BLOCK_ROWS) {
    const end = Math.min(rowCount, start + BLOCK_ROWS);
    for (let j = 0; j < width; j++) {
      const { indices } = sources[j], translate = codeOf[j];
      for (let row = start; row < end; row++) values[row * width + j] = translate[indices[row]];
    }
  }
  return codes;
}

function byFrequency({ labels, indices }: Labelled): number[] {
  const counts = new Int32Array(labels.length);
  for (let row = 0; row < indices.length; row++) counts[indices[row]]++;
  return range(labels.length).sort((a, b) => counts[b] - counts[a]);
}

/** Reads every column of a training table as categories, numbered from the most frequent. */
export function encodeTraining(table: Table): { columns: FlowColumn[]; codes: Codes } {
  const sources = table.columns.map(labelled);
  const wide = sources.findIndex(({ labels }) => labels.length > MAX_CATEGORIES);
  if (wide >= 0) {
    throw new InputError(
      `Column ${quote(table.names[wide])} has ${sources[wide].labels.length} different values; ` +
        `a flow takes at most ${MAX_CATEGORIES} categories per column. Bin it or leave it out.`,
    );
  }
  const orders = sources.map(byFrequency);
  const columns = table.names.map((name, j) => ({
    name,
    categories: orders[j].map((index) => sources[j].labels[index]),
  }));
  const codeOf = orders.map((order) => {
    const codes = new Uint16Array(order.length);
    order.forEach((index, code) => codes[index] = code);
    return codes;
  });
  return { columns, codes: fill(emptyCodes(columns, table.rowCount), sources, codeOf) };
}

/** The cells of one column whose labels a flow does not know. */
export interface UnseenCells {
  readonly name: string;
  readonly labels: readonly (string | null)[];
  readonly rows: readonly number[];
}

/** Codes a table by a flow's columns, matched by name. An unknown label gets code 0. */
export function encode(
  columns: readonly FlowColumn[],
  table: Table,
): { codes: Codes; unseen: UnseenCells[] } {
  const given = new Map(table.columns.map((column) => [column.name, column]));
  const absent = columns.map(({ name }) => name).filter((name) => !given.has(name));
  if (absent.length > 0) {
    throw new InputError(
      `The data lack the model's ${absent.length > 1 ? "columns" : "column"} ${
        listNames(absent)
      }; they have ${listNames(table.names)}.`,
    );
  }
  const sources = columns.map(({ name }) => labelled(given.get(name)!));
  const unseen: UnseenCells[] = [];
  const codeOf = columns.map(({ name, categories }, j) => {
    const { labels, indices } = sources[j];
    const known = new Map(categories.map((label, code) => [label, code]));
    const found = labels.map((label) => known.get(label));
    if (found.includes(undefined)) {
      const rows = range(table.rowCount).filter((row) => found[indices[row]] === undefined);
      const strangers = [...new Set(rows.map((row) => labels[indices[row]]))];
      if (rows.length > 0) unseen.push({ name, labels: strangers, rows });
    }
    return Uint16Array.from(found, (code) => code ?? 0);
  });
  return { codes: fill(emptyCodes(columns, table.rowCount), sources, codeOf), unseen };
}

/** The table of labels that the codes stand for. */
export function decode(columns: readonly FlowColumn[], { rowCount, values }: Codes): Table {
  return new Table(columns.map(({ name, categories }, j) => {
    const labels = categories.filter((label) => label !== null);
    const indexOf = categories.map((label) => label === null ? -1 : labels.indexOf(label));
    const codes = new Int32Array(rowCount);
    for (let row = 0; row < rowCount; row++) codes[row] = indexOf[values[row * columns.length + j]];
    return { kind: "categorical", name, labels, codes };
  }));
}

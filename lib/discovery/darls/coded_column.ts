import { InputError, quote } from "../../base/errors.ts";
import type { Column } from "../../data/table.ts";
import type { Variable } from "./variables.ts";

/** A site's column in the agreed coding. Each different value is a level. */
export interface CodedColumn {
  readonly variable: Variable;
  /** The number of dimensions. */
  readonly width: number;
  readonly levelCount: number;
  /** The level of each row. */
  readonly levels: Int32Array;
  /** Level by level, the value as a parent: centred and scaled. */
  readonly inputs: Float64Array;
  /** Level by level, the value as a response. */
  readonly outputs: Float64Array;
}

/** Codes a column without gaps. One that does not fit the variable is refused. */
export function codeColumn(column: Column, variable: Variable): CodedColumn {
  const { labels, centres, scale, family } = variable, width = centres.length;
  const misfit = (): InputError =>
    new InputError(`Column ${quote(column.name)} does not fit the coding that was asked for.`);
  let levels: Int32Array, raw: Float64Array;
  if (column.kind === "categorical") {
    if (labels?.length !== width + 1) throw misfit();
    const agreed = column.labels.map((label) => labels.indexOf(label));
    levels = column.codes.map((code) => agreed[code]);
    if (levels.includes(-1)) throw misfit();
    raw = new Float64Array(labels.length * width);
    for (let i = 0; i < width; i++) raw[(i + 1) * width + i] = 1;
  } else {
    if (labels || width !== 1) throw misfit();
    const known = new Map<number, number>();
    levels = Int32Array.from(
      column.values,
      (value) => known.get(value) ?? known.set(value, known.size).size - 1,
    );
    raw = Float64Array.from(known.keys());
  }
  const inputs = raw.map((value, i) => (value - centres[i % width]) / scale);
  const outputs = family === "gaussian" ? inputs : raw;
  return { variable, width, levelCount: raw.length / width, levels, inputs, outputs };
}

/** The rows of a site, grouped by their values in some columns. */
export interface Patterns {
  /** The pattern of each row. */
  readonly ofRow: Int32Array;
  /** One row of each pattern. */
  readonly examples: readonly number[];
}

/** Collapses rows that agree in all these columns. Where few could, each row is its own pattern. */
export function collapseRows(columns: readonly CodedColumn[], rowCount: number): Patterns {
  const ofRow = new Int32Array(rowCount), largestTable = 16 * rowCount;
  let count = 1, examples: number[] = [];
  const renumber = (): void => {
    const numbers = new Int32Array(count).fill(-1);
    examples = [];
    for (let row = 0; row < rowCount; row++) {
      const key = ofRow[row];
      ofRow[row] = numbers[key] < 0 ? numbers[key] = examples.push(row) - 1 : numbers[key];
    }
    count = examples.length;
  };
  for (const { levels, levelCount } of columns) {
    if (count * levelCount > largestTable) renumber();
    if (count * levelCount > largestTable) {
      return { ofRow: ofRow.map((_, row) => row), examples: [...ofRow.keys()] };
    }
    for (let row = 0; row < rowCount; row++) ofRow[row] = ofRow[row] * levelCount + levels[row];
    count *= levelCount;
  }
  renumber();
  return { ofRow, examples };
}

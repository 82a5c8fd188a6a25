import { centreAndSpread, gather, range } from "../../numeric/arrays.ts";
import type { Column } from "../table.ts";

/** A column while its gaps are being filled, in a form that its name, scale and sign do not touch. */
export interface Variable {
  /** Standardised numbers, or category codes by first appearance. The gaps hold the latest draws. */
  readonly values: Float64Array;
  /** The number of categories; 0 for numbers. */
  readonly levels: number;
  /** Whether a gap must take a value that the column already has, as with codes and counts. */
  readonly isDiscrete: boolean;
  readonly gaps: readonly number[];
  /** The rows that models are fitted to: those with a value, thinned out if they are many. */
  readonly known: readonly number[];
  /** For each gap, the row whose value it last took. */
  readonly donors: Int32Array;
  /** Puts the variables in an order that depends on their values alone. */
  readonly key: number;
  /** The column with the latest draws in its gaps. */
  finish(): Column;
}

const FEW_VALUES = 25;
/** More rows than this would hardly improve a model, but cost time in every sweep. */
const MAX_FITTED_ROWS = 20_000;

/** At most `MAX_FITTED_ROWS` of the rows, evenly spread. */
export function thinned(rows: readonly number[]): readonly number[] {
  const step = rows.length / MAX_FITTED_ROWS;
  return step <= 1 ? rows : range(MAX_FITTED_ROWS).map((index) => rows[Math.floor(index * step)]);
}

/** Prepares a column, of which at least one value is known. */
export function variableOf(column: Column, gaps: readonly number[]): Variable {
  const isNumeric = column.kind === "numeric", source = isNumeric ? column.values : column.codes;
  const present: number[] = [], values = new Float64Array(source.length);
  for (let row = 0, next = 0; row < source.length; row++) {
    row === gaps[next] ? next++ : present.push(row);
  }
  const known = thinned(present),
    sample = gather(source, known),
    donors = new Int32Array(gaps.length);
  const { centre, spread } = centreAndSpread(sample);
  const unit = spread *
      Math.sign(
        (sample.find((value) => Math.abs(value - centre) > 1e-6 * spread) ?? centre) - centre,
      ) || 1;
  const codes = new Map<number, number>();
  for (const row of present) {
    values[row] = isNumeric
      ? (source[row] - centre) / unit
      : codes.get(source[row]) ?? codes.set(source[row], codes.size).size - 1;
  }
  // Many equal values, such as zeros in expression data, also mark a law that a sum would leave.
  const distinct = new Set(sample).size;
  const isDiscrete = !isNumeric || distinct <= FEW_VALUES ||
    sample.toSorted().some((value, at, sorted) =>
      value === sorted[at + Math.ceil(sorted.length / 10)]
    );
  const finish = (): Column => {
    const result = source.slice();
    gaps.forEach((row, gap) =>
      result[row] = isDiscrete ? source[donors[gap]] : centre + unit * values[row]
    );
    return isNumeric
      ? { ...column, values: result as Float64Array }
      : { ...column, codes: result as Int32Array };
  };
  const key = known.reduce((total, row) => total + (values[row] + 1) * Math.sin(row + 1), 0);
  return { values, levels: codes.size, isDiscrete, gaps, known, donors, key, finish };
}

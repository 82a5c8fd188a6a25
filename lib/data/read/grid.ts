import { InputError } from "../../base/errors.ts";
import { type DecimalMark, parsePlainText } from "./numbers.ts";

/** The cells of a file before anything is known about headers or types. Blank rows are left out. */
export interface Grid {
  readonly rowCount: number;
  /** False if no cell holds a comma, which spares the search for decimal commas. */
  readonly hasCommas: boolean;
  width(row: number): number;
  /** A cell without its quotes and outer spaces. Empty beyond the end of the row. */
  text(row: number, column: number): string;
  /** A cell's value if it is a plain numeral, and NaN otherwise. Much faster than `text`. */
  number(row: number, column: number, mark: DecimalMark): number;
  /** Counted from 1, as an editor shows it. */
  line(row: number, column?: number): number;
  /** What this kind of source calls a line. */
  readonly unit: "line" | "row" | "record";
}

/** A place for a message, such as "line 7". */
export function placeOf(grid: Grid, row: number, column?: number): string {
  return `${grid.unit} ${grid.line(row, column)}`;
}

/** The first `count` cells of a row. */
export function rowTexts(grid: Grid, row: number, count: number = grid.width(row)): string[] {
  return Array.from({ length: count }, (_, column) => grid.text(row, column));
}

/** A grid of values in memory. `lines` gives each row's place, if that is not its index plus one. */
export function gridOfValues(
  rows: readonly ArrayLike<unknown>[],
  unit: Grid["unit"],
  lines?: readonly number[],
): Grid {
  const line = (row: number): number => lines?.[row] ?? row + 1;
  return {
    rowCount: rows.length,
    hasCommas: true,
    unit,
    line,
    width: (row) => rows[row].length,
    number(row, column, mark) {
      const cell = rows[row][column];
      if (typeof cell === "number") return cell;
      return typeof cell === "string" ? parsePlainText(cell, mark) : NaN;
    },
    text(row, column) {
      const cell = rows[row][column] ?? "";
      if (typeof cell !== "object") return Number.isNaN(cell) ? "" : String(cell).trim();
      if (cell instanceof Date) return cell.toJSON()?.replace("T00:00:00.000Z", "") ?? "";
      throw new InputError(
        `Value ${column + 1} of ${unit} ${line(row)} is a list or an object, not a number or text.`,
      );
    },
  };
}

/** A rectangle of the chosen rows. Row `shifted` moves one cell to the right. */
export function cropped(grid: Grid, rows: ArrayLike<number>, width: number, shifted = -1): Grid {
  return {
    rowCount: rows.length,
    hasCommas: grid.hasCommas,
    unit: grid.unit,
    width: () => width,
    line: (row, column) => grid.line(rows[row], column),
    number(row, column, mark) {
      if (rows[row] !== shifted) return grid.number(rows[row], column, mark);
      return column === 0 ? NaN : grid.number(shifted, column - 1, mark);
    },
    text(row, column) {
      if (rows[row] !== shifted) return grid.text(rows[row], column);
      return column === 0 ? "" : grid.text(shifted, column - 1);
    },
  };
}

/** A rectangular grid with rows and columns exchanged. Places still point into the file. */
export function transposed(grid: Grid): Grid {
  return {
    rowCount: grid.width(0),
    hasCommas: grid.hasCommas,
    unit: grid.unit,
    width: () => grid.rowCount,
    line: (_, column = 0) => grid.line(column),
    number: (row, column, mark) => grid.number(column, row, mark),
    text: (row, column) => grid.text(column, row),
  };
}

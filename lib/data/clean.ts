import { range } from "../numeric/arrays.ts";
import { cellOf, Table } from "./table.ts";

/** Options of {@linkcode cleanTable}. */
export interface CleanOptions {
  /** What to do about missing values. Default: `"auto"`. */
  readonly missing?: "auto" | "drop";
  /** Default: 0. */
  readonly seed?: number;
}

/** A table without gaps, whose warnings say what was done, and the input rows that it kept. */
export function cleanTable(
  table: Table,
  _options: CleanOptions = {},
): { table: Table; rows: ArrayLike<number> } {
  const rows = range(table.rowCount)
    .filter((row) => table.columns.every((column) => cellOf(column, row) !== null));
  if (rows.length === table.rowCount) return { table, rows };
  const warning = `${table.rowCount - rows.length} rows with missing values were left out.`;
  return { table: new Table(table.takeRows(rows).columns, [...table.warnings, warning]), rows };
}

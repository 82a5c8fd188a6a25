import { InputError } from "../base/errors.ts";
import { Table } from "./table.ts";

/** Anything that {@linkcode toTable} accepts. */
export type TableLike = Table | readonly (readonly number[])[];

/** Makes a table of data in memory. */
export function toTable(data: TableLike): Table {
  if (data instanceof Table) return data;
  if (!Array.isArray(data) || data.length === 0) throw new InputError("The data hold no rows.");
  return Table.fromColumns(data[0].map((_: number, j: number) => data.map((row) => row[j])));
}

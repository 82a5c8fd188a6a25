import { tableOfValues } from "./read/in_memory.ts";
import type { ReadOptions } from "./read/options.ts";
import { Table } from "./table.ts";

/** One value of a table in memory. `null`, `undefined` and NaN are missing values. */
export type Cell = number | string | boolean | bigint | Date | null | undefined;

/** A mathjs `Matrix`, or anything else that gives its rows. */
export interface MatrixLike {
  /** The rows, as nested arrays. */
  toArray(): unknown;
}

/** Anything that {@linkcode toTable} accepts: a table, rows, records, named columns or a matrix. */
export type TableLike =
  | Table
  | readonly ArrayLike<Cell>[]
  | readonly object[]
  | Readonly<Record<string, ArrayLike<Cell>>>
  | MatrixLike;

/**
 * Makes a table of data in memory. Text is read as it is in a file, so what `@std/csv` parses can
 * be passed as it is. A `Table` is returned unchanged, whatever the options.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * deepStrictEqual(toTable([[1, 2], [3, 4]]).names, ["x0", "x1"]);
 * deepStrictEqual(toTable([["age", "sex"], ["31", "f"]]).toRecords(), [{ age: 31, sex: "f" }]);
 * ```
 */
export function toTable(data: TableLike, options: ReadOptions = {}): Table {
  if (data instanceof Table) return data;
  const isMatrix = typeof Object(data).toArray === "function";
  return tableOfValues(isMatrix ? (data as MatrixLike).toArray() : data, options);
}

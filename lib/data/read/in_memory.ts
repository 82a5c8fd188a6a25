import { InputError, quote } from "../../base/errors.ts";
import { range } from "../../numeric/arrays.ts";
import type { Table } from "../table.ts";
import { tableOfBody, tableOfGrid } from "./assemble.ts";
import { gridOfValues, transposed } from "./grid.ts";
import type { ReadOptions } from "./options.ts";

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !isList(value);
}

function fromRows(rows: readonly unknown[], options: ReadOptions, warnings: string[]): Table {
  const lists = Array.from(rows, (row, index) => {
    if (!isList(row)) {
      throw new InputError(`Row ${index + 1} is not a list of values, as row 1 is.`);
    }
    return row;
  });
  const hasText = Array.from(lists[0]).some((cell) => typeof cell === "string");
  const filled = range(lists.length).filter((row) =>
    !hasText || Array.prototype.some.call(lists[row], (cell) => cell !== "")
  );
  const kept = filled.map((row) => lists[row]), width = kept[0]?.length ?? 0;
  if (width === 0) throw new InputError("The data hold no columns.");
  const ragged = kept.findIndex((row) => row.length !== width);
  if (ragged >= 0) {
    throw new InputError(
      `Row ${filled[ragged] + 1} has ${kept[ragged].length} values, but row ${
        filled[0] + 1
      } has ${width}.`,
    );
  }
  const grid = gridOfValues(kept, "row", filled.map((row) => row + 1));
  if (hasText || options.header) return tableOfGrid(grid, options, warnings);
  return tableOfBody(options.transpose ? transposed(grid) : grid, undefined, {
    decimal: ".",
    ...options,
  }, warnings);
}

function fromNamedRows(
  rows: readonly ArrayLike<unknown>[],
  names: readonly string[],
  options: ReadOptions,
  warnings: string[],
): Table {
  if (names.length === 0) throw new InputError("The data hold no columns.");
  if (!options.transpose) {
    return tableOfBody(gridOfValues(rows, "record"), names, options, warnings);
  }
  return tableOfGrid(
    gridOfValues([names, ...rows], "record", range(rows.length + 1)),
    options,
    warnings,
  );
}

function fromRecords(records: readonly unknown[], options: ReadOptions, warnings: string[]): Table {
  const places = new Map<string, number>();
  const rows = Array.from(records, (record, index) => {
    if (!isRecord(record)) {
      throw new InputError(`Record ${index + 1} is not an object of named values or a list.`);
    }
    const row: unknown[] = [];
    for (const name of Object.keys(record)) {
      const cell = record[name];
      if (typeof cell === "object" && cell !== null && !(cell instanceof Date)) {
        if (options.exclude?.includes(name) || options.columns?.includes(name) === false) {
          places.set(name, places.get(name) ?? places.size);
          continue;
        }
        throw new InputError(
          `Column ${quote(name)} holds a list or an object in record ${
            index + 1
          }. Leave it out with --exclude.`,
        );
      }
      row[places.get(name) ?? places.set(name, places.size).size - 1] = cell;
    }
    return row;
  });
  for (const row of rows) row.length = places.size;
  return fromNamedRows(rows, [...places.keys()].map((name) => name.trim()), options, warnings);
}

/** `{ a: [1, 2] }`, or pandas' default `{ a: { 0: 1, 1: 2 } }`. */
function fromColumns(
  data: Record<string, unknown>,
  options: ReadOptions,
  warnings: string[],
): Table {
  const names = Object.keys(data), first = data[names[0]];
  const keys = isRecord(first) ? Object.keys(first) : undefined;
  const columns = names.map((name) => {
    const column = data[name];
    if (keys && isRecord(column)) return keys.map((key) => column[key]);
    if (isList(column) && isList(first) && column.length === first.length) return column;
    throw new InputError(
      isList(column) && isList(first)
        ? `Column ${quote(name)} has ${column.length} rows, but ${
          quote(names[0])
        } has ${first.length}.`
        : `Expected a list of records, a list of rows or an object of columns, but ${
          quote(name)
        } is not a column.`,
    );
  });
  const rows = range(columns[0]?.length ?? 0).map((row) => columns.map((column) => column[row]));
  return fromNamedRows(rows, names, options, warnings);
}

/** Makes a table of rows, records or columns, as programs and JSON files hold them. */
export function tableOfValues(data: unknown, options: ReadOptions, warnings: string[] = []): Table {
  if (Array.isArray(data)) {
    if (data.length === 0) throw new InputError("The data hold no rows.");
    return isList(data[0])
      ? fromRows(data, options, warnings)
      : fromRecords(data, options, warnings);
  }
  if (!isRecord(data)) {
    throw new InputError(
      `Expected a table, records, rows or a matrix; found ${data === null ? "null" : typeof data}.`,
    );
  }
  const { columns, data: rows } = data;
  if (Array.isArray(columns) && Array.isArray(rows) && isList(rows[0])) {
    return fromRows([columns.map(String), ...rows], { header: true, ...options }, warnings);
  }
  const nested = Object.values(data).filter((value) => Array.isArray(value) && isRecord(value[0]));
  return nested.length === 1
    ? tableOfValues(nested[0], options, warnings)
    : fromColumns(data, options, warnings);
}

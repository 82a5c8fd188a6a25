import { indexOfName, InputError, quote } from "../base/errors.ts";
import type { Table } from "../data/table.ts";

/** The values of the named columns. Categories, gaps and infinities are refused by name. */
export function finiteColumns(
  table: Table,
  names: readonly string[] = table.names,
): Float64Array[] {
  return names.map((name) => {
    const column = table.column(name);
    if (column.kind !== "numeric") {
      throw new InputError(
        `Column ${quote(name)} holds categories; only numbers can be used here.`,
      );
    }
    const row = column.values.findIndex((value) => !Number.isFinite(value));
    if (row < 0) return column.values;
    throw new InputError(
      `Column ${quote(name)} has a missing or infinite value in row ${row + 1}.`,
    );
  });
}

/** {@linkcode finiteColumns} of a table with enough rows for a variance. */
export function completeColumns(table: Table): Float64Array[] {
  if (table.rowCount < 2) throw new InputError(`Need at least 2 rows; found ${table.rowCount}.`);
  return finiteColumns(table);
}

/** {@linkcode finiteColumns} for fitting a model, which also needs a column and some variation in each. */
export function varyingColumns(table: Table): Float64Array[] {
  const columns = finiteColumns(table);
  if (columns.length === 0) throw new InputError("The data hold no columns.");
  const flat = columns.findIndex((values) => values.every((value) => value === values[0]));
  if (flat < 0) return columns;
  throw new InputError(`Column ${quote(table.names[flat])} is constant. Leave it out.`);
}

/** An order of names as column numbers. It must list each of `names` once. */
export function numberedOrder(order: readonly string[], names: readonly string[]): number[] {
  const numbers = order.map((name) => indexOfName("variable", name, names));
  const odd = names.find((_, node) => numbers.filter((other) => other === node).length !== 1);
  if (odd === undefined) return numbers;
  throw new InputError(`The order must list ${quote(odd)} exactly once.`);
}

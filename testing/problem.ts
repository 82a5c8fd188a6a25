import { Control } from "../lib/base/control.ts";
import { numbersOf, type Table } from "../lib/data/table.ts";
import type { Problem } from "../lib/discovery/method.ts";
import { standardise } from "../lib/numeric/arrays.ts";
import { gram } from "../lib/numeric/products.ts";

/** A problem whose variables are numbered as the table's columns, for testing a method's parts. */
export function problemOf(table: Table, overrides: Partial<Problem> = {}): Problem {
  const standardised = table.columns.map((column) => standardise(numbersOf(column))),
    matrix = gram(standardised);
  return {
    table,
    setAside: [],
    size: standardised.length,
    rowCount: table.rowCount,
    standardised,
    correlation: () => matrix,
    observedRows: standardised.map(() => undefined),
    seed: 0,
    threads: 1,
    control: new Control(),
    warn() {},
    ...overrides,
  };
}

import { InputError, quote } from "../../base/errors.ts";
import type { Column, Table } from "../../data/table.ts";
import { range } from "../../numeric/arrays.ts";
import { type SiteSummary, summarise } from "./summary.ts";

/** The rows that a site works with, and what it tells about them. */
export interface SiteRows {
  readonly table: Table;
  readonly summary: SiteSummary;
}

function isMissing(column: Column, row: number): boolean {
  return column.kind === "numeric" ? Number.isNaN(column.values[row]) : column.codes[row] < 0;
}

/**
 * Keeps a site's complete rows. The cleaning of a single table will not do: a column that is
 * constant or sparse here may be sound elsewhere, and each site would fill gaps in its own way.
 */
export function prepareRows(name: string, given: Table, minRows: number): SiteRows {
  for (const column of given.columns) {
    const row = column.kind === "numeric"
      ? column.values.findIndex((value) => Math.abs(value) === Infinity)
      : -1;
    if (row < 0) continue;
    throw new InputError(
      `At site ${quote(name)}, column ${quote(column.name)} is infinite in row ${row + 1}.`,
    );
  }
  const all = range(given.rowCount);
  const complete = all.filter((row) => !given.columns.some((column) => isMissing(column, row)));
  if (complete.length < minRows) {
    const gaps = given.columns.map((column) => all.filter((row) => isMissing(column, row)).length);
    const most = Math.max(0, ...gaps);
    throw new InputError(
      `Site ${quote(name)} has ${complete.length} complete rows and needs at least ${minRows}.${
        most > 0 ? ` Column ${quote(given.names[gaps.indexOf(most)])} is missing in ${most}.` : ""
      }`,
    );
  }
  const table = complete.length < all.length ? given.takeRows(complete) : given;
  return { table, summary: summarise(name, table, all.length - complete.length) };
}

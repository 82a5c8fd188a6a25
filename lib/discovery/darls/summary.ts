import type { Column, Table } from "../../data/table.ts";
import { centreAndSpread } from "../../numeric/arrays.ts";

/** What a site tells about a column of numbers. */
export interface NumericSummary {
  readonly kind: "numeric";
  readonly name: string;
  readonly mean: number;
  readonly spread: number;
  /** The narrowest of these that holds every value: 0 and 1; 0, 1, 2, ...; any number. */
  readonly support: "binary" | "counts" | "real";
}

/** What a site tells about a column of categories: those that occur, and how often. */
export interface CategoricalSummary {
  readonly kind: "categorical";
  readonly name: string;
  readonly labels: readonly string[];
  readonly counts: readonly number[];
}

export type ColumnSummary = NumericSummary | CategoricalSummary;

/** All that a site tells about its table before any model is fitted. */
export interface SiteSummary {
  readonly name: string;
  /** Those that it uses. */
  readonly rows: number;
  /** Those that it left out for their gaps. */
  readonly incompleteRows: number;
  readonly columns: readonly ColumnSummary[];
}

/** Orders text by its code units, which no locale changes. */
export function byText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

function summariseColumn(column: Column): ColumnSummary {
  const { name } = column;
  if (column.kind === "numeric") {
    const { values } = column;
    // Rounding would give a constant column a spread.
    const { centre, spread } = values.every((value) => value === values[0])
      ? { centre: values[0], spread: 0 }
      : centreAndSpread(values);
    const isCounts = values.every((value) => Number.isInteger(value) && value >= 0);
    const support = !isCounts ? "real" : values.every((value) => value <= 1) ? "binary" : "counts";
    return { kind: "numeric", name, mean: centre + 0, spread, support };
  }
  const counts = column.labels.map(() => 0);
  for (const code of column.codes) counts[code]++;
  // Sorted, because the order in which labels first appear would tell of the first rows.
  const present = [...counts.keys()].filter((code) => counts[code] > 0)
    .sort((a, b) => byText(column.labels[a], column.labels[b]));
  const labels = present.map((code) => column.labels[code]);
  return { kind: "categorical", name, labels, counts: present.map((code) => counts[code]) };
}

/** Summarises a table without gaps. */
export function summarise(name: string, table: Table, incompleteRows = 0): SiteSummary {
  return {
    name,
    rows: table.rowCount,
    incompleteRows,
    columns: table.columns.map(summariseColumn),
  };
}

/** One site's account of a column. */
export type Report<Summary> = Summary & { readonly site: string; readonly rows: number };

/** All sites' accounts of one column, by the kind that they give it. */
export interface Reports {
  readonly numeric: Report<NumericSummary>[];
  readonly categorical: Report<CategoricalSummary>[];
}

/** Regroups the sites' summaries by column name. */
export function reportsByColumn(sites: readonly SiteSummary[]): Map<string, Reports> {
  const byName = new Map<string, Reports>();
  for (const { name: site, rows, columns } of sites) {
    for (const column of columns) {
      const reports = byName.get(column.name) ?? { numeric: [], categorical: [] };
      byName.set(column.name, reports);
      if (column.kind === "numeric") reports.numeric.push({ ...column, site, rows });
      else reports.categorical.push({ ...column, site, rows });
    }
  }
  return byName;
}

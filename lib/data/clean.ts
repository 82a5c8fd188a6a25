import { indexOfName, InputError, listNames, quote } from "../base/errors.ts";
import { Random } from "../numeric/random.ts";
import { impute } from "./impute/chained.ts";
import { withoutNonVariables } from "./non_variables.ts";
import { type Column, Table } from "./table.ts";

/** Options of {@linkcode cleanTable}. */
export interface CleanOptions {
  /**
   * `"drop"` leaves out the rows with a missing value and `"impute"` fills their gaps. `"auto"` drops
   * them if they are at most a tenth of the rows. Default: `"auto"`.
   */
  readonly missing?: "auto" | "drop" | "impute";
  /** Default: 0. */
  readonly seed?: number;
}

/** A table that is fit to learn from. */
export interface Cleaned {
  /** It has no gaps, and its warnings say what was done. */
  readonly table: Table;
  /** The rows of the input that it kept. */
  readonly rows: ArrayLike<number>;
}

const DROPPABLE_SHARE = 0.1;
/** A column with more gaps than this would be mostly made up. */
const MAX_FILLED_SHARE = 0.7;

/** The rows in which a column is missing. */
function gapsOf(column: Column): number[] {
  const gaps: number[] = [];
  if (column.kind === "numeric") {
    const { values } = column;
    for (let row = 0; row < values.length; row++) if (Number.isNaN(values[row])) gaps.push(row);
  } else column.codes.forEach((code, row) => code < 0 && gaps.push(row));
  return gaps;
}

/** Refuses a table that holds an infinite value, naming its column and row. */
export function refuseInfinities({ columns }: Table): void {
  for (const column of columns) {
    if (column.kind !== "numeric") continue;
    const row = Math.max(column.values.indexOf(Infinity), column.values.indexOf(-Infinity));
    if (row < 0) continue;
    throw new InputError(
      `Column ${quote(column.name)} has ${column.values[row]} in row ${
        row + 1
      }. Mend it, or mark it as missing.`,
    );
  }
}

/** Forgets the categories that only the dropped rows had. */
function withUsedLabels(column: Column): Column {
  if (column.kind === "numeric") return column;
  const used = [...new Set(column.codes)].filter((code) => code >= 0).sort((a, b) => a - b);
  const places = new Map(used.map((code, place) => [code, place]));
  return {
    ...column,
    labels: used.map((code) => column.labels[code]),
    codes: column.codes.map((code) => places.get(code) ?? -1),
  };
}

function withoutSparseColumns(table: Table): Table {
  const warnings = [...table.warnings];
  const kept = table.columns.filter((column) => {
    const gaps = gapsOf(column).length;
    if (gaps <= MAX_FILLED_SHARE * table.rowCount) return true;
    warnings.push(
      `Column ${
        quote(column.name)
      } is missing in ${gaps} of ${table.rowCount} rows, so it is set aside. To keep it and lose those rows, use --missing drop.`,
    );
    return false;
  });
  return new Table(kept, warnings);
}

/**
 * Prepares a table as `discover` does: sets aside identifiers, dates and empty columns, refuses
 * infinities, and drops or fills rows with missing values. A clean table is returned as it is.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { toTable } from "@permuta/permuta";
 *
 * const visits = toTable([{ day: "2024-05-01", dose: 2 }, { day: "2024-05-02", dose: null }]);
 * deepStrictEqual(cleanTable(visits, { missing: "drop" }).table.toRecords(), [{ dose: 2 }]);
 * ```
 */
export function cleanTable(given: Table, { missing = "auto", seed }: CleanOptions = {}): Cleaned {
  indexOfName("treatment of missing values", missing, ["auto", "drop", "impute"]);
  refuseInfinities(given);
  const hasGaps = new Set(given.columns.filter((column) => gapsOf(column).length > 0));
  let table = withoutNonVariables(given);
  if (hasGaps.size > 0 && missing !== "drop") table = withoutSparseColumns(table);
  const gappy = table.columns.filter((column) => hasGaps.has(column)), { rowCount } = table;
  const all = new Int32Array(rowCount).map((_, row) => row);
  if (gappy.length === 0) return { table, rows: all };

  const gapsInRow = new Int32Array(rowCount);
  for (const column of gappy) for (const row of gapsOf(column)) gapsInRow[row]++;
  const complete = all.filter((row) => gapsInRow[row] === 0), affected = rowCount - complete.length;
  const found = `${affected} of ${rowCount} rows ${
    affected === 1 ? "has" : "have"
  } missing values (in ${listNames(gappy.map(({ name }) => name), 5)})`;
  const usable = all.filter((row) => gapsInRow[row] < table.columns.length);
  const drops = missing === "drop" || usable.length === complete.length ||
    (missing === "auto" && usable.length - complete.length <= DROPPABLE_SHARE * usable.length);
  const rows = drops ? complete : usable,
    columns = table.takeRows(rows).columns.map(withUsedLabels);
  if (drops) {
    return {
      table: new Table(columns, [
        ...table.warnings,
        `${found} and ${affected === 1 ? "was" : "were"} left out.`,
      ]),
      rows,
    };
  }
  const gaps = columns.map(gapsOf), count = gaps.reduce((total, { length }) => total + length, 0);
  const empty = rows.length < rowCount
    ? `; rows without any value (${rowCount - rows.length}) were left out`
    : "";
  const warning =
    `${found}. The gaps (${count}) were filled with values drawn to fit the rest of each row${empty}. To leave all those rows out, use --missing drop.`;
  return {
    table: new Table(impute(columns, gaps, new Random(seed, "impute")), [
      ...table.warnings,
      warning,
    ]),
    rows,
  };
}

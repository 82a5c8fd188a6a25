import { displayable } from "../base/display.ts";
import { indexOfName, InputError, quote } from "../base/errors.ts";

/** A column of numbers. NaN marks a missing value. */
export interface NumericColumn {
  /** Tells the two kinds of column apart. */
  readonly kind: "numeric";
  /** The variable's name. */
  readonly name: string;
  /** One value per row. */
  readonly values: Float64Array;
  /** True keeps the column as a variable even if it looks like an identifier or a date. */
  readonly pinned?: boolean;
}

/** A column of categories. */
export interface CategoricalColumn {
  /** Tells the two kinds of column apart. */
  readonly kind: "categorical";
  /** The variable's name. */
  readonly name: string;
  /** One index into `labels` per row. -1 marks a missing value. */
  readonly codes: Int32Array;
  /** The categories as the user wrote them. */
  readonly labels: readonly string[];
}

/** A named column of a {@linkcode Table}. */
export type Column = NumericColumn | CategoricalColumn;

function lengthOf(column: Column): number {
  return column.kind === "numeric" ? column.values.length : column.codes.length;
}

/** Named columns of equal length. Operations return new tables and may share columns. */
export class Table {
  /** The columns, from left to right. */
  readonly columns: readonly Column[];
  /** The column names, which are all different. */
  readonly names: readonly string[];
  /** The number of rows. */
  readonly rowCount: number;
  /** What the reader noticed and did while making this table. Results repeat these. */
  readonly warnings: readonly string[];

  /** Wraps the columns without copying them. */
  constructor(columns: readonly Column[], warnings: readonly string[] = []) {
    this.columns = columns;
    this.names = columns.map(({ name }) => name);
    this.rowCount = columns.length > 0 ? lengthOf(columns[0]) : 0;
    this.warnings = warnings;
    const seen = new Set<string>();
    for (const column of columns) {
      if (seen.has(column.name)) {
        throw new InputError(`Two columns are named ${quote(column.name)}. Rename one of them.`);
      }
      seen.add(column.name);
      if (lengthOf(column) !== this.rowCount) {
        throw new InputError(
          `Column ${quote(column.name)} has ${lengthOf(column)} rows, but ${
            quote(this.names[0])
          } has ${this.rowCount}.`,
        );
      }
    }
    displayable("table", this);
  }

  /** A table of numeric columns, named `x0`, `x1`, ... unless names are given. */
  static fromColumns(columns: readonly ArrayLike<number>[], names?: readonly string[]): Table {
    if (names && names.length !== columns.length) {
      throw new InputError(`Found ${names.length} names for ${columns.length} columns.`);
    }
    return new Table(columns.map((values, index) => ({
      kind: "numeric",
      name: names?.[index] ?? `x${index}`,
      values: values instanceof Float64Array ? values : new Float64Array(values),
    })));
  }

  /** The column with this name. */
  column(name: string): Column {
    return this.columns[indexOfName("column", name, this.names)];
  }

  /** The named columns, in the order given. */
  select(names: readonly string[]): Table {
    return new Table(names.map((name) => this.column(name)), this.warnings);
  }

  /** All but the named columns. */
  exclude(names: readonly string[]): Table {
    const dropped = new Set(names.map((name) => this.column(name)));
    return new Table(this.columns.filter((column) => !dropped.has(column)), this.warnings);
  }

  /** The rows with these indices, in the order given. An index may repeat. */
  takeRows(rows: ArrayLike<number>): Table {
    for (let i = 0; i < rows.length; i++) {
      if (!(Number.isInteger(rows[i]) && rows[i] >= 0 && rows[i] < this.rowCount)) {
        throw new InputError(`Cannot take row ${rows[i]}: rows are 0 to ${this.rowCount - 1}.`);
      }
    }
    const pick = <T extends Float64Array | Int32Array>(source: T, target: T): T => {
      for (let i = 0; i < rows.length; i++) target[i] = source[rows[i]];
      return target;
    };
    const columns = this.columns.map((column): Column =>
      column.kind === "numeric"
        ? { ...column, values: pick(column.values, new Float64Array(rows.length)) }
        : { ...column, codes: pick(column.codes, new Int32Array(rows.length)) }
    );
    return new Table(columns, this.warnings);
  }

  /** One object per row, with `null` for a missing value. */
  toRecords(): Record<string, number | string | null>[] {
    return Array.from(
      { length: this.rowCount },
      (_, row) =>
        Object.fromEntries(this.columns.map((column) => [column.name, cellOf(column, row)])),
    );
  }

  /** The records, so that `JSON.stringify` keeps the data. */
  toJSON(): Record<string, number | string | null>[] {
    return this.toRecords();
  }
}

/** The value in one row of a column, or `null` if it is missing. */
export function cellOf(column: Column, row: number): number | string | null {
  if (column.kind === "categorical") return column.labels[column.codes[row]] ?? null;
  return Number.isNaN(column.values[row]) ? null : column.values[row];
}

/** A column as numbers: its values, or its category codes. */
export function numbersOf(column: Column): Float64Array {
  return column.kind === "numeric" ? column.values : new Float64Array(column.codes);
}

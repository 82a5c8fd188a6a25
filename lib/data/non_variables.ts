import { quote } from "../base/errors.ts";
import { type CategoricalColumn, type Column, type NumericColumn, Table } from "./table.ts";

const MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\\.?";
const CLOCK = String.raw`\d{1,2}:\d\d(:\d\d([.,]\d+)?)?\s*([ap]m|z|utc|gmt|[+-]\d\d:?\d\d)?`;
const DAYS = [
  String.raw`\d{4}([-/.]\d{1,2}){2}`,
  String.raw`(\d{1,2}[-/.]){2}(\d\d){1,2}`,
  String.raw`(19|20)\d\d([-/]\d\d|[- :]?[qmw]\d{1,2})`,
  String.raw`(q[1-4][- ]?|\d\d?/)(19|20)\d\d`,
  String.raw`(\d{1,2}\.?[- ]?)?${MONTH}[- ]?(\d{1,2}, ?)?(\d\d){1,2}`,
  String.raw`\d{4}年\d{1,2}月(\d{1,2}日)?`,
];
const DATE = new RegExp(`^((${DAYS.join("|")})([t ]${CLOCK})?|${CLOCK})$`, "i");

const ID_NAME = /(^|[\W_])(id|Id|ID|uuid|UUID|[iI]dentifier)$|[a-z]I[dD]$|^(id|Id|ID)[\W_]/;
/** These name an identifier only if no value repeats. */
const ROW_NAME =
  /^(#|no\.?|nr\.?|index|idx|row|obs|case|record|sample|subject|patient|participant)$/i;
const DATE_NAME = /(^|[\W_])(date|datetime|timestamp)($|[\W_])/i;
const YEAR_NAME = /^(year|yr)$/i;
const PERIOD_NAME = /^(quarter|qtr|month|week|day)$/i;
/** An unnamed run 1, 2, 3, ... shorter than this may well be a dose. */
const MIN_COUNTER_ROWS = 20;
const FEW_LEVELS = 10;

function areWhole(values: Float64Array, min = -Infinity, max = Infinity): boolean {
  return values.every((value) =>
    Number.isNaN(value) || (Number.isInteger(value) && value >= min && value <= max)
  );
}

function isYear(column: Column): boolean {
  return column.kind === "numeric" && !column.pinned && YEAR_NAME.test(column.name) &&
    areWhole(column.values, 1500, 2200);
}

function kindOfNumbers(column: NumericColumn, hasYear: boolean): string | undefined {
  const { name, values, pinned } = column;
  if (pinned) return undefined;
  if (
    isYear(column) || (hasYear && PERIOD_NAME.test(name) && areWhole(values, 1, 53)) ||
    (DATE_NAME.test(name) && values.every((value) => !(value < 10_000)))
  ) return "holds dates";
  if (
    values.length >= MIN_COUNTER_ROWS && Number.isInteger(values[0]) &&
    values.every((value, row) => value - values[0] === row)
  ) {
    return "counts the rows";
  }
  if (!(ID_NAME.test(name) || ROW_NAME.test(name)) || !areWhole(values)) return undefined;
  const distinct = new Set(values).size;
  return distinct === values.length || (ID_NAME.test(name) && distinct > FEW_LEVELS)
    ? "holds identifiers"
    : undefined;
}

function kindOfLabels({ name, codes, labels }: CategoricalColumn): string | undefined {
  const sample = labels.filter((_, index) => index % Math.ceil(labels.length / 50) === 0);
  if (sample.filter((label) => DATE.test(label)).length > 0.8 * sample.length) return "holds dates";
  const isUsed = new Uint8Array(labels.length);
  let present = 0, distinct = 0;
  for (const code of codes) {
    if (code < 0) continue;
    present++;
    distinct += 1 - isUsed[code];
    isUsed[code] = 1;
  }
  const isMany = distinct > FEW_LEVELS && (distinct > present / 2 || ID_NAME.test(name));
  return isMany || (distinct === present && present > 3)
    ? "holds identifiers or free text"
    : undefined;
}

/** Sets aside the columns that are no variables: identifiers, dates and empty ones. Warnings name each. */
export function withoutNonVariables(table: Table): Table {
  const hasYear = table.columns.some(isYear), warnings = [...table.warnings];
  const kept = table.columns.filter((column) => {
    const isNumeric = column.kind === "numeric";
    const isEmpty = table.rowCount > 0 &&
      (isNumeric ? column.values.every(Number.isNaN) : column.codes.every((code) => code < 0));
    const kind = isEmpty
      ? "has no values"
      : isNumeric
      ? kindOfNumbers(column, hasYear)
      : kindOfLabels(column);
    if (kind === undefined) return true;
    const hint = isNumeric && !isEmpty ? " To keep it, list it in --columns." : "";
    warnings.push(`Column ${quote(column.name)} ${kind}, so it is set aside.${hint}`);
    return false;
  });
  return kept.length === table.columns.length ? table : new Table(kept, warnings);
}

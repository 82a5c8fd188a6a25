import { indexOfName, InputError, listNames, quote } from "../../base/errors.ts";
import { range } from "../../numeric/arrays.ts";
import { unguard } from "../csv_field.ts";
import { Table } from "../table.ts";
import { type Field, readColumns } from "./columns.ts";
import { cropped, type Grid, rowTexts, transposed } from "./grid.ts";
import { findHeader } from "./header.ts";
import { checkShape } from "./limits.ts";
import { isNumeral } from "./numbers.ts";
import type { ReadOptions, Warn } from "./options.ts";
import { findRectangle } from "./rectangle.ts";

const INDEX_NAME = /^(|Unnamed: 0(\.\d+)?|row\.?names?|\.\.\.1)$/;

/** The first cells of a column. */
function sampleOf(grid: Grid, column: number): string[] {
  return range(Math.min(grid.rowCount, 500)).map((row) => grid.text(row, column));
}

function isBlank(grid: Grid, column: number): boolean {
  for (let row = 0; row < grid.rowCount; row++) if (grid.text(row, column) !== "") return false;
  return true;
}

/** The columns that hold variables: not an R or pandas index, and not a spacer without a name. */
function variableColumns(
  body: Grid,
  names: readonly string[],
  options: ReadOptions,
  warn: Warn,
): number[] {
  let kept = range(names.length).filter((column) => names[column] !== "" || !isBlank(body, column));
  while (kept.length > 1 && !options.columns?.includes(names[kept[0]])) {
    const cells = sampleOf(body, kept[0]), areWords = !cells.some(isNumeral);
    const isIndex = INDEX_NAME.test(names[kept[0]]) &&
      !cells.some((cell) => /^-?\d*[.,]\d*[1-9]\d*$/.test(cell));
    const areSampleNames = options.transpose && kept[0] === 0 &&
      (areWords || cells.every((cell, row) => cell === String(Number(cells[0]) + row))) &&
      new Set(cells).size === cells.length;
    if (!isIndex && !areSampleNames) break;
    if (!options.transpose) {
      const hint = areWords && names.length > 30
        ? " If these are the variables, use --transpose."
        : "";
      warn(
        `Column ${kept[0] + 1} holds row labels (${
          listNames(cells.slice(0, 2))
        }, ...) and is set aside.${hint}`,
      );
    }
    kept = kept.slice(1);
  }
  return kept;
}

function chooseFields(
  all: readonly Omit<Field, "isCategorical">[],
  aside: readonly string[],
  options: ReadOptions,
): Field[] {
  const names = all.map(({ name }) => name);
  const checked = (wanted: readonly string[], known: readonly string[]): string[] =>
    wanted.map((name) => known[indexOfName("column", String(name).normalize(), known)]);
  const excluded = new Set(checked(options.exclude ?? [], [...names, ...aside]));
  const { categorical = false, columns } = options;
  const categories = new Set(
    typeof categorical === "boolean" ? (categorical ? names : []) : checked(categorical, names),
  );
  const byName = Map.groupBy(all, ({ name }) => name);
  const chosen = [...new Set(columns ? checked(columns, names) : names)].filter((name) =>
    !excluded.has(name)
  );
  if (chosen.length === 0) throw new InputError("No columns are left to read.");
  return chosen.map((name) => {
    const [field, twin] = byName.get(name)!;
    if (!twin) return { ...field, isCategorical: categories.has(name) };
    throw new InputError(
      `Columns ${field.index + 1} and ${twin.index + 1} are both named ${
        quote(name)
      }. Rename one, leave both out with --exclude, or use --no-header if these are values.`,
    );
  });
}

/** Makes a table of a grid of values and the names of its columns, if it has any. */
export function tableOfBody(
  body: Grid,
  header: readonly string[] | undefined,
  options: ReadOptions,
  warnings: string[] = [],
): Table {
  if (body.rowCount === 0) throw new InputError("It has column names but no rows of values.");
  checkShape(body.rowCount, body.width(0));
  const warn: Warn = (message) => void warnings.push(message);
  const given = header?.map((name) => unguard(name).normalize()) ??
    range(body.width(0)).map((index) => `x${index}`);
  const kept = variableColumns(body, given, options, warn), taken = new Set(given);
  const named = kept.map((index) => {
    let name = given[index];
    if (name !== "") return { index, name };
    for (name = `x${index}`; taken.has(name);) name += "_";
    warn(`Column ${index + 1} has no name, so it is called ${quote(name)}.`);
    return { index, name };
  });
  const fields = chooseFields(named, given.slice(0, kept[0]).filter(Boolean), options);
  const columns = readColumns(body, fields, options, warn)
    .map((column) =>
      options.columns && column.kind === "numeric" ? { ...column, pinned: true } : column
    );
  return new Table(columns, warnings);
}

/** Makes a table of all the cells of a file or sheet, finding where it starts and what names it has. */
export function tableOfGrid(cells: Grid, options: ReadOptions, warnings: string[] = []): Table {
  const warn: Warn = (message) => void warnings.push(message);
  const { grid: rectangle, doubt } = findRectangle(cells, options, warn);
  const grid = options.transpose ? transposed(rectangle) : rectangle, width = grid.width(0);
  checkShape(grid.rowCount, width);
  const { row, firstValue } = findHeader(grid, options, warn);
  if (row === undefined && options.header === undefined) {
    if (doubt) throw doubt;
    warn(
      `Found no header, so the columns are named x0 to x${
        width - 1
      }. If the first row holds names, use --header.`,
    );
  }
  const rows = new Uint32Array(grid.rowCount - firstValue).map((_, index) => firstValue + index);
  const names = row === undefined ? undefined : rowTexts(grid, row);
  if (names) names[0] = names[0].replace(/^# (?!of )/, "");
  return tableOfBody(cropped(grid, rows, width), names, options, warnings);
}

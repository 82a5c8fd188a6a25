import { InputError, quote } from "../../base/errors.ts";
import { range } from "../../numeric/arrays.ts";
import { cropped, type Grid, placeOf, rowTexts } from "./grid.ts";
import { isNumeral } from "./numbers.ts";
import type { ReadOptions, Warn } from "./options.ts";

const SAMPLE_ROWS = 500;

/** Whether a row starts as a comment or a Markdown code fence does. */
export function isComment(grid: Grid, row: number): boolean {
  return /^(#(?!N\/A|[A-Z/0]+[!?])|%|\/\/|```)/.test(grid.text(row, 0));
}

/** The most frequent width above 1 among these rows; of two, the one that came first. */
export function usualWidth(grid: Grid, rows: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const row of rows) counts.set(grid.width(row), (counts.get(grid.width(row)) ?? 0) + 1);
  counts.delete(1);
  return [...counts].reduce((best, next) => next[1] > best[1] ? next : best, [1, 0])[0];
}

/** Says that a row is no part of the table. */
export function warnSkipped(grid: Grid, rows: readonly number[], why: string, warn: Warn): void {
  if (rows.length === 0) return;
  const text = rowTexts(grid, rows[0], Math.min(12, grid.width(rows[0]))).filter(Boolean).join(" ");
  const more = rows.length > 1 ? ` and ${rows.length - 1} more` : "";
  warn(`Skipped ${placeOf(grid, rows[0])} (${quote(text)})${more} ${why}.`);
}

function raggedError(grid: Grid, row: number, width: number, hint = ""): InputError {
  const found = grid.width(row);
  return new InputError(
    `Found ${found} field${found === 1 ? "" : "s"} on ${
      placeOf(grid, row)
    }, but the table has ${width} columns. ${
      hint || "Mend that line, or name the separator with --delimiter."
    }`,
  );
}

function tableWidth(grid: Grid): number {
  let start = 0;
  while (start < grid.rowCount - SAMPLE_ROWS && isComment(grid, start)) start++;
  const all = range(Math.min(grid.rowCount, SAMPLE_ROWS)).map((row) => start + row);
  const plain = all.filter((row) => !isComment(grid, row));
  const rows = plain.length > 0 ? plain : all;
  let width = usualWidth(grid, rows);
  if (width > 1 && rows.filter((row) => grid.width(row) > 1).length === 1 && rows.length > 2) {
    if (grid.width(rows.at(-1)!) === 1 && isNumeral(grid.text(rows.at(-1)!, 0))) return 1;
  }
  const isEmpty = (column: number): boolean => {
    for (let row = 0; row < grid.rowCount; row++) if (grid.text(row, column) !== "") return false;
    return true;
  };
  while (width > 1 && isEmpty(width - 1)) width--;
  return width;
}

/** Whether the first cells from row `from` on could be row names: all different, none a fraction. */
function startsWithRowNames(grid: Grid, from: number): boolean {
  const cells = range(Math.min(SAMPLE_ROWS, grid.rowCount - from))
    .map((row) => grid.text(from + row, 0));
  return new Set(cells).size === cells.length && !cells.some((cell) => /^-?\d*[.,]\d*$/.test(cell));
}

/** The table's rows, and the last line above them if that might be a header of the wrong width. */
export interface Rectangle {
  readonly grid: Grid;
  readonly doubt?: InputError;
}

/** Cuts titles, comments and footnotes away, and refuses any other row of the wrong width. */
export function findRectangle(grid: Grid, options: ReadOptions, warn: Warn): Rectangle {
  if (grid.rowCount === 0) throw new InputError("It is empty.");
  const width = tableWidth(grid);
  const fits = (row: number): boolean =>
    grid.width(row) === width ||
    (grid.width(row) > width && rowTexts(grid, row).slice(width).every((cell) => cell === ""));
  const filled = (row: number): string[] => rowTexts(grid, row).filter(Boolean);
  const isProse = (row: number): boolean => {
    const cells = filled(row);
    return cells.length === 1 && width > 1 && grid.text(row, 0) !== "" && !isNumeral(cells[0]);
  };
  const isFence = (row: number): boolean => grid.text(row, 0).startsWith("```");

  const isLabel = (row: number): boolean =>
    range(Math.min(SAMPLE_ROWS, grid.rowCount)).some((other) =>
      !isProse(other) && grid.text(other, 0) === grid.text(row, 0)
    );

  let first = 0;
  const isAbove = (row: number): boolean =>
    !fits(row) || isFence(row) ||
    (width > 2 && isProse(row) && options.header !== false && !isLabel(row));
  while (first < grid.rowCount - 1 && isAbove(first)) first++;
  let above = range(first).filter((row) => !isComment(grid, row)), shifted = -1, doubt;
  const last = first - 1, cells = first > 0 ? filled(last) : [];
  const isShortHeader = cells.length === width - 1 && grid.width(last) === width - 1;
  const isNumpyHeader = cells[0] === "#" && cells.length === width + 1;
  if (isNumpyHeader) return withoutHashCell(grid, last, options, warn);
  if (above.at(-1) === last && cells.length > 1) {
    const isWordy = (row: number): boolean => !filled(row).some(isNumeral);
    // R writes no name above its row names.
    if (
      isShortHeader && startsWithRowNames(grid, first) &&
      !(isWordy(first) && !isWordy(first + 1 < grid.rowCount ? first + 1 : first))
    ) {
      shifted = --first;
      above = above.slice(0, -1);
    } else {
      doubt = raggedError(
        grid,
        last,
        width,
        `Mend it, or pass over it with --skip ${grid.line(last)}.`,
      );
    }
  }
  warnSkipped(grid, above, "above the table", warn);

  let end = grid.rowCount;
  const isBelow = (row: number): boolean =>
    isFence(row) || (isComment(grid, row) && !fits(row)) ||
    (isProse(row) && /[\s:]/.test(grid.text(row, 0)) &&
      (!fits(row) || grid.line(row) > grid.line(row - 1) + 1)) ||
    (row === grid.rowCount - 1 && /^(grand )?totals?:?$/i.test(grid.text(row, 0)) &&
      !options.transpose && startsWithRowNames(grid, first));
  while (end > first + 1 && isBelow(end - 1)) end--;
  const below = range(grid.rowCount - end).map((row) => end + row);
  warnSkipped(grid, below.filter((row) => !isComment(grid, row)), "below the table", warn);

  const rows = new Uint32Array(end - first);
  let count = 0;
  for (let row = first; row < end; row++) {
    if (row === shifted || fits(row)) rows[count++] = row;
    else if (!isComment(grid, row) || grid.text(row, 0).match(/^#\w/)) {
      throw raggedError(grid, row, width);
    }
  }
  return { grid: cropped(grid, rows.subarray(0, count), width, shifted), doubt };
}

/** NumPy writes `# a b c` above columns that spaces separate, which makes `#` a cell of its own. */
function withoutHashCell(grid: Grid, header: number, options: ReadOptions, warn: Warn): Rectangle {
  const text = (row: number, column: number): string => {
    if (row !== header) return grid.text(row, column);
    return column === 0 ? `# ${grid.text(row, 1)}` : grid.text(row, column + 1);
  };
  const { rowCount, hasCommas, unit } = grid;
  return findRectangle(
    {
      rowCount,
      hasCommas,
      unit,
      text,
      line: (row) => grid.line(row),
      width: (row) => grid.width(row) - Number(row === header),
      number: (row, column, mark) => row === header ? NaN : grid.number(row, column, mark),
    },
    options,
    warn,
  );
}

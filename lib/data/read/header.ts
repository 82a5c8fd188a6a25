import { range } from "../../numeric/arrays.ts";
import { type Grid, placeOf, rowTexts } from "./grid.ts";
import { MissingWords } from "./missing_words.ts";
import { isNumeral } from "./numbers.ts";
import type { ReadOptions, Warn } from "./options.ts";
import { isComment, warnSkipped } from "./rectangle.ts";

/** Which row names the columns, if any, and where the values start. */
export interface Header {
  readonly row?: number;
  readonly firstValue: number;
}

const SAMPLE_ROWS = 100;
const SAMPLE_COLUMNS = 60;
const MAX_HEAD_ROWS = 30;
const UNIT = /^[[(]|[%/°]|^([kcmµμn]?[gmlLsV]|min|days|years|units?)$/;

/** The top left corner of a table, with what its cells look like. */
class Corner {
  readonly cells: string[][];
  readonly numericColumns: number[];
  readonly #missing: MissingWords;

  constructor(grid: Grid, options: ReadOptions) {
    const width = Math.min(grid.width(0), SAMPLE_COLUMNS);
    this.#missing = new MissingWords(options);
    this.cells = range(Math.min(grid.rowCount, SAMPLE_ROWS)).map((row) =>
      rowTexts(grid, row, width)
    );
    const lower = this.cells.slice(Math.min(MAX_HEAD_ROWS, this.cells.length >> 1));
    this.numericColumns = range(width).filter((column) => {
      const { numbers, words } = this.#count(lower.map((cells) => cells[column]));
      return numbers > 0 && numbers >= words;
    });
  }

  #count(cells: readonly string[]): { numbers: number; words: number } {
    const present = cells.filter((cell) => !this.#missing.amongNumbers(cell));
    const numbers = present.filter(isNumeral).length;
    return { numbers, words: present.length - numbers };
  }

  /** What a row holds where the rows below hold numbers. */
  tally(row: number): { numbers: number; words: number } {
    return this.#count(this.numericColumns.map((column) => this.cells[row][column]));
  }

  isWordy(row: number): boolean {
    const { numbers, words } = this.tally(row);
    return words > numbers;
  }

  filled(row: number): string[] {
    return this.cells[row].filter(Boolean);
  }

  isDistinct(row: number): boolean {
    return new Set(this.filled(row)).size === this.filled(row).length;
  }

  /** The number of words in a row that come again in their columns, as labels do and names do not. */
  recurring(row: number): number {
    return this.cells[row].filter((cell, column) =>
      cell !== "" && !this.numericColumns.includes(column) &&
      this.cells.some((other, at) => at > row && other[column] === cell)
    ).length;
  }

  /** Whether whole numbers serve as names: pandas' `0,1,2`, or years above measurements. */
  isNumberedHeader(row: number): boolean {
    const cells = this.cells[row], below = this.cells.slice(row + 1);
    const numbered = range(cells.length).filter((column) => isNumeral(cells[column]));
    if (below.length < 3 || numbered.length < 2 || !this.isDistinct(row)) return false;
    if (!numbered.every((column) => /^\d+$/.test(cells[column]))) return false;
    const counts = numbered.every((column, i) => +cells[column] === +cells[numbered[0]] + i);
    const hasCorner = cells[0] === "" && below.every(([first]) => first !== "") &&
      new Set(below.map(([first]) => first)).size === below.length;
    if (hasCorner && (counts || !below.some(([first]) => isNumeral(first)))) return true;
    const isFractional = (column: number): boolean =>
      below.filter((other) => /[.,]\d/.test(other[column])).length > 0.9 * below.length;
    const isSpelt = !isNumeral(cells[0]) && cells[0] !== "" && this.recurring(row) === 0;
    if (counts && numbered.length > 3 && numbered.length >= cells.length - 1) {
      const [start] = numbered, values = below.map((other) => Number(other[numbered.at(-1)!]));
      const last = Number(cells[numbered.at(-1)!]);
      if (Number(cells[start]) <= 1 && values.every((value) => value < last - 1)) return true;
    }
    return numbered.every(isFractional) && (counts || isSpelt);
  }
}

/** Export details may be as wide as the table; a blank line then parts them from the header. */
function afterDetails(grid: Grid, corner: Corner): number {
  for (let row = 1; row < Math.min(MAX_HEAD_ROWS, corner.cells.length - 1); row++) {
    if (isNumeral(corner.cells[row - 1][0])) break;
    const { numbers, words } = corner.tally(row);
    const isNames = numbers === 0 && words > 0 && corner.isDistinct(row) &&
      corner.recurring(row) === 0 && corner.filled(row).length >= corner.filled(0).length;
    if (grid.line(row) > grid.line(row - 1) + 1 && isNames) return row;
  }
  return 0;
}

function aboveNumbers(grid: Grid, corner: Corner, start: number, warn: Warn): Header {
  const width = corner.cells[0].length, limit = Math.min(MAX_HEAD_ROWS, corner.cells.length);
  const candidates: number[] = [];
  for (let row = start; row < limit; row++) {
    const { numbers, words } = corner.tally(row), isFirst = candidates.length === 0;
    // A word or two among labels, below complete names, are strays in the first row of values.
    const isStray = words < 3 &&
      (corner.recurring(row) > 0 || (words === 1 && corner.filled(row).length > 1 &&
        candidates.some((at) =>
          new Set(corner.filled(at)).size === width && !isComment(grid, at)
        )));
    const isSparse = corner.filled(row).length <= width / 2;
    if (
      corner.isWordy(row) && (isFirst || (numbers === 0 && !isStray))
    ) {
      candidates.push(row);
    } else if (corner.isNumberedHeader(row) && candidates.every((at) => isComment(grid, at))) {
      warn(
        `Took the numbers on ${
          placeOf(grid, row)
        } for column names. If they are values, use --no-header.`,
      );
      return { row, firstValue: row + 1 };
    } else if (!isSparse || isNumeral(corner.cells[row][0]) || corner.cells[row][0] === "") break;
    else if (candidates.some((at) => corner.filled(at).length > width / 2)) break;
  }
  if (candidates.length === 0) return { firstValue: start };
  // Group names above the header and units below it repeat or leave gaps; names do neither.
  const isTitle = (row: number): boolean =>
    corner.cells[row].every((cell, at) => /^\p{Lu}/u.test(cell) === (at === 0)) &&
    candidates.includes(row + 1) && !corner.cells[row + 1].some((cell) => UNIT.test(cell));
  const merit = (row: number): number =>
    new Set(corner.filled(row)).size - (isComment(grid, row) ? width : isTitle(row) ? 0.5 : 0);
  const row = candidates.reduce((best, next) => merit(next) > merit(best) ? next : best);
  return { row, firstValue: candidates.at(-1)! + 1 };
}

function aboveLabels(grid: Grid, corner: Corner, warn: Warn): Header {
  let row = 0;
  while (row < corner.cells.length - 1 && /^(#|%|\/\/) /.test(corner.cells[row][0])) row++;
  const share = corner.recurring(row) / corner.cells[row].length;
  if (share >= (corner.isDistinct(row) ? 0.8 : 0.4)) return { firstValue: row };
  if (share > 0) {
    warn(
      `Took ${
        placeOf(grid, row)
      } for column names, though some of them are also values. If it is data, use --no-header.`,
    );
  }
  return { row, firstValue: row + 1 };
}

/** Finds the names by how they differ from the values: words above numbers, or words seen only once. */
export function findHeader(grid: Grid, options: ReadOptions, warn: Warn): Header {
  if (options.header !== undefined) {
    let row = 0;
    while (
      row < grid.rowCount - 2 && /^(#|%|\/\/) /.test(grid.text(row, 0)) &&
      isComment(grid, row + Number(options.header))
    ) row++;
    return options.header ? { row, firstValue: row + 1 } : { firstValue: row };
  }
  const corner = new Corner(grid, options);
  const header = corner.numericColumns.length > 0
    ? aboveNumbers(grid, corner, options.transpose ? 0 : afterDetails(grid, corner), warn)
    : aboveLabels(grid, corner, warn);
  const skipped = range(header.firstValue).filter((row) =>
    row !== header.row && !isComment(grid, row)
  );
  warnSkipped(grid, skipped, "as neither the names nor values", warn);
  return header;
}

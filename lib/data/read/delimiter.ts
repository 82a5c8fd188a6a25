import { checkNumber, InputError, quote } from "../../base/errors.ts";
import { range } from "../../numeric/arrays.ts";
import { DelimitedGrid } from "./delimited.ts";
import { type Grid, rowTexts } from "./grid.ts";
import { isNumeral } from "./numbers.ts";
import type { ReadOptions } from "./options.ts";
import { isComment, usualWidth } from "./rectangle.ts";

/** In order of preference. */
const CANDIDATES = ["\t", ";", ",", "|", " "];
const LF = 10, HASH = 35;
const SAMPLE_ROWS = 120;
const SAMPLE_BYTES = 2 ** 20;

/** High if the rows are equally wide and their cells are numbers; 0 if they are not split at all. */
function plausibility(grid: Grid): number {
  const all = range(grid.rowCount), plain = all.filter((row) => !isComment(grid, row));
  const rows = plain.length > 0 ? plain : all, width = usualWidth(grid, rows);
  const even = rows.filter((row) => grid.width(row) === width);
  if (width < 2) return 0;
  const cells = even.slice(-8).flatMap((row) => rowTexts(grid, row, Math.min(width, 40)));
  const evenness = even.length / rows.length;
  // A title with spaces does not make a table of one column a table of several.
  if (even.length === 1 && rows.length > 2 && even[0] < rows.at(-1)!) return 0;
  return evenness + cells.filter(isNumeral).length / cells.length -
    cells.filter((cell) => /"|[,;]$/.test(cell)).length / cells.length / 2;
}

/** The text from its last leading comment on, so that a long preface does not fill the sample. */
function pastPreface(bytes: Uint8Array): Uint8Array {
  let start = 0;
  for (let next = 0; bytes[next] === HASH; next = bytes.indexOf(LF, next) + 1 || -1) start = next;
  return bytes.subarray(start);
}

function detectDelimiter(bytes: Uint8Array, skip: number): string {
  // Cut at a line end, and late enough for a few rows of the widest table.
  let cut = SAMPLE_BYTES;
  for (let lines = 0; lines < 3 && cut > 0; lines++) cut = bytes.indexOf(LF, cut) + 1;
  const sample = cut > 0 && skip === 0 ? bytes.subarray(0, cut) : bytes;
  let best = ",", bestScore = 0;
  for (const delimiter of CANDIDATES) {
    try {
      const grid = new DelimitedGrid(sample, delimiter, { skip, maxRows: SAMPLE_ROWS });
      const score = plausibility(grid) * (delimiter === " " ? 0.9 : 1);
      if (score > bestScore) [best, bestScore] = [delimiter, score];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // A quote left open under the best delimiter so far is reported by the full scan.
      if (delimiter !== " " && bestScore < 1) [best, bestScore] = [delimiter, 1];
    }
  }
  return best;
}

/** Splits UTF-8 text into cells, at the delimiter given, declared (`sep=;`) or detected. */
export function splitText(bytes: Uint8Array, options: ReadOptions = {}): DelimitedGrid {
  const declared = /^"?sep=(.)"?[\r\n]/i.exec(String.fromCharCode(...bytes.subarray(0, 8)))?.[1];
  const given = checkNumber("skip", options.skip ?? 0, { integer: true, min: 0 });
  const skip = Math.max(given, declared ? 1 : 0);
  const delimiter = options.delimiter ?? declared ??
    detectDelimiter(skip > 0 ? bytes : pastPreface(bytes), skip);
  if (!/^[\t -!#-~]$/.test(delimiter)) {
    throw new InputError(
      `The delimiter must be one ASCII character, not a quote; found ${quote(delimiter)}.`,
    );
  }
  return new DelimitedGrid(bytes, delimiter, { skip });
}

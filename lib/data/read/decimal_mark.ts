import { InputError, quote } from "../../base/errors.ts";
import { type Grid, placeOf } from "./grid.ts";
import { type DecimalMark, parseWritten, splitSymbol } from "./numbers.ts";

const SAMPLE_CELLS = 200_000;
const ENOUGH = 200;

/** The mark that most numbers call for. A file with only the likes of `1,234` is refused. */
export function detectDecimalMark(grid: Grid, columns: readonly number[]): DecimalMark {
  if (!grid.hasCommas) return ".";
  const rows = Math.min(grid.rowCount, Math.ceil(SAMPLE_CELLS / columns.length));
  let points = 0, commas = 0, doubtful: string | undefined;
  for (let row = 0; row < rows && points + commas < ENOUGH; row++) {
    for (const column of columns) {
      const text = grid.text(row, column);
      if (!/\d[.,]|[.,]\d/.test(text)) continue;
      const { numeral } = splitSymbol(text);
      const withPoint = !Number.isNaN(parseWritten(numeral, "."));
      const withComma = !Number.isNaN(parseWritten(numeral, ","));
      if (withPoint !== withComma) withPoint ? points++ : commas++;
      else if (withPoint && text.includes(",")) {
        doubtful ??= `${quote(text)} on ${placeOf(grid, row, column)}`;
      }
    }
  }
  if (points + commas === 0 && doubtful) {
    throw new InputError(
      `The comma in ${doubtful} may mark decimals or thousands. Use --decimal comma for decimals, or --decimal point for thousands.`,
    );
  }
  return commas > points ? "," : ".";
}

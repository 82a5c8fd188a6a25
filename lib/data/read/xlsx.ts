import readWorkbook from "read-excel-file/universal";
import { indexOfName, InputError, listNames, quote } from "../../base/errors.ts";
import { range } from "../../numeric/arrays.ts";
import { type Grid, gridOfValues } from "./grid.ts";
import type { ReadOptions, Warn } from "./options.ts";

/** The cells of the named sheet of an Excel workbook, or else of its fullest. */
export async function gridOfWorkbook(
  bytes: Uint8Array,
  options: ReadOptions,
  warn: Warn,
): Promise<Grid> {
  const sheets = await readWorkbook(bytes.slice().buffer).catch((error: Error) => {
    throw new InputError(`The workbook is damaged: ${error.message}`);
  });
  if (sheets.length === 0) throw new InputError("The workbook has no sheets.");
  const names = sheets.map(({ sheet }) => sheet);
  const sizes = sheets.map(({ data }) => data.length * (data[0]?.length ?? 0));
  const chosen = options.sheet === undefined
    ? sizes.indexOf(Math.max(...sizes))
    : indexOfName("sheet", options.sheet, names);
  const others = names.filter((_, index) => index !== chosen && sizes[index] > 0);
  if (options.sheet === undefined && others.length > 0) {
    warn(
      `Read the largest sheet, ${quote(names[chosen])}. For another (${
        listNames(others)
      }), use --sheet.`,
    );
  }
  const { data } = sheets[chosen];
  const rows = range(data.length).slice(options.skip ?? 0)
    .filter((row) => data[row].some((cell) => cell !== null && cell !== ""));
  const margin = rows.reduce(
    (least, row) => Math.min(least, data[row].findIndex((cell) => cell !== null)),
    Infinity,
  );
  return gridOfValues(
    rows.map((row) => data[row].slice(margin)),
    "row",
    rows.map((row) => row + 1),
  );
}

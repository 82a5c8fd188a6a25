import { indexOfName, InputError, listNames } from "../base/errors.ts";
import { quotePath, readBytes } from "../base/files.ts";
import { isNpy, parseNpy, rowsOfNpy } from "./npy.ts";
import { gunzipIfNeeded, isZip, openZip } from "./read/archive.ts";
import { tableOfGrid } from "./read/assemble.ts";
import { splitText } from "./read/delimiter.ts";
import { toUtf8 } from "./read/encoding.ts";
import { tableOfValues } from "./read/in_memory.ts";
import { openingOf, parseJson } from "./read/json.ts";
import { checkBytes } from "./read/limits.ts";
import type { ReadOptions } from "./read/options.ts";
import type { Table } from "./table.ts";

/** A brace or bracket opens JSON only if what follows does: `[Ca],[Mg]` is a header. */
const JSON_START = /^(\{\s*["}]|\[\s*([{[]|\]\s*$))/;
const MAX_JSON_BYTES = 500e6;

async function parseArchive(bytes: Uint8Array, options: ReadOptions): Promise<Table> {
  const zip = await openZip(bytes), warnings: string[] = [];
  if (zip.names.includes("xl/workbook.xml")) {
    const { gridOfWorkbook } = await import("./read/xlsx.ts");
    const grid = await gridOfWorkbook(bytes, options, (message) => warnings.push(message));
    return tableOfGrid(grid, options, warnings);
  }
  if (zip.names.includes("content.xml") || zip.names.includes("[Content_Types].xml")) {
    throw new InputError("It is an office document, but not .xlsx. Save it as .xlsx or CSV.");
  }
  const names = zip.names.map((name) => name.replace(/\.npy$/, ""));
  if (options.sheet === undefined && names.length !== 1) {
    throw new InputError(
      `The archive holds ${listNames(names) || "nothing"}. Choose one with --sheet.`,
    );
  }
  const member = zip.read(zip.names[indexOfName("member", options.sheet ?? names[0], names)]);
  if (isZip(member)) throw new InputError("It holds another archive. Unpack it first.");
  return await parseTable(member, options);
}

/**
 * Reads a table from the contents of a file: delimited text, JSON, `.xlsx`, `.npy` or `.npz`, plain,
 * gzipped or zipped. The contents decide which. What the reader had to guess is in `warnings`.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * const table = await parseTable("dose;group\n1,5;a\nNA;b\n");
 * deepStrictEqual(table.toRecords(), [{ dose: 1.5, group: "a" }, { dose: null, group: "b" }]);
 * ```
 */
export async function parseTable(
  source: Uint8Array | string,
  options: ReadOptions = {},
): Promise<Table> {
  const contents = typeof source === "string" ? source : await gunzipIfNeeded(source);
  checkBytes(contents.length);
  if (typeof contents !== "string") {
    if (isZip(contents)) return await parseArchive(contents, options);
    if (isNpy(contents)) return tableOfValues(rowsOfNpy(parseNpy(contents)), options);
  }
  const warnings: string[] = [], decoder = new TextDecoder();
  const bytes = toUtf8(contents, options.encoding, (message) => warnings.push(message));
  const start = decoder.decode(bytes.subarray(0, 4096));
  if (/^\s*<(!doctype|html|\?xml)/i.test(start)) {
    throw new InputError(
      "It is a web page or XML, not a table. If it was downloaded, fetch the raw file.",
    );
  }
  if (options.delimiter !== undefined || !JSON_START.test(openingOf(start))) {
    return tableOfGrid(splitText(bytes, options), options, warnings);
  }
  if (bytes.length > MAX_JSON_BYTES) {
    throw new InputError("JSON is read up to 500 MB. Save it as CSV.");
  }
  return tableOfValues(parseJson(decoder.decode(bytes)), options, warnings);
}

/** Parses a file, or standard input for `-`, and names it in any refusal. */
export async function parseFile<T>(
  path: string | URL,
  parse: (bytes: Uint8Array) => T | Promise<T>,
): Promise<T> {
  const named = async <Result>(step: () => Result | Promise<Result>): Promise<Result> => {
    try {
      return await step();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(
        `Cannot read ${path === "-" ? "standard input" : quotePath(path)}. ${error.message}`,
      );
    }
  };
  const size = path === "-" ? 0 : await Deno.stat(path).then(({ size }) => size, () => 0);
  await named(() => checkBytes(size));
  const bytes = await readBytes(path);
  return await named(() => parse(bytes));
}

/** Reads a table from a file, or from standard input for `-`. See {@linkcode parseTable}. */
export function readTable(path: string | URL, options: ReadOptions = {}): Promise<Table> {
  return parseFile(path, (bytes) => parseTable(bytes, options));
}

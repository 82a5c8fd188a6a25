import { type Command, Option } from "commander";
import { InputError, quote } from "../base/errors.ts";
import { DelimitedGrid } from "../data/read/delimited.ts";
import type { ReadOptions } from "../data/read/options.ts";
import { readTable } from "../data/read_table.ts";
import type { Table } from "../data/table.ts";
import { range } from "../numeric/arrays.ts";
import { numberFlag } from "../base/flags.ts";

/** The values of the flags that {@linkcode addTableFlags} adds. */
export type TableFlags = ReadOptions;

const SIGNS = new Map([
  ["comma", ","],
  ["semicolon", ";"],
  ["tab", "\t"],
  ["\\t", "\t"],
  ["space", " "],
  ["point", "."],
  ["dot", "."],
]);

/** A flag that takes words with commas between them, quoted as in CSV, and may be repeated. */
function listFlag(flags: string, help: string): Option {
  return new Option(flags, help).argParser((text: string, earlier: string[] = []) => {
    const grid = new DelimitedGrid(new TextEncoder().encode(text), ",");
    const words = range(grid.rowCount).flatMap((row) =>
      range(grid.width(row)).map((column) => grid.text(row, column))
    );
    if (words.length === 0 && !flags.startsWith("--na")) {
      throw new InputError(`${flags.split(" ")[0]} needs a name; found ${quote(text)}.`);
    }
    return [...earlier, ...words.filter(Boolean)];
  });
}

function signFlag(flags: string, help: string): Option {
  return new Option(flags, help).argParser((text: string) => SIGNS.get(text) ?? text);
}

/** Adds the flags that say how to read a table, the same in every command. */
export function addTableFlags(command: Command): Command {
  const flags = [
    listFlag("--columns <names>", "use only these columns (a,b,c)"),
    listFlag("--exclude <names>", "leave these columns out"),
    listFlag("--categorical <names>", 'read these columns, or "all", as categories'),
    new Option("--transpose", "the variables are the rows, as genes often are"),
    new Option("--header", "the first row holds the names (default: detected)"),
    new Option("--no-header", "the first row holds values"),
    numberFlag("--skip <lines>", "pass over this many lines first", { integer: true, min: 0 }),
    signFlag(
      "--delimiter <sign>",
      "comma, semicolon, tab, space or one character (default: detected)",
    ),
    signFlag("--decimal <sign>", "point or comma (default: detected)"),
    new Option("--encoding <name>", "such as shift_jis (default: UTF-8, UTF-16 or Windows-1252)"),
    new Option("--sheet <name>", "the sheet of a workbook, or the member of an archive"),
    listFlag("--na <words>", "further words or numbers that mean missing"),
    new Option("--keep-na", "read NA, NaN, ? and * as ordinary labels"),
  ];
  for (const flag of flags) command.addOption(flag.helpGroup("Reading the table:"));
  return command;
}

/**
 * Reads a command's table; `-` is standard input. `overrides` win over the flags: for example,
 * `{ categorical: true }` reads every column as labels. The reader's notes are in `warnings`.
 */
export function loadTable(
  path: string,
  flags: TableFlags,
  overrides: ReadOptions = {},
): Promise<Table> {
  const isAll = String(flags.categorical) === "all";
  return readTable(path, { ...flags, ...(isAll && { categorical: true }), ...overrides });
}

import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { parse } from "csv-parse/sync";
import * as fc from "fast-check";
import { range } from "../../numeric/arrays.ts";
import { Random } from "../../numeric/random.ts";
import { parseTable } from "../read_table.ts";
import { DelimitedGrid } from "./delimited.ts";

const gridOf = (text) => new DelimitedGrid(new TextEncoder().encode(text), ",");
const textOf = (...signs) =>
  fc.array(fc.constantFrom(...signs), { maxLength: 40 }).map((parts) => parts.join(""));

Deno.test("fields are split as csv-parse splits them", () => {
  const field = textOf("a", "é", "温", ",", '"', "\n", "\r\n", " ", "1")
    .map((text) => /[",\n ]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const rows = fc.array(fc.array(field, { maxLength: 4 }).map((fields) => ["x", ...fields].join()));
  fc.assert(
    fc.property(rows, fc.constantFrom("\n", "\r\n", "\r"), (lines, end) => {
      const text = lines.join(end), grid = gridOf(text);
      deepStrictEqual(
        range(grid.rowCount).map((row) => range(grid.width(row)).map((j) => grid.verbatim(row, j))),
        parse(text, { relax_column_count: true }),
      );
    }),
    { seed: 1 },
  );
});

Deno.test("numbers come out bit for bit as Number gives them", () => {
  const random = new Random(1),
    digits = (count) => range(count).map(() => random.integer(10)).join("");
  const numerals = range(15_000).flatMap(() => {
    const value = random.normal() * 10 ** (random.integer(50) - 25);
    return [
      String(value),
      value.toExponential(18),
      `${digits(1 + random.integer(12))}.${digits(random.integer(14))}`,
    ];
  });
  // Ties between two doubles, and the ends of the range.
  numerals.push(
    "9007199254740993",
    "9007199254740995",
    "4503599627370497.5",
    "4503599627370496.5",
    "-0",
    "5e-324",
    "1.7976931348623157e308",
    "+.5",
  );
  const grid = gridOf(numerals.join("\n"));
  numerals.forEach((text, row) => strictEqual(grid.number(row, 0, "."), Number(text), text));
  for (const text of ["-", ".", "e5", "1e", "1e+", "1.2.3", "1 2", "0x10", "1_000", '"']) {
    ok(Number.isNaN(gridOf(text === '"' ? '1"' : text).number(0, 0, ".")), text);
  }
});

Deno.test("any text gives a table or a clear refusal", async () => {
  const text = textOf(
    "a",
    "b",
    "1",
    "2",
    ".",
    ",",
    ",",
    ";",
    '"',
    "\n",
    "\n",
    "\r",
    " ",
    "\t",
    "#",
    "NA",
    "|",
    "-",
    "[",
    "\0",
  );
  const options = fc.record({ transpose: fc.boolean(), header: fc.boolean() }, {
    requiredKeys: [],
  });
  await fc.assert(
    fc.asyncProperty(
      text,
      options,
      (source, given) =>
        parseTable(source, given).then(
          ({ rowCount }) => rowCount > 0,
          (error) => error.name === "InputError" || Promise.reject(error),
        ),
    ),
    { seed: 1, numRuns: 3000 },
  );
});

import { deepStrictEqual, strictEqual, throws } from "node:assert";
import { matrix } from "mathjs";
import { toTable } from "./mod.ts";

Deno.test("rows, records, columns, text and matrices give the same table", () => {
  const rows = [[1, 2.5], [3, null]], records = [{ x0: 1, x1: 2.5 }, { x0: 3, x1: null }];
  for (
    const data of [
      rows,
      records,
      [{ x0: "1", x1: "2.5" }, { x0: 3n }],
      [["x0", "x1"], ["1", "2.5"], ["", ""], ["3", ""]],
      [["x0", "x1"], ...rows],
      [Float64Array.of(1, 2.5), Float64Array.of(3, NaN)],
      { x0: [1, 3], x1: Float64Array.of(2.5, NaN) },
      matrix([[1, 2.5], [3, NaN]]),
    ]
  ) deepStrictEqual(toTable(data).toRecords(), records);
  const table = toTable(rows);
  strictEqual(toTable(table), table);
});

Deno.test("names that objects use themselves are ordinary names", () => {
  const data = JSON.parse('[{"__proto__": 1, "constructor": 2}, {"__proto__": 3}]');
  deepStrictEqual(toTable(data).columns.map(({ name, values }) => [name, ...values]), [[
    "__proto__",
    1,
    3,
  ], ["constructor", 2, NaN]]);
});

Deno.test("unusable data are refused by name", () => {
  for (
    const [data, message] of [
      [[[1, 2], [3]], /Row 2 has 1 values, but row 1 has 2/],
      [[{ a: 1 }, { a: -Infinity }], /"a" has "-Infinity" on record 2/],
      [[[1, 2], [3, Infinity]], /"x1" has "Infinity" on row 2/],
      [[[1], [2], ["x"]], /"x0" has "x" on row 3/],
      [{ a: [1, 2], b: [1] }, /"b" has 1 rows/],
      [[[1], 2], /Row 2 is not a list/],
      [[1, 2], /Record 1/],
      [[], /no rows/],
      [[[]], /no columns/],
      [null, /found null/],
      ["data.csv", /found string/],
    ]
  ) throws(() => toTable(data), { name: "InputError", message });
});

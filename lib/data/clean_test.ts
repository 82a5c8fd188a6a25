import { deepStrictEqual, match, ok, strictEqual, throws } from "node:assert";
import { range } from "../numeric/arrays.ts";
import { correlation } from "../numeric/products.ts";
import { Random } from "../numeric/random.ts";
import { cleanTable, simulate, Table, toTable } from "./mod.ts";

function withGaps({ columns }, share) {
  const random = new Random(1),
    punch = (mark) => (value) => random.uniform() < share ? mark : value;
  return new Table(
    columns.map((column) =>
      column.values
        ? { ...column, values: column.values.map(punch(NaN)) }
        : { ...column, codes: column.codes.map(punch(-1)) }
    ),
  );
}

Deno.test("a clean table passes untouched, and an infinity does not", () => {
  const { table } = simulate({ mechanism: "mixed" });
  strictEqual(cleanTable(table).table, table);
  throws(
    () => cleanTable(Table.fromColumns([[1, Infinity]], ["dose"])),
    /"dose" has Infinity in row 2/,
  );
});

Deno.test("identifiers, dates and empty columns are set aside, and lookalikes are kept", () => {
  const random = new Random(0), ranks = random.permutation(30);
  const data = range(30).map((row) => ({
    n: row + 1,
    patient_id: 100 + 7 * ranks[row],
    name: `s${row}`,
    when: `${1 + row % 3}/1/2024`,
    stamp: `2024-01-01T10:0${row % 2}:00Z`,
    date: 45000 + row % 9,
    year: 2000 + row % 4,
    empty: null,
    rank: ranks[row],
    lipid: 3 * ranks[row],
    day: random.uniform(),
    group: ["a", "b"][row % 2],
  }));
  const { table } = cleanTable(toTable(data));
  deepStrictEqual(table.names, ["rank", "lipid", "day", "group"]);
  strictEqual(table.warnings.length, 8);
  deepStrictEqual(cleanTable(toTable(data, { columns: ["n", "year", "name"] })).table.names, [
    "n",
    "year",
  ]);
});

Deno.test("a few rows with gaps are dropped, and many are filled", () => {
  const { table } = simulate({ variables: 40, rows: 300 }),
    few = cleanTable(withGaps(table, 0.001));
  deepStrictEqual(few.table.toRecords(), table.takeRows(few.rows).toRecords());
  match(few.table.warnings[0], new RegExp(`^${300 - few.rows.length} of 300 rows .* left out`));
  const gappy = withGaps(table, 0.05), before = gappy.toRecords(), many = cleanTable(gappy);
  match(many.table.warnings[0], /of 300 rows .* filled/);
  many.table.toRecords().forEach((record, row) => {
    for (const [name, value] of Object.entries(record)) {
      ok(value !== null && value === (before[row][name] ?? value));
    }
  });
  deepStrictEqual(gappy.toRecords(), before);
  ok(cleanTable(gappy, { missing: "drop" }).rows.length < 60);
});

Deno.test("filling keeps the correlations, even if gaps depend on another column", () => {
  const { table } = simulate({ variables: 6, degree: 3, rows: 4000 });
  const [first, ...rest] = table.columns, random = new Random(2);
  const hide = (value, row) => random.uniform() < (first.values[row] > 0 ? 0.5 : 0.1) ? NaN : value;
  const filled = cleanTable(
    new Table([first, ...rest.map((column) => ({ ...column, values: column.values.map(hide) }))]),
  ).table;
  const [wanted, found] = [table, filled].map(({ columns }) =>
    correlation(columns.map(({ values }) => values)).values
  );
  wanted.forEach((value, index) =>
    ok(Math.abs(value - found[index]) < 0.05, `${value}, ${found[index]}`)
  );
});

Deno.test("categories and codes are filled with values that fit", () => {
  const random = new Random(0);
  const whole = range(600).map(() => {
    const kind = random.integer(3);
    return { kind: "abc"[kind], code: 10 * kind };
  });
  const gappy = whole.map((record, row) => ({
    ...record,
    ...[{ kind: null }, { code: null }][row % 6],
  }));
  const filled = cleanTable(toTable(gappy)).table.toRecords();
  ok(
    filled.filter(({ kind, code }, row) => kind === whole[row].kind && code === whole[row].code)
      .length > 590,
  );
});

Deno.test("filling ignores the order, names, scales and signs of columns", () => {
  for (const options of [{ variables: 35 }, { variables: 8, mechanism: "mixed" }]) {
    const table = withGaps(simulate({ ...options, rows: 200 }).table, 0.1);
    const disguise = ({ columns }) =>
      new Table(
        columns.map((column, index) => ({
          ...column,
          name: `v${index}`,
          values: column.values?.map((value) => (value + 3) * (-10) ** (index % 9 - 4)),
        })).reverse(),
      );
    const wanted = disguise(cleanTable(table).table), found = cleanTable(disguise(table)).table;
    wanted.columns.forEach(({ values, codes }, index) => {
      if (codes) deepStrictEqual(found.columns[index].codes, codes);
      else {values.forEach((value, row) =>
          ok(Math.abs(found.columns[index].values[row] / value - 1) < 1e-6)
        );}
    });
  }
});

Deno.test("a column that is mostly gaps is set aside, and constant or twin columns are filled", () => {
  const data = range(40).map((row) => ({
    rare: row < 5 ? row / 3 : null,
    flat: row % 4 ? 2 : null,
    a: Math.sin(row),
    twin: row % 5 ? Math.sin(row) : null,
  }));
  const { table } = cleanTable(toTable(data));
  match(table.warnings[0], /"rare" is missing in 35 of 40 rows/);
  for (const { flat, a, twin } of table.toRecords()) ok(flat === 2 && Math.abs(a - twin) < 1e-9);
});

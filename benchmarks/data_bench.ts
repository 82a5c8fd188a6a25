import { csvPieces } from "../lib/data/format_csv.ts";
import { cleanTable, formatCsv, parseTable, simulate, Table } from "../lib/data/mod.ts";
import { joinBytes } from "../lib/data/read/encoding.ts";
import { numbersOf } from "../lib/data/table.ts";
import { Random } from "../lib/numeric/random.ts";
import { bench, target } from "./harness.ts";

const encoder = new TextEncoder(), decoder = new TextDecoder();
const group = "CSV of 2,000 x 20 full-precision numbers";

function smallCsv(): Uint8Array {
  return encoder.encode(formatCsv(simulate({ variables: 20, rows: 2000 }).table));
}

/** The least that a table needs beyond a parser's strings. */
function toColumns(rows: readonly string[][]): Float64Array[] {
  const columns = rows[0].map(() => new Float64Array(rows.length));
  rows.forEach((cells, row) =>
    cells.forEach((cell, column) => columns[column][row] = Number(cell))
  );
  return columns;
}

bench("parseTable", { group }, () => {
  const bytes = smallCsv();
  return () => parseTable(bytes);
});

bench("udsv", { group, baseline: true }, async () => {
  const { inferSchema, initParser } = await import("udsv"), bytes = smallCsv();
  return () => {
    const text = decoder.decode(bytes);
    return toColumns(initParser(inferSchema(text)).stringArrs<string[]>(text));
  };
});

bench("csv-parse", { group }, async () => {
  const { parse } = await import("csv-parse/sync"), bytes = smallCsv();
  return () => toColumns(parse(decoder.decode(bytes)).slice(1));
});

for (const [name, share] of [["no gaps", 0], ["5% gaps", 0.05]] as const) {
  bench(name, { group: "cleaning 500 x 20", baseline: share === 0 }, () => {
    const random = new Random(), { table } = simulate({ variables: 20, rows: 500 });
    const gappy = Table.fromColumns(
      table.columns.map((column) =>
        numbersOf(column).map((value) => random.uniform() < share ? NaN : value)
      ),
    );
    return () => cleanTable(gappy);
  });
}

for (const rows of [250_000, 1_000_000]) {
  target(`read ${rows} x 20 from CSV`, { seconds: rows / 200_000, megabytes: 1500 }, () => {
    const block = 10_000, { table } = simulate({ variables: 20, rows: block });
    const [header, ...body] = Array.from(csvPieces(table), (piece) => encoder.encode(piece));
    const bytes = joinBytes([header, ...Array(rows / block).fill(body).flat()]);
    return async () =>
      `${cleanTable(await parseTable(bytes)).table.rowCount} rows, ${
        Math.round(bytes.length / 1e6)
      } MB`;
  });
}

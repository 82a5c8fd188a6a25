import { csvField } from "./csv_field.ts";
import type { Table } from "./table.ts";

const PIECE_CELLS = 100_000;

/** {@linkcode formatCsv} in pieces, for tables too large for one string. */
export function* csvPieces({ columns, names, rowCount }: Table): Generator<string> {
  yield `${names.map(csvField).join(",")}\n`;
  const labels = columns.map((column) =>
    column.kind === "numeric" ? [] : column.labels.map(csvField)
  );
  const step = Math.ceil(PIECE_CELLS / columns.length);
  for (let top = 0; top < rowCount; top += step) {
    const lines: string[] = [];
    for (let row = top; row < Math.min(rowCount, top + step); row++) {
      lines.push(
        columns.map((column, index) => {
          if (column.kind === "categorical") return labels[index][column.codes[row]] ?? "NA";
          return Number.isNaN(column.values[row]) ? "NA" : column.values[row];
        }).join(","),
      );
    }
    yield `${lines.join("\n")}\n`;
  }
}

/**
 * A table as CSV with a header, every digit of its numbers, and `NA` for a missing value.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { toTable } from "@permuta/permuta";
 *
 * strictEqual(formatCsv(toTable([{ "a,b": 0.1, c: "=1+1" }])), `"a,b",c\n0.1,'=1+1\n`);
 * ```
 */
export function formatCsv(table: Table): string {
  return [...csvPieces(table)].join("");
}

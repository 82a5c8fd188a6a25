import type { MimeBundle } from "../base/display.ts";
import { cellOf, type Table } from "../data/table.ts";
import { range } from "../numeric/arrays.ts";
import { escapeMarkup } from "./markup.ts";

const MOST_COLUMNS = 20;
const PREVIEW_ROWS = 6;

function cellText(value: unknown): string {
  if (typeof value !== "number") return String(value ?? "");
  return String(Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(4)));
}

function bundleOf(
  header: readonly string[],
  rows: readonly (readonly unknown[])[],
  caption: readonly string[] = [],
): MimeBundle {
  const texts = rows.map((row) => row.map(cellText));
  const line = (tag: string, cells: readonly string[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${escapeMarkup(cell)}</${tag}>`).join("")}</tr>`;
  const body = texts.map((row) => line("td", row)).join("\n");
  return {
    "text/html": `<table><thead>${line("th", header)}</thead><tbody>\n${body}\n</tbody></table>` +
      caption.map((text) => `<p>${escapeMarkup(text)}</p>`).join(""),
    "text/plain": [...[header, ...texts].map((row) => row.join("\t")), ...caption].join("\n"),
  };
}

/** The first rows of a table, its size and its warnings. */
export function tableBundle({ columns, rowCount, warnings }: Table): MimeBundle {
  const shown = columns.slice(0, MOST_COLUMNS);
  return bundleOf(
    shown.map(({ name }) => name),
    range(Math.min(rowCount, PREVIEW_ROWS)).map((row) => shown.map((one) => cellOf(one, row))),
    [`${rowCount} rows, ${columns.length} columns`, ...warnings],
  );
}

/** Records, such as the rows of a result, as a value that Jupyter shows as a table. */
export function tableView(records: readonly object[]): object {
  const names = [...new Set(records.flatMap(Object.keys))];
  const rows = records.map((record) => {
    const cells = new Map(Object.entries(record));
    return names.map((name) => cells.get(name));
  });
  return { [Symbol.for("Jupyter.display")]: () => bundleOf(names, rows) };
}

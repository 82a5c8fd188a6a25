import type { TableInfo } from "./experiment.ts";
import type { ExperimentResult, ResultRow } from "./result.ts";

const ARROWS = { lower: " ↓", higher: " ↑", neither: "", unscored: "" };

/** Text that stays text in Markdown. */
export function escapeMarkdown(text: string): string {
  return text.replace(/[\\|*`[\]<]|(?<![^\W_])_/g, "\\$&").replace(/\s+/g, " ");
}

/** A table whose cells are already Markdown. */
export function markdownTable(header: readonly string[], rows: readonly string[][]): string {
  return [header, header.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`)
    .join("\n");
}

export function bulletList(lines: readonly string[]): string {
  return lines.map((line) => `- ${line}`).join("\n");
}

/** Joins the blocks that are not empty into a page. */
export function page(blocks: readonly (string | undefined)[]): string {
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

/** A number to `digits` significant digits; whole digits are never rounded away. */
export function formatNumber(value: number, digits = 4): string {
  const size = Math.abs(value);
  if (size >= 1e9 || (size > 0 && size < 1e-4)) return value.toExponential(Math.min(2, digits - 1));
  return String(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

export function formatDuration(seconds: number): string {
  if (seconds < 100) return `${formatNumber(seconds, 2)} s`;
  return seconds < 6000
    ? `${formatNumber(seconds / 60, 2)} min`
    : `${formatNumber(seconds / 3600, 2)} h`;
}

function ourCell(row: ResultRow | undefined): string {
  if (!row || row.mean === null) return "";
  return formatNumber(row.mean) + (row.runs > 1 ? ` ± ${formatNumber(row.sd ?? 0, 2)}` : "");
}

function quotedCell(row: ResultRow | undefined): string {
  if (!row || row.paper === null) return "";
  const spread = row.paperSd === undefined ? "" : ` ± ${formatNumber(row.paperSd, 6)}`;
  const remark = { matched: " matched", beaten: " beaten", missed: " **missed**" };
  return formatNumber(row.paper, 6) + spread + (remark[row.verdict as keyof typeof remark] ?? "");
}

function tableBody(table: TableInfo, rows: readonly ResultRow[]): string {
  const columns = Object.entries(table.metrics).flatMap(([metric, direction]) => {
    const own = rows.filter((row) => row.metric === metric), name = escapeMarkdown(metric);
    const quoted = own.filter(({ paper }) => paper !== null);
    const origin = quoted.some(({ source }) => !source) ? "paper" : "elsewhere";
    return [
      own.some(({ runs }) => runs > 0) && { metric, cell: ourCell, name: name + ARROWS[direction] },
      quoted.length > 0 && { metric, cell: quotedCell, name: `${name}, ${origin}` },
    ].filter((column) => column !== false);
  });
  const lines = Map.groupBy(rows, ({ setting, method }) => JSON.stringify([setting, method]));
  return markdownTable(
    ["Setting", "Method", "Runs", ...columns.map(({ name }) => name)],
    [...lines.values()].map((line) => [
      escapeMarkdown(line[0].setting),
      escapeMarkdown(line[0].method) + (line.some(({ source }) => source) ? " †" : ""),
      String(Math.max(...line.map(({ runs }) => runs)) || "quoted"),
      ...columns.map(({ metric, cell }) => cell(line.find((row) => row.metric === metric))),
    ]),
  );
}

/** One table of a result as Markdown, with the paper's figures beside ours. */
export function tableMarkdown(result: ExperimentResult, table: TableInfo): string {
  const rows = result.rows.filter((row) => row.table === table.name);
  const source = rows.find((row) => row.source)?.source;
  return page([
    `## ${escapeMarkdown(table.name)}`,
    table.caption,
    table.notRun && `**Not run.** ${table.notRun}`,
    rows.length > 0 ? tableBody(table, rows) : "",
    source && `† Measured elsewhere: ${source}`,
    bulletList(table.notes ?? []),
  ]).trimEnd();
}

/** The contents of `table.md`. */
export function resultMarkdown(result: ExperimentResult): string {
  const { profile, trials, cpuSeconds, hardware, commit, deviations, failures, figures } = result;
  const section = (title: string, body: string): string => body && `## ${title}\n\n${body}`;
  return page([
    `# ${result.title}`,
    result.paper && `Paper: *${escapeMarkdown(result.paper)}*.`,
    `Profile \`${profile}\`: ${trials.finished} trials, ${
      formatDuration(cpuSeconds)
    } of CPU time ` +
    `(${hardware}), commit ${commit}. Cells hold the mean ± the standard deviation over the runs; ` +
    `arrows point the better way.`,
    ...result.tables.map((table) => tableMarkdown(result, table)),
    section("Deviations", bulletList(deviations)),
    section(
      "Failed trials",
      bulletList(
        failures.map(({ table, setting, method, repeat, message }) =>
          escapeMarkdown(`${table}, ${setting}, ${method}, repeat ${repeat}: ${message}`)
        ),
      ),
    ),
    section("Figures", figures.map((name) => `![${name}](${name}.svg)`).join("\n\n")),
  ]);
}

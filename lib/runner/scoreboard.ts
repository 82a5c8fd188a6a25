import { bulletList, escapeMarkdown, formatDuration, markdownTable, page } from "./markdown.ts";
import type { ExperimentResult } from "./result.ts";

/** How the published cells of one table came out. */
export interface TableScore {
  /** The experiment's name. */
  readonly experiment: string;
  /** The table's name. */
  readonly table: string;
  /** Cells within the tolerance of the published figure. */
  readonly matched: number;
  /** Cells that are better by more than that. */
  readonly beaten: number;
  /** Cells that are worse by more than that. */
  readonly missed: number;
  /** Published cells that are not run or not scored. */
  readonly quoted: number;
  /** Why the table is not run at all. */
  readonly notRun?: string;
}

const VERDICTS = ["matched", "beaten", "missed", "quoted"] as const;

/** Counts the verdicts in each of a result's tables that has published figures or is not run. */
export function scoreTables({ experiment, tables, rows }: ExperimentResult): TableScore[] {
  return tables.map(({ name, notRun }) => {
    const [matched, beaten, missed, quoted] = VERDICTS.map((verdict) =>
      rows.filter((row) => row.table === name && row.verdict === verdict).length
    );
    return { experiment, table: name, matched, beaten, missed, quoted, ...(notRun && { notRun }) };
  }).filter((score) => score.notRun || VERDICTS.some((verdict) => score[verdict] > 0));
}

function link(experiment: string): string {
  return `[${escapeMarkdown(experiment)}](${experiment}/table.md)`;
}

function scoreTable(scores: readonly TableScore[]): string {
  const totals = VERDICTS.map((verdict) => scores.reduce((sum, score) => sum + score[verdict], 0));
  return markdownTable(["Table", "Experiment", "Matched", "Beaten", "Missed", "Only quoted"], [
    ...scores.map((score) => [
      escapeMarkdown(score.table) + (score.notRun ? " (not run)" : ""),
      link(score.experiment),
      ...VERDICTS.map((verdict) => String(score[verdict] || "")),
    ]),
    ["**All**", "", ...totals.map((total) => `**${total}**`)],
  ]);
}

function runSection(result: ExperimentResult): string[] {
  const { experiment, title, paper, profile, cpuSeconds, deviations, tables, failures } = result;
  return [
    `### ${link(experiment)}`,
    `${title}.${paper ? ` Paper: *${escapeMarkdown(paper)}*.` : ""} Profile \`${profile}\`, ${
      formatDuration(cpuSeconds)
    } of CPU time.`,
    bulletList([
      ...deviations,
      ...tables.flatMap(({ name, notRun }) =>
        notRun ? `${escapeMarkdown(name)} is not run. ${notRun}` : []
      ),
      ...failures.length > 0 ? [`${failures.length} trials failed.`] : [],
    ]),
  ];
}

/** The contents of `results/README.md`. `absent` names the experiments that have no result. */
export function scoreboardMarkdown(
  results: readonly ExperimentResult[],
  absent: readonly string[],
): string {
  return page([
    "# Results",
    "`deno task experiments scoreboard` writes this page from the `result.json` files beside it.",
    "A cell is one metric of one method in one setting. It is **matched** if our mean is within two " +
    "published standard deviations of the paper's, or within 5% where none is published, and otherwise " +
    "**beaten** or **missed**. It is **only quoted** if it was not run or cannot be compared. Read a " +
    "count together with its run's deviations, below; each experiment's page has the cells themselves.",
    scoreTable(results.flatMap(scoreTables)),
    absent.length > 0 ? `Without a result: ${absent.map(escapeMarkdown).join(", ")}.` : "",
    "## Runs and their deviations",
    ...results.flatMap(runSection),
  ]);
}

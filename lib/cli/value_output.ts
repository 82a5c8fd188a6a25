import { alignColumns } from "../base/align.ts";
import { csvField } from "../data/csv_field.ts";
import { shortNumber } from "../base/number_text.ts";
import { shownName } from "../graph/formats/text.ts";
import type { PlayerValue, Valuation } from "../valuation/result.ts";
import { jsonText } from "./output.ts";

/** The values of `--format`. */
export const VALUE_FORMATS = ["text", "json", "csv", "svg"] as const;

/** A player's line of the report. */
export interface RankedValue extends PlayerValue {
  /** 1 for the most valuable. */
  readonly rank: number;
  /** A row's label. */
  readonly label?: string;
  /** A provider's number of rows. */
  readonly rows?: number;
}

/** What `value --format json` prints. */
export interface ValueReport extends Omit<Valuation, "values" | "groups"> {
  readonly schemaVersion: 1;
  readonly method: string;
  readonly model: string;
  readonly seed: number;
  readonly players: "row" | "provider";
  /** What a value is a share of, and its level with all the rows. */
  readonly utility: { readonly name: string; readonly total: number };
  /** In the order of the training file. */
  readonly values: readonly RankedValue[];
}

/** A long ranking shows only this many players at each end, in text and in the chart. */
const SHOWN_AT_EACH_END = 20;
const BAR_WIDTH = 16;

function ranking({ values }: ValueReport): RankedValue[] {
  return values.toSorted((a, b) => a.rank - b.rank);
}

function ends(ranked: readonly RankedValue[]): RankedValue[] {
  return ranked.toSpliced(SHOWN_AT_EACH_END, Math.max(0, ranked.length - 2 * SHOWN_AT_EACH_END));
}

function asText(report: ValueReport): string {
  const { players, utility, values, samples, estimator } = report, shown = ends(ranking(report));
  const largest = Math.max(...shown.map(({ value }) => Math.abs(value))) || 1;
  const rows = shown.map(({ rank, player, label, rows, value, standardError }) => [
    `${rank}`,
    shownName(player),
    label === undefined ? `${rows}` : shownName(label),
    shortNumber(value),
    standardError === null ? "?" : standardError === 0 ? "0" : shortNumber(standardError),
    (value < 0 ? "-" : "+").repeat(Math.round(BAR_WIDTH * Math.abs(value) / largest)),
  ]);
  const header = ["rank", players, players === "row" ? "label" : "rows", "value", "std. error", ""];
  const lines = alignColumns([header, ...rows], "rllrrl"), hidden = values.length - shown.length;
  if (hidden > 0) {
    lines.splice(1 + SHOWN_AT_EACH_END, 0, `... ${hidden} more (--format csv lists all)`);
  }
  const harmful = values.filter(({ value, standardError }) =>
    value + 2 * (standardError ?? Infinity) < -1e-12
  );
  const basis = estimator === "exact" ? "exact" : `from ${samples} samples`;
  return [
    `With all rows, the ${utility.name} is ${shortNumber(utility.total)}. Values are ${basis}.`,
    "",
    ...lines,
    ...harmful.length > 0
      ? [
        "",
        `Clearly below zero: ${harmful.length} of ${values.length} ${players}s. Check their labels first.`,
      ]
      : [],
    "",
  ].join("\n");
}

function asCsv(report: ValueReport): string {
  const rows = ranking(report).map(({ rank, player, label, rows, value, standardError }) =>
    [csvField(player), value, standardError ?? "NA", rank, rows ?? csvField(label!)].join(",")
  );
  const last = report.players === "row" ? "label" : "rows";
  return [`player,value,standardError,rank,${last}`, ...rows, ""].join("\n");
}

async function asSvg(report: ValueReport): Promise<string> {
  const { bars, toSvg } = await import("../plot/mod.ts");
  const { players, values, utility, estimator } = report, shown = ends(ranking(report));
  const notes = [
    shown.length < values.length
      ? `The ${SHOWN_AT_EACH_END} highest and lowest of ${values.length}.`
      : "",
    estimator === "exact" ? "Exact." : "Lines are two standard errors.",
  ];
  return await toSvg(bars(
    shown.map(({ player, label, value, standardError }) => ({
      label: label === undefined ? player : `row ${player} (${label})`,
      value,
      error: 2 * (standardError ?? 0),
    })),
    {
      title: `Value of each ${players}`,
      subtitle: notes.join(" ").trim(),
      value: `Value, in ${utility.name}`,
    },
  ));
}

/** The report in one of the formats. */
export async function renderValues(
  report: ValueReport,
  format: typeof VALUE_FORMATS[number],
): Promise<string> {
  return await { text: asText, json: jsonText, csv: asCsv, svg: asSvg }[format](report);
}

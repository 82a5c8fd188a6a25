import { alignColumns } from "../base/align.ts";
import type { Effect, PossibleEffect } from "../discovery/effect/result.ts";
import { shortNumber } from "../base/number_text.ts";
import { shownName } from "../graph/formats/text.ts";
import { counted, paragraph } from "./wording.ts";

function span([low, high]: readonly number[]): string {
  return `${shortNumber(low)} to ${shortNumber(high)}`;
}

function heldFixed({ parents }: PossibleEffect): string {
  return parents.map(shownName).join(", ") || "none";
}

/** An effect for a terminal. */
export function effectReport(result: Effect): string {
  const { possibilities, range, method } = result,
    [from, to] = [result.from, result.to].map(shownName);
  const title = `Total effect of ${from} on ${to}:`,
    level = `${+(100 * result.level).toFixed(4)}% interval`;
  const caveat = paragraph(
    `The effect is the change in ${to} when ${from} is raised by one unit. It assumes linear effects, no hidden common cause, and that the graph is right. ${
      method
        ? `The graph was learned from the same data by method ${method}; doubt about it is not in the interval.`
        : ""
    }`,
  );
  const [only] = possibilities;
  if (result.determined && only.rows === 0) {
    return `${title} 0\nIn the graph, ${to} is a cause of ${from}, not an effect.\n\n${caveat}`;
  }
  if (result.determined) {
    const path = only.hasPath
      ? ""
      : `The graph has no path from ${from} to ${to}, so this should be near 0.\n`;
    return `${title} ${shortNumber(only.effect)} (${level} ${span(only.interval)})\nFrom ${
      counted(only.rows, "row")
    }. Direct causes of ${from} held fixed: ${heldFixed(only)}.\n${path}\n${caveat}`;
  }
  const rows = possibilities.map((one) => [
    "",
    shortNumber(one.effect),
    one.rows === 0 ? "exact" : span(one.interval),
    heldFixed(one) + (one.hasPath || one.rows === 0 ? "" : ` (no path to ${to})`),
  ]);
  return [
    `${title} between ${shortNumber(range[0])} and ${shortNumber(range[1])} (${level} ${
      span(result.interval)
    })`,
    `It depends on edges at ${from} whose direction is undetermined:\n`,
    ...alignColumns(
      [["", "effect", level, `if the direct causes of ${from} are`], ...rows],
      "lrrl",
    ),
    `\n${caveat}`,
  ].join("\n");
}

import type { Discovery } from "../discovery/result.ts";
import { formatText, wrap } from "../graph/formats/text.ts";
import { legendOf, paragraph, summaryOf } from "./wording.ts";

const TERM_WIDTH = 14;

/** A result for a terminal. Its warnings are left to standard error. */
export function textReport(result: Discovery): string {
  const legend = legendOf(result).map(([term, meaning]) => {
    const lines = wrap(meaning.split(" "), " ".repeat(TERM_WIDTH)).join("\n");
    return `${`  ${term}`.padEnd(TERM_WIDTH)}${lines.trimStart()}\n`;
  });
  return [
    paragraph(`${summaryOf(result)} ${result.explanation ?? ""}`.trim()),
    formatText(result),
    ...legend.length > 0 ? [`How to read this:\n${legend.join("")}`] : [],
    paragraph(`Assumptions: ${result.assumptions}`),
  ].join("\n");
}

import { VERSION } from "../base/version.ts";
import type { Discovery } from "../discovery/result.ts";
import { percent, shortNumber } from "../base/number_text.ts";
import { isolatedIn } from "../graph/formats/builder.ts";
import { graphSvg } from "../plot/graph_svg.ts";
import { escapeMarkup as escape } from "../plot/markup.ts";
import { STYLE } from "./style.ts";
import { counted, legendOf, summaryOf } from "./wording.ts";

/** Options of {@linkcode htmlReport}. */
export interface ReportOptions {
  /** The command that reproduces the result. */
  readonly command?: string;
}

/** A wider picture scrolls, since its names would shrink past reading. */
const WIDEST_FITTED = 1500;
/** Pairs outside the graph are listed if this share of the resamples joined them. */
const NOTABLE_SHARE = 0.2;

function section(heading: string, ...parts: readonly string[]): string {
  return parts.some(Boolean) ? `<h2>${heading}</h2>\n${parts.filter(Boolean).join("\n")}` : "";
}

function paragraph(text: string | undefined): string {
  return text ? `<p>${escape(text)}</p>` : "";
}

function list(tag: string, kind: string, items: readonly string[]): string {
  if (items.length === 0) return "";
  return `<${tag} class="${kind}">${
    items.map((item) => `<li><bdi>${escape(item)}</bdi></li>`).join("")
  }</${tag}>`;
}

function definitions(entries: readonly (readonly string[])[]): string {
  return `<dl>${
    entries.map(([term, text]) => `<dt>${escape(term)}</dt><dd>${escape(text)}</dd>`).join("")
  }</dl>`;
}

/** The first `textColumns` are aligned left and the rest, which hold numbers, right. */
function table(
  textColumns: number,
  headings: readonly string[],
  rows: readonly (readonly string[])[],
): string {
  const line = (tag: string, cells: readonly string[]): string =>
    `<tr>${
      cells.map((cell, j) => `<${tag}${j < textColumns ? "" : ' class="number"'}>${cell}</${tag}>`)
        .join("")
    }</tr>`;
  return `<table><thead>${line("th", headings)}</thead><tbody>\n${
    rows.map((row) => line("td", row)).join("\n")
  }\n</tbody></table>`;
}

function shareCell(share: number): string {
  return `${percent(share)}<span class="bar" style="--share:${percent(share)}"></span>`;
}

function edgeTable({ edges }: Discovery): string {
  if (edges.length === 0) return paragraph("No edges were found.");
  const columns = ([
    ["Weight", "weight", shortNumber],
    ["Confidence", "confidence", shareCell],
    ["Direction", "directionConfidence", shareCell],
  ] as const).filter(([, field]) => edges.some((edge) => edge[field] !== undefined));
  const rows = edges.map((edge) => [
    escape(edge.from),
    edge.directed
      ? '<span title="causes">→</span>'
      : '<span title="direction undetermined">—</span>',
    escape(edge.to),
    ...columns.map(([, field, show]) => edge[field] === undefined ? "" : show(edge[field])),
  ]);
  return table(3, ["From (a)", "", "To (b)", ...columns.map(([heading]) => heading)], rows);
}

function nearMisses({ edges, bootstrap }: Discovery): string[] {
  const key = ({ from, to }: { from: string; to: string }): string =>
    JSON.stringify([from, to].sort());
  const shown = new Set(edges.map(key));
  const rows =
    bootstrap?.frequencies.filter((pair) => pair.adjacent >= NOTABLE_SHARE && !shown.has(key(pair)))
      .map(({ from, to, adjacent }) => [escape(from), escape(to), shareCell(adjacent)]) ?? [];
  if (rows.length === 0) return [];
  return [
    paragraph(
      `These pairs are not joined in the graph, but were in at least ${
        percent(NOTABLE_SHARE)
      } of the resamples.`,
    ),
    table(2, ["Variable", "Variable", "Confidence"], rows),
  ];
}

async function figure(result: Discovery): Promise<string> {
  const svg = await graphSvg(result), width = Number(/ width="([\d.]+)"/.exec(svg)?.[1]);
  const open = result.edges.filter(({ directed }) => !directed).length;
  const caption = `${counted(result.edges.length, "edge")}. Arrows run from cause to effect.${
    open > 0
      ? " A line without an arrowhead joins two variables whose direction the data cannot tell."
      : ""
  }`;
  return `<figure><div class="picture${
    width > WIDEST_FITTED ? "" : " fits"
  }">${svg}</div><figcaption>${caption}</figcaption></figure>`;
}

/** A result as one page that needs no other file, no network and no script. */
export async function htmlReport(
  result: Discovery,
  { command }: ReportOptions = {},
): Promise<string> {
  const legend = legendOf(result).map((
    [term, text],
  ) => [term.replace("->", "→").replace("--", "—"), text]);
  const settings = Object.entries({ method: result.method, seed: result.seed, ...result.options })
    .map((
      [name, value],
    ) => [
      name,
      typeof value === "string"
        ? value
        : value === null
        ? "automatic"
        : JSON.stringify(value) ?? "",
    ]);
  const isolated = isolatedIn(result);
  const body = [
    "<h1>Causal graph</h1>",
    `<p class="summary">${escape(summaryOf(result))}</p>`,
    paragraph(result.explanation),
    section("Warnings", list("ul", "warnings", result.warnings)),
    section("Graph", await figure(result)),
    section(
      "Edges",
      edgeTable(result),
      definitions(legend),
      paragraph(isolated.length > 0 ? `Without edges: ${isolated.join(", ")}.` : ""),
      paragraph(
        result.bootstrap ? "" : "To see how sure each edge is, run again with --bootstrap 200.",
      ),
    ),
    section("Edges that came close", ...nearMisses(result)),
    section(
      "Causal order",
      paragraph("Causes come first. Other orders may fit the graph equally well."),
      list("ol", "order", result.order),
    ),
    section(
      "Assumptions",
      paragraph(result.assumptions),
      paragraph(
        "Where these fail, an edge may show an association that is not causal. Treat the graph as a set of hypotheses to test.",
      ),
    ),
    section(
      "Reproduce this",
      command ? `<pre><code>${escape(command)}</code></pre>` : "",
      definitions(settings),
    ),
    `<footer>Made by Permuta ${VERSION}.</footer>`,
  ];
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Causal graph of ${counted(result.variables.length, "variable")}</title>
<style>${STYLE}</style>
</head>
<body>
${body.filter(Boolean).join("\n")}
</body>
</html>
`;
}

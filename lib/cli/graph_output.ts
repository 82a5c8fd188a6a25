import { extname } from "node:path";
import type { Discovery } from "../discovery/result.ts";
import { formatGraph, GRAPH_FORMATS, type GraphFormat } from "../graph/formats/write.ts";
import type { Graph } from "../graph/graph.ts";
import { textReport } from "../report/text.ts";
import { jsonText } from "./output.ts";

/** A form in which a result can be written. */
export type ResultFormat = GraphFormat | "svg" | "html";

/** The values of `--format`. */
export const RESULT_FORMATS: readonly ResultFormat[] = [...GRAPH_FORMATS, "svg", "html"];

const OTHER_EXTENSIONS = new Map<string, ResultFormat>([["txt", "text"], ["gv", "dot"], [
  "xml",
  "graphml",
], ["htm", "html"]]);

/** The format that a file's extension stands for, if any. */
export function formatOfPath(path: string | undefined): ResultFormat | undefined {
  const extension = extname(path ?? "").slice(1).toLowerCase();
  return RESULT_FORMATS.find((format) => format === extension) ?? OTHER_EXTENSIONS.get(extension);
}

/** Any graph in a text format or as a picture. */
export async function renderGraph(graph: Graph, format: GraphFormat | "svg"): Promise<string> {
  if (format !== "svg") return formatGraph(graph, format);
  return await (await import("../plot/graph_svg.ts")).graphSvg(graph);
}

/** A result in any format. `command` is the line that reproduces it, for the HTML report. */
export async function renderResult(
  result: Discovery,
  format: ResultFormat,
  options: { command?: string } = {},
): Promise<string> {
  if (format === "text") return textReport(result);
  if (format === "json") return jsonText(result);
  if (format === "html") {
    return await (await import("../report/html.ts")).htmlReport(result, options);
  }
  return await renderGraph(result, format);
}

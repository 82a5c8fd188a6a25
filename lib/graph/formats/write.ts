import { indexOfName } from "../../base/errors.ts";
import { type Graph, numberedArcs } from "../graph.ts";
import { formatEdgeCsv } from "./csv.ts";
import { formatDagitty, formatDot } from "./dot.ts";
import { formatGraphml } from "./graphml.ts";
import { formatGraphJson } from "./json.ts";
import { formatTetrad } from "./tetrad.ts";
import { formatText } from "./text.ts";

/** The text formats of a graph. Each reads back with {@linkcode parseGraph}. */
export type GraphFormat = "text" | "json" | "csv" | "dot" | "graphml" | "dagitty" | "tetrad";

const WRITERS: Record<GraphFormat, (graph: Graph) => string> = {
  text: formatText,
  json: formatGraphJson,
  csv: formatEdgeCsv,
  dot: formatDot,
  graphml: formatGraphml,
  dagitty: formatDagitty,
  tetrad: formatTetrad,
};

/** The names of the text formats. */
export const GRAPH_FORMATS = Object.keys(WRITERS) as readonly GraphFormat[];

/**
 * A graph as text, with its isolated variables and direction marks.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 *
 * const graph = { variables: ["a", "b", "c"], edges: [{ from: "a", to: "b", weight: 2 }] };
 * strictEqual(formatGraph(graph, "csv"), "from,to,weight,directed\na,b,2,true\nc,,,\n");
 * ```
 */
export function formatGraph(graph: Graph, format: GraphFormat): string {
  indexOfName("format", format, GRAPH_FORMATS);
  numberedArcs(graph);
  return WRITERS[format](graph);
}

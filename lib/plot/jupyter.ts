// Importing this module makes tables and graphs draw themselves. The drawing code loads on first use.
import { type MimeBundle, setRenderer } from "../base/display.ts";
import type { Table } from "../data/table.ts";
import type { Graph } from "../graph/graph.ts";

/** A larger picture would be illegible, and would weigh the notebook down. */
const MOST_DRAWN = 250;

async function graphBundle(graph: Graph & { warnings?: readonly string[] }): Promise<MimeBundle> {
  const { variables, edges, warnings = [] } = graph;
  const summary = [
    `A graph of ${variables.length} variables and ${edges.length} edges`,
    ...warnings,
  ];
  if (Math.max(variables.length, edges.length) > MOST_DRAWN) {
    return { "text/plain": [...summary, "Draw it with adjacencyHeatMap or graphSvg."].join("\n") };
  }
  const [{ graphChart }, { graphSvg }, { VEGA_LITE_TYPE }] = await Promise.all([
    import("./graph_chart.ts"),
    import("./graph_svg.ts"),
    import("./chart.ts"),
  ]);
  return {
    [VEGA_LITE_TYPE]: { ...await graphChart(graph) },
    "image/svg+xml": await graphSvg(graph),
    "text/plain": summary.join("\n"),
  };
}

setRenderer(async (kind, value) =>
  kind === "table"
    ? (await import("./table_view.ts")).tableBundle(value as Table)
    : await graphBundle(value as Graph)
);

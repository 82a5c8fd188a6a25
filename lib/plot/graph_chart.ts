import type { Graph } from "../graph/graph.ts";
import { range } from "../numeric/arrays.ts";
import { type Part, titleOf } from "./axes.ts";
import { type Chart, chart } from "./chart.ts";
import { BOX_STYLE, drawGraph, EDGE_STYLES, type GraphOptions } from "./drawing.ts";
import { BOX_HEIGHT, type Point } from "./layout.ts";

const STEPS_PER_SEGMENT = 5;

function round(value: number): number {
  return Number(value.toFixed(1));
}

/** Points along a cubic Bézier spline, since Vega-Lite draws lines through points. */
function traced(route: readonly Point[]): { xs: number[]; ys: number[] } {
  const segments = (route.length - 1) / 3;
  const [xs, ys] = [0, 1].map((axis) =>
    range(segments * STEPS_PER_SEGMENT + 1).map((step) => {
      const segment = Math.min(Math.floor(step / STEPS_PER_SEGMENT), segments - 1);
      const t = step / STEPS_PER_SEGMENT - segment, s = 1 - t;
      const [a, b, c, d] = route.slice(3 * segment, 3 * segment + 4).map((point) => point[axis]);
      return round(s ** 3 * a + 3 * s * s * t * b + 3 * s * t * t * c + t ** 3 * d);
    })
  );
  return { xs, ys };
}

function pixels(field: string): Part {
  return { field, type: "quantitative", scale: null, axis: null };
}

/** A graph as a chart, with causes above effects and the details of each edge in its tooltip. */
export async function graphChart(graph: Graph, options: GraphOptions = {}): Promise<Chart> {
  const { width, height, boxes, edges, legend, note } = await drawGraph(graph, options);
  const kinds = legend.length > 0 ? legend : ["directed" as const];
  const byKind = (values: readonly unknown[], isExplained: boolean): Part => ({
    field: "kind",
    type: "nominal",
    scale: { domain: kinds, range: values },
    legend: isExplained ? { title: null, orient: "bottom", symbolSize: 600 } : null,
  });
  const colours = kinds.map((kind) => EDGE_STYLES[kind].colour);
  const dashes = kinds.map((kind) => EDGE_STYLES[kind].dash).map((dash) =>
    dash.length ? dash : [1, 0]
  );
  const paths = (strands: Part[], mark: Part, encoding: Part): Part => ({
    data: { values: strands.map((strand, id) => ({ id, ...strand })) },
    transform: [{ flatten: ["xs", "ys"] }, { window: [{ op: "row_number", as: "step" }] }],
    mark: { type: "line", aria: false, ...mark },
    encoding: {
      x: pixels("xs"),
      y: pixels("ys"),
      detail: { field: "id" },
      order: { field: "step" },
      ...encoding,
    },
  });
  const lines = paths(
    edges.map(({ kind, route, thickness, description }) => (
      { kind, description, thickness: round(thickness), ...traced(route) }
    )),
    {},
    {
      stroke: byKind(colours, legend.length > 0),
      strokeDash: byKind(dashes, legend.length > 0),
      strokeWidth: { field: "thickness", type: "quantitative", scale: null },
      tooltip: { field: "description" },
    },
  );
  const heads = paths(
    edges.flatMap(({ kind, head }) =>
      head ? [{ kind, xs: head.map(([x]) => round(x)), ys: head.map(([, y]) => round(y)) }] : []
    ),
    { interpolate: "linear-closed", filled: true, strokeWidth: 0 },
    { fill: byKind(colours, false) },
  );
  const { fill, stroke, radius, fontSize } = BOX_STYLE, tooltip = { field: "name" };
  const nodes = {
    data: {
      values: boxes.map(({ name, label, centre: [x, y], width }) => (
        {
          name,
          label,
          x: round(x),
          y: round(y),
          left: round(x - width / 2),
          right: round(x + width / 2),
        }
      )),
    },
    layer: [{
      transform: [
        { calculate: `datum.y - ${BOX_HEIGHT / 2}`, as: "top" },
        { calculate: `datum.y + ${BOX_HEIGHT / 2}`, as: "bottom" },
      ],
      mark: { type: "rect", fill, stroke, cornerRadius: radius, aria: false },
      encoding: {
        x: pixels("left"),
        x2: { field: "right" },
        y: pixels("top"),
        y2: { field: "bottom" },
        tooltip,
      },
    }, {
      mark: { type: "text", fontSize, color: "#111" },
      encoding: { x: pixels("x"), y: pixels("y"), text: { field: "label" }, tooltip },
    }],
  };
  return chart({
    ...titleOf({ title: options.title ?? (note && ""), subtitle: note }),
    width: Math.ceil(width),
    height: Math.ceil(height),
    layer: [lines, heads, nodes],
  });
}

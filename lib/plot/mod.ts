/**
 * Results as Vega-Lite charts, and charts as SVG. See `docs/plots.md`.
 *
 * @module
 */
import "./jupyter.ts";

export type { Axis, FrameOptions, Grouping, PanelOptions } from "./axes.ts";
export {
  type Bar,
  type BarOptions,
  bars,
  boxPlot,
  type CategoryOptions,
  type LabelledValue,
} from "./categories.ts";
export { type Chart, chart } from "./chart.ts";
export { type CurveOptions, type CurvePoint, curves, type PlaneOptions } from "./curves.ts";
export {
  adjacencyHeatMap,
  type AdjacencyOptions,
  heatMap,
  type HeatMapOptions,
} from "./heat_map.ts";
export { imageGrid, type ImageGridOptions, type ImageRow } from "./image_grid.ts";
export {
  type Distances,
  paretoPlot,
  scatter,
  type ScatterOptions,
  type ScatterPoint,
} from "./scatter.ts";
export { toSvg } from "./svg.ts";
export type { GraphOptions } from "./drawing.ts";
export { graphChart } from "./graph_chart.ts";
export { graphSvg } from "./graph_svg.ts";
export { tableView } from "./table_view.ts";
export type { Edge, Graph } from "../graph/graph.ts";

import { InputError } from "../base/errors.ts";
import { type Graph, numberedArcs } from "../graph/graph.ts";
import { range } from "../numeric/arrays.ts";
import { category, type FrameOptions, shorten, titleOf } from "./axes.ts";
import { type Chart, chart } from "./chart.ts";

/** Options of {@linkcode heatMap}. */
export interface HeatMapOptions extends FrameOptions {
  /** The title of the columns' axis. */
  readonly x: string;
  /** The title of the rows' axis. */
  readonly y: string;
  /** The title of the colour scale. */
  readonly value: string;
  /** Distinct names of the rows. Default: their numbers. */
  readonly rowLabels?: readonly string[];
  /** Distinct names of the columns. Default: their numbers. */
  readonly columnLabels?: readonly string[];
  /** The ends of the colour scale. Default: from 0, or symmetric about it if a value is negative. */
  readonly domain?: readonly [number, number];
  /** Whether to print each value in its cell. */
  readonly numbers?: boolean;
}

interface HeatCell {
  readonly row: string;
  readonly column: string;
  readonly value: number;
}

function cellChart(
  cells: readonly HeatCell[],
  rows: readonly string[],
  columns: readonly string[],
  options: HeatMapOptions,
): Chart {
  const largest = cells.reduce((most, { value }) => Math.max(most, Math.abs(value)), 0) || 1;
  const [low, high] = options.domain ??
    [cells.some(({ value }) => value < 0) ? -largest : 0, largest];
  const isSigned = low < 0 && high > 0;
  const step = Math.min(options.numbers ? 40 : 24, 640 / Math.max(rows.length, columns.length, 1));
  const axis = { labelOverlap: step < 11, ticks: step >= 4, grid: false };
  const isShort = columns.every(({ length }) => length * 7 < step);
  const place = {
    x: {
      ...category("column", columns, options.x),
      axis: { ...axis, labelAngle: isShort ? 0 : -60 },
    },
    y: { ...category("row", rows, options.y), axis },
  };
  const scale = isSigned
    ? { scheme: "redblue", domain: [low, high], domainMid: 0, clamp: true }
    : { scheme: "blues", domain: [low, high], clamp: true };
  const isDark = isSigned
    ? `abs(datum.value) > ${0.6 * Math.max(-low, high)}`
    : `datum.value > ${low + 0.6 * (high - low)}`;
  const numbers = {
    mark: { type: "text", fontSize: 10 },
    encoding: {
      ...place,
      text: { field: "value", type: "quantitative", format: largest >= 100 ? ".0f" : ".2~f" },
      color: { condition: { test: isDark, value: "white" }, value: "#111" },
    },
  };
  return chart({
    ...titleOf(options),
    width: options.width ?? step * columns.length,
    height: options.height ?? step * rows.length,
    view: { stroke: "#bbb" },
    data: { values: cells },
    layer: [{
      mark: { type: "rect", tooltip: true },
      encoding: {
        ...place,
        color: { field: "value", type: "quantitative", title: options.value, scale },
      },
    }, ...options.numbers ? [numbers] : []],
  });
}

/** A matrix, given by rows, as coloured cells. Cells that are not finite stay blank. */
export function heatMap(matrix: readonly ArrayLike<number>[], options: HeatMapOptions): Chart {
  const {
    rowLabels: rows = range(matrix.length).map(String),
    columnLabels: columns = range(matrix[0]?.length ?? 0).map(String),
  } = options;
  if (rows.length !== matrix.length || matrix.some(({ length }) => length !== columns.length)) {
    throw new InputError(
      `Cannot draw a heat map: the matrix must have ${rows.length} rows of ${columns.length} values.`,
    );
  }
  const cells = rows.flatMap((row, i) =>
    columns.map((column, j) => ({ row, column, value: shorten(matrix[i][j]) }))
  );
  return cellChart(cells.filter(({ value }) => Number.isFinite(value)), rows, columns, options);
}

/** Options of {@linkcode adjacencyHeatMap}. */
export interface AdjacencyOptions extends FrameOptions {
  /** What the colour shows. Default: the weight if all edges have one, else their presence. */
  readonly value?: "weight" | "confidence" | "presence";
}

/** A graph's edges, causes down and effects across, in its causal order if it has one. */
export function adjacencyHeatMap(
  graph: Graph & { readonly order?: readonly string[] },
  options: AdjacencyOptions = {},
): Chart {
  const names = graph.order ?? graph.variables;
  numberedArcs(graph, names);
  const hasWeights = graph.edges.every(({ weight }) => weight !== undefined);
  const { value = hasWeights ? "weight" : "presence" } = options;
  const cells = graph.edges.map((edge) => ({
    row: edge.from,
    column: edge.to,
    value: shorten(value === "presence" ? 1 : edge[value] ?? NaN),
  })).filter((cell) => Number.isFinite(cell.value));
  return cellChart(cells, names, names, {
    ...options,
    x: "Effect",
    y: "Cause",
    value: { weight: "Weight", confidence: "Confidence", presence: "Edge" }[value],
    domain: value === "weight" ? undefined : [0, 1],
  });
}

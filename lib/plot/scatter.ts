import {
  fits,
  framed,
  type Grouping,
  isBounded,
  type Part,
  quantity,
  seriesChannels,
  shorten,
} from "./axes.ts";
import type { Chart } from "./chart.ts";
import type { PlaneOptions } from "./curves.ts";

/** A point of a scatter plot. */
export interface ScatterPoint extends Grouping {
  /** Across. */
  readonly x: number;
  /** Up. */
  readonly y: number;
  /** Text beside the point. */
  readonly label?: string;
}

/** Options of {@linkcode scatter}. */
export interface ScatterOptions extends PlaneOptions {
  /** Whether to draw the line y = x. */
  readonly diagonal?: boolean;
  /** Whether to join each panel's Pareto front, with lower taken as better on both axes. */
  readonly front?: boolean;
}

function isDominated(point: ScatterPoint, points: readonly ScatterPoint[]): boolean {
  return points.some(({ x, y, panel }) =>
    panel === point.panel && x <= point.x && y <= point.y && (x < point.x || y < point.y)
  );
}

/** Points, with colour and shape by series. */
export function scatter(points: readonly ScatterPoint[], options: ScatterOptions): Chart {
  const shown = points.filter(({ x, y }) => fits(x, options.x) && fits(y, options.y));
  const data = shown.map((point) => {
    const { x, y, series, panel, label } = point;
    const front = options.front && !isDominated(point, shown);
    return { x: shorten(x), y: shorten(y), series, panel, label, front };
  });
  const x = quantity("x", options.x), y = quantity("y", options.y);
  const guide = { type: "line", color: "#777", strokeWidth: 1, strokeDash: [4, 3], clip: true };
  const isCrowded = data.length > 200;
  const layer: (Part | false | undefined)[] = [
    options.diagonal && {
      transform: [{ aggregate: ["min", "max"].map((op) => ({ op, field: "x", as: op })) }, {
        fold: ["min", "max"],
      }],
      mark: guide,
      encoding: { x: { ...x, field: "value" }, y: { ...y, field: "value" } },
    },
    options.front && {
      transform: [{ filter: "datum.front" }],
      mark: { ...guide, interpolate: "step-after" },
      encoding: { x, y },
    },
    {
      mark: {
        type: "point",
        filled: true,
        size: isCrowded ? 14 : 70,
        opacity: isCrowded ? 0.6 : 0.9,
        tooltip: true,
        clip: isBounded(options.x, options.y),
      },
      encoding: { x, y, ...seriesChannels(data, options, true) },
    },
    data.some(({ label }) => label) && {
      transform: [{ filter: "datum.label" }],
      mark: { type: "text", align: "left", dx: 7, dy: -6, fontSize: 11, color: "#222" },
      encoding: { x, y, text: { field: "label" } },
    },
  ];
  return framed(data, { layer: layer.filter(Boolean) }, options);
}

/** A method's two distances from the true graph. */
export interface Distances {
  /** Its name. */
  readonly method: string;
  /** Structural Hamming distance. */
  readonly shd: number;
  /** Structural intervention distance. */
  readonly sid: number;
  /** Its small chart, such as a data set's name. */
  readonly panel?: string;
}

/** SHD against SID, with the Pareto front dashed. */
export function paretoPlot(
  methods: readonly Distances[],
  options: Partial<PlaneOptions> = {},
): Chart {
  return scatter(
    methods.map(({ method, shd, sid, panel }) => ({ x: shd, y: sid, series: method, panel })),
    { x: "SHD (lower is better)", y: "SID (lower is better)", ...options, front: true },
  );
}

import { mean, variance } from "../numeric/arrays.ts";
import {
  type Axis,
  fits,
  framed,
  type Grouping,
  isBounded,
  type PanelOptions,
  quantity,
  seriesChannels,
  shorten,
} from "./axes.ts";
import type { Chart } from "./chart.ts";

/** A point of a curve. */
export interface CurvePoint extends Grouping {
  /** Across. */
  readonly x: number;
  /** Up. */
  readonly y: number;
  /** The lower edge of the band, if it is not to be worked out from repeats. */
  readonly low?: number;
  /** The upper edge of the band. */
  readonly high?: number;
}

/** Options of charts with two numeric axes. */
export interface PlaneOptions extends PanelOptions {
  /** The horizontal axis. */
  readonly x: Axis;
  /** The vertical axis. */
  readonly y: Axis;
}

/** Options of {@linkcode curves}. */
export interface CurveOptions extends PlaneOptions {
  /** The band round the mean of repeats: one standard deviation (default), one standard error, or all of them. */
  readonly band?: "sd" | "standard-error" | "range" | "none";
}

/** Above this many points per curve, markers would hide the line. */
const MOST_MARKERS = 16;

function average(repeats: readonly CurvePoint[], options: CurveOptions): CurvePoint {
  const { x, series, panel } = repeats[0], { band = "sd" } = options;
  const ys = repeats.map(({ y }) => y), y = mean(ys);
  const point = { x: shorten(x), y: shorten(y), series, panel };
  const least = ys.reduce((a, b) => Math.min(a, b)), most = ys.reduce((a, b) => Math.max(a, b));
  const spread = Math.sqrt(variance(ys, 1) / (band === "standard-error" ? ys.length : 1));
  const [low, high] = ys.length === 1
    ? [repeats[0].low ?? y, repeats[0].high ?? y]
    : band === "range"
    ? [least, most]
    : [Math.max(y - spread, least < 0 ? -Infinity : 0), y + spread];
  if (band === "none" || low === high) return point;
  const floor = [low, least].find((edge) => fits(edge, options.y)) ?? y;
  return { ...point, low: shorten(floor), high: shorten(high) };
}

/**
 * Lines with bands. Points with the same series, panel and `x` are repeats, and are averaged.
 * The band of repeats that are never negative stops at 0.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * const spec = curves([{ x: 1, y: 2 }, { x: 1, y: 4 }], { x: "Epoch", y: "Loss", band: "range" });
 * deepStrictEqual(JSON.parse(JSON.stringify(spec.data)).values, [{ x: 1, y: 3, low: 2, high: 4 }]);
 * ```
 */
export function curves(points: readonly CurvePoint[], options: CurveOptions): Chart {
  const shown = points.filter(({ x, y }) => fits(x, options.x) && Number.isFinite(y));
  const groups = Map.groupBy(shown, ({ x, series, panel }) => JSON.stringify([x, series, panel]));
  const data = [...groups.values()].map((repeats) => average(repeats, options))
    .filter(({ y }) => fits(y, options.y));
  const lines = Map.groupBy(data, ({ series, panel }) => JSON.stringify([series, panel]));
  const hasMarkers = [...lines.values()].every(({ length }) => length <= MOST_MARKERS);
  const x = quantity("x", options.x), y = quantity("y", options.y);
  const colour = seriesChannels(data, options), clip = isBounded(options.x, options.y);
  const band = {
    transform: [
      { calculate: "isValid(datum.low) ? datum.low : datum.y", as: "low" },
      { calculate: "isValid(datum.high) ? datum.high : datum.y", as: "high" },
    ],
    mark: { type: "area", opacity: 0.18, clip },
    encoding: {
      x,
      y: { ...y, field: "low" },
      y2: { field: "high" },
      fill: { ...colour.color as object, legend: null },
    },
  };
  const markers = {
    mark: { type: "point", filled: true, size: 45, opacity: 1, tooltip: true, clip },
    encoding: { x, y, ...seriesChannels(data, options, true) },
  };
  return framed(data, {
    layer: [
      ...data.some(({ low }) => low !== undefined) ? [band] : [],
      { mark: { type: "line", clip, tooltip: true }, encoding: { x, y, ...colour } },
      ...hasMarkers ? [markers] : [],
    ],
    resolve: { scale: { fill: "independent" } },
  }, options);
}

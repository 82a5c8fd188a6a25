import { quantile } from "../numeric/arrays.ts";
import {
  type Axis,
  category,
  distinct,
  fits,
  framed,
  type Grouping,
  isLog,
  type PanelOptions,
  type Part,
  quantity,
  seriesChannels,
  shorten,
} from "./axes.ts";
import type { Chart } from "./chart.ts";

/** A value under a label. */
export interface LabelledValue extends Grouping {
  /** Its row of the chart. Rows appear in the order of the data. */
  readonly label: string;
  /** Its place along the numeric axis. */
  readonly value: number;
}

/** A bar. */
export interface Bar extends LabelledValue {
  /** Half the length of its error bar. */
  readonly error?: number;
}

/** Options of charts with one row per label. */
export interface CategoryOptions extends PanelOptions {
  /** The numeric axis, which runs across so that long labels stay legible. */
  readonly value: Axis;
  /** The title of the labels' axis. */
  readonly label?: string;
}

/** Options of {@linkcode bars}. */
export interface BarOptions extends CategoryOptions {
  /** Whether a label's series lie end to end, not side by side. */
  readonly stacked?: boolean;
}

/** The rows of a chart: their channels and their total height. */
function rowsOf(
  data: readonly LabelledValue[] | readonly (Grouping & { label: string })[],
  options: BarOptions,
): { channels: Part; height: number } {
  const labels = distinct(data.map(({ label }) => label));
  const names = distinct(data.map(({ series }) => series));
  const isDodged = !options.stacked &&
    [...Map.groupBy(data, ({ label, panel }) => JSON.stringify([label, panel])).values()]
      .some((row) => distinct(row.map(({ series }) => series)).length > 1);
  return {
    channels: {
      y: category("label", labels, options.label),
      ...(isDodged && { yOffset: category("series", names) }),
    },
    height: Math.max(40, labels.length * (isDodged ? 8 + 14 * names.length : 24)),
  };
}

/** Horizontal bars, with error bars where given. On a logarithmic axis they are dots. */
export function bars(values: readonly Bar[], options: BarOptions): Chart {
  const names = distinct(values.map(({ series }) => series));
  const data = values.filter(({ value }) => fits(value, options.value)).map((bar) => {
    const { label, series, panel, value, error } = bar;
    const low = error && shorten(fits(value - error, options.value) ? value - error : value);
    const ends = error ? { low, high: shorten(value + error) } : {};
    return { label, series, panel, value: shorten(value), rank: names.indexOf(series!), ...ends };
  });
  const { channels, height } = rowsOf(data, options), x = quantity("value", options.value, true);
  const mark = isLog(options.value) ? { type: "circle", size: 70, opacity: 1 } : { type: "bar" };
  const stacking = options.stacked ? { x, order: { field: "rank" } } : { x: { ...x, stack: null } };
  const errors = {
    transform: [{ filter: "isValid(datum.low)" }],
    mark: { type: "rule", color: "#222" },
    encoding: { ...channels, x: { ...x, field: "low" }, x2: { field: "high" } },
  };
  return framed(data, {
    height,
    layer: [{
      mark: { ...mark, tooltip: true, clip: true },
      encoding: { ...channels, ...stacking, ...seriesChannels(data, options) },
    }, ...data.some((bar) => "low" in bar) ? [errors] : []],
  }, options);
}

function boxOf(group: readonly LabelledValue[]): (Grouping & { label: string } & Part)[] {
  const { label, series, panel } = group[0], place = { label, series, panel };
  const values = group.map(({ value }) => value).sort((a, b) => a - b);
  const [q1, median, q3] = [0.25, 0.5, 0.75].map((share) => quantile(values, share));
  const isNear = (value: number): boolean =>
    value >= q1 - 1.5 * (q3 - q1) && value <= q3 + 1.5 * (q3 - q1);
  const box = { low: values.find(isNear)!, q1, median, q3, high: values.findLast(isNear)! };
  return [
    { ...place, ...Object.fromEntries(Object.entries(box).map(([k, v]) => [k, shorten(v)])) },
    ...values.filter((value) => !isNear(value)).map((v) => ({ ...place, outlier: shorten(v) })),
  ];
}

/** Tukey's box plots: quartiles, whiskers within 1.5 times their distance, and outliers. */
export function boxPlot(values: readonly LabelledValue[], options: CategoryOptions): Chart {
  const groups = Map.groupBy(
    values.filter(({ value }) => fits(value, options.value)),
    ({ label, series, panel }) => JSON.stringify([label, series, panel]),
  );
  const data = [...groups.values()].flatMap(boxOf), { channels, height } = rowsOf(data, options);
  const colour = seriesChannels(data, options);
  const layerOf = (mark: Part, field: string, more: Part = {}): Part => ({
    transform: [{ filter: `isValid(datum.${field})` }],
    mark: { ...mark, tooltip: true },
    encoding: { ...channels, x: quantity(field, options.value), ...more },
  });
  return framed(data, {
    height,
    layer: [
      layerOf({ type: "rule", color: "#444" }, "low", { x2: { field: "high" } }),
      layerOf({ type: "bar", height: { band: 0.85 } }, "q1", { x2: { field: "q3" }, ...colour }),
      layerOf({ type: "tick", color: "#111", thickness: 2, opacity: 1 }, "median"),
      layerOf({ type: "point", color: "#444", size: 18, strokeWidth: 1 }, "outlier"),
    ],
  }, options);
}

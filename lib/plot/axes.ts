import { type Chart, chart, PALETTE } from "./chart.ts";

/** An axis: its title, or that and its scale. */
export type Axis = string | {
  /** The quantity and its unit. */
  readonly title: string;
  /** Whether the scale is logarithmic. Values of 0 or less are then left out. */
  readonly log?: boolean;
  /** Whether a linear scale must include 0. Default: false, but true for bars. */
  readonly zero?: boolean;
  /** The ends of the scale. Marks beyond them are clipped. */
  readonly domain?: readonly [number, number];
};

/** Options that every chart takes. */
export interface FrameOptions {
  /** The heading. */
  readonly title?: string;
  /** A line under the heading. */
  readonly subtitle?: string;
  /** Of one panel, in pixels. */
  readonly width?: number;
  /** Of one panel, in pixels. */
  readonly height?: number;
}

/** Options of charts whose data can name a `panel` and a `series`. */
export interface PanelOptions extends FrameOptions {
  /** The legend's heading. Default: none. */
  readonly legend?: string;
  /** Panels per row. Default: 3. */
  readonly columns?: number;
  /** Whether all panels use the same scales. Default: false. */
  readonly sharedScales?: boolean;
}

/** What places a datum in a chart, besides its values. Both appear in the order of the data. */
export interface Grouping {
  /** Its colour and legend entry. */
  readonly series?: string;
  /** Its small chart, of several side by side. */
  readonly panel?: string;
}

/** A piece of a Vega-Lite specification. */
export type Part = Record<string, unknown>;

export function distinct<T>(values: readonly (T | undefined)[]): T[] {
  return [...new Set(values)].filter((value) => value !== undefined);
}

/** Five digits are more than a picture shows, and keep notebooks small. */
export function shorten(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(5));
}

export function isLog(axis: Axis): boolean {
  return typeof axis !== "string" && axis.log === true;
}

/** Whether marks must be clipped. Otherwise they are not, since that halves those on the border. */
export function isBounded(...axes: readonly Axis[]): boolean {
  return axes.some((axis) => typeof axis !== "string" && axis.domain !== undefined);
}

/** Whether a value has a place on an axis. */
export function fits(value: number, axis: Axis): boolean {
  return Number.isFinite(value) && (value > 0 || !isLog(axis));
}

/** The encoding of a numeric field. */
export function quantity(field: string, axis: Axis, zeroByDefault = false): Part {
  const { title, log, zero = zeroByDefault, domain } = typeof axis === "string"
    ? { title: axis } as Exclude<Axis, string>
    : axis;
  const scale = {
    ...(log ? { type: "log", nice: false, padding: 10 } : { zero }),
    ...(domain && { domain }),
  };
  const ticks = log
    ? { tickCount: 5, labelOverlap: "greedy", labelSeparation: 6 }
    : { tickCount: 6 };
  return { field, type: "quantitative", title, scale, axis: ticks };
}

/** The encoding of labels, in the given order. */
export function category(field: string, labels: readonly string[], title?: string): Part {
  return { field, type: "nominal", title: title ?? null, scale: { domain: labels } };
}

/** Colour, and optionally shape, by series; nothing if the data name no series. */
export function seriesChannels(
  data: readonly Grouping[],
  { legend }: PanelOptions,
  withShape = false,
): Part {
  const names = distinct(data.map(({ series }) => series));
  if (names.length === 0) return { color: { value: PALETTE[0] } };
  const channel = category("series", names, legend);
  return { color: channel, ...(withShape && { shape: channel }) };
}

export function titleOf({ title, subtitle }: FrameOptions): Part {
  return title === undefined ? {} : { title: { text: title, ...(subtitle && { subtitle }) } };
}

/** A chart of `view` over `data`, repeated for each panel that the data name. */
export function framed(data: readonly Grouping[], view: Part, options: PanelOptions): Chart {
  const panels = distinct(data.map(({ panel }) => panel));
  const { width, height, columns = 3, sharedScales = false } = options;
  const [across, down] = panels.length > 0 ? [240, 190] : [420, 280];
  const spec = {
    ...view,
    width: width ?? view.width ?? across,
    height: height ?? view.height ?? down,
  };
  if (panels.length === 0) return chart({ ...titleOf(options), data: { values: data }, ...spec });
  // Sorting by a list of labels would paste them into an expression; a number is safe.
  const values = data.map((datum) => ({ ...datum, place: panels.indexOf(datum.panel!) }));
  const scales = sharedScales ? "shared" : "independent";
  return chart({
    ...titleOf(options),
    data: { values },
    facet: { field: "panel", type: "nominal", title: null, sort: { field: "place", op: "min" } },
    columns,
    spec,
    resolve: { scale: { x: scales, y: scales, xOffset: scales, yOffset: scales } },
  });
}

import { basename, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { fileError } from "../base/files.ts";
import type { Chart } from "../plot/chart.ts";
import type { ResultRow } from "./result.ts";

/** How large a run is: every code path, the committed size, or the paper's own. */
export type Profile = "smoke" | "standard" | "paper";

export const PROFILES: readonly Profile[] = ["smoke", "standard", "paper"];

/** Where a measurement stands in the report. */
export interface Place {
  /** The name of one of the experiment's tables. */
  readonly table: string;
  /** The data set or condition. */
  readonly setting: string;
  /** What is compared within a setting. */
  readonly method: string;
}

/** One point of a grid. */
export interface Cell<Params> extends Place {
  /** The number of trials, each with its own seeds. Default: 1. */
  readonly repeats?: number;
  /** Everything that the trial depends on, as JSON. Trials kept under other values are not reused. */
  readonly params: Params;
  /** Cells with the same key get the same `dataSeed`. Default: the setting. */
  readonly dataKey?: string;
}

/** What a trial is given. */
export interface Trial<Params> extends Place {
  /** The cell's parameters. */
  readonly params: Params;
  /** Counts from 0. */
  readonly repeat: number;
  /** For the method: it differs between settings, methods and repeats. */
  readonly seed: number;
  /** For the data: all methods of a setting and repeat get the same. */
  readonly dataSeed: number;
  /**
   * Makes a costly value once per thread; `key` is JSON that names all it depends on. With
   * `keep`, the value (plain data and typed arrays) is also stored for other threads and later
   * runs. Trials must not change it.
   */
  shared<T>(
    this: void,
    key: unknown,
    make: () => T | Promise<T>,
    options?: { readonly keep?: boolean },
  ): Promise<T>;
}

/** Measurements by name. Leave a metric out, or give `null`, where it does not apply. */
export type Metrics = Readonly<Record<string, number | null | undefined>>;

/** What a trial returns. */
export interface Outcome {
  /** Measurements for the trial's own cell. */
  readonly metrics?: Metrics;
  /** Measurements for other places; what is left out is taken from the cell. */
  readonly rows?: readonly (Partial<Place> & { readonly metrics: Metrics })[];
  /** Any JSON for the figures, such as curves or images. Typed arrays become plain ones. */
  readonly data?: unknown;
}

/** A grid and the trial to run at each of its points. */
export interface Sweep<Params = unknown> {
  /** The cells of a profile. */
  grid(profile: Profile): readonly Cell<Params>[];
  /** One measurement. It must depend on its argument alone, and use one thread. */
  trial(trial: Trial<Params>): Outcome | Promise<Outcome>;
}

/**
 * Which way a metric improves. Any gap in a `"neither"` metric is a miss. An `"unscored"` one,
 * such as a time on other hardware, stands beside the paper's figure without a verdict.
 */
export type Direction = "lower" | "higher" | "neither" | "unscored";

/** Figures by setting, method and metric: a mean, or a mean and its standard deviation. */
export type Quotes = Readonly<
  Record<
    string,
    Readonly<Record<string, Readonly<Record<string, number | readonly [number, number]>>>>
  >
>;

/** What the report says about a table. */
export interface TableInfo {
  /** Such as `"OSLow Table 1"`. */
  readonly name: string;
  /** What the table shows. */
  readonly caption?: string;
  /** The metrics to report, in column order. Others stay with the trials, for figures. */
  readonly metrics: Readonly<Record<string, Direction>>;
  /** Why the table is not run at all. */
  readonly notRun?: string;
  /** Remarks, such as what was tried for a missed figure. */
  readonly notes?: readonly string[];
}

/** A table of the report, with the figures to compare with. */
export interface TableDefinition extends TableInfo {
  /** The paper's figures. Those that no trial measures are shown as quoted. */
  readonly published?: Quotes;
  /** Figures that were measured elsewhere, and where. */
  readonly elsewhere?: { readonly source: string; readonly figures: Quotes };
}

/** A trial that has ended well. */
export interface FinishedTrial extends Place {
  /** The name of its sweep. */
  readonly sweep: string;
  /** Its cell's parameters. */
  readonly params: unknown;
  /** Counts from 0. */
  readonly repeat: number;
  /** Its own cell's finite measurements. */
  readonly metrics: Readonly<Record<string, number>>;
  /** Its finite measurements for other places. */
  readonly rows: readonly (Place & { readonly metrics: Readonly<Record<string, number>> })[];
  /** The names of the measurements that were infinite or not a number. */
  readonly notFinite: readonly string[];
  /** What it returned for the figures. */
  readonly data?: unknown;
  /** Wall time. */
  readonly seconds: number;
  /** CPU time of its thread. */
  readonly cpuSeconds: number;
}

/** All that a run has measured. A partial run lacks some trials. */
export interface Findings {
  /** The run's profile. */
  readonly profile: Profile;
  /** In grid order, repeat by repeat. */
  readonly trials: readonly FinishedTrial[];
  /** Means and published figures. */
  readonly rows: readonly ResultRow[];
}

/** What an experiment script declares. */
export interface ExperimentDefinition {
  /** One line for lists and headings. */
  readonly title: string;
  /** The title of the paper that is re-run. */
  readonly paper?: string;
  /** The report's tables, or a function that reads them. */
  readonly tables:
    | readonly TableDefinition[]
    | ((profile: Profile) => readonly TableDefinition[] | Promise<readonly TableDefinition[]>);
  /** The work, by name. */
  readonly sweeps: Readonly<Record<string, Sweep>>;
  /** How a profile differs from the paper. */
  deviations?(profile: Profile): readonly string[];
  /** Measurements that need several trials, such as medians or ratios. Averaged like the rest. */
  derive?(trials: readonly FinishedTrial[]): readonly (Place & { readonly metrics: Metrics })[];
  /** Charts or SVG text, by file name without its extension. */
  figures?(
    findings: Findings,
  ): Readonly<Record<string, Chart | string>> | Promise<Readonly<Record<string, Chart | string>>>;
  /** Any JSON for `data.json`, such as what a notebook needs beyond the rows. */
  data?(findings: Findings): unknown;
}

/** An experiment, as its script's default export. */
export interface Experiment extends ExperimentDefinition {
  /** The script's file name without its extension. */
  readonly name: string;
  /** The script, which each worker thread imports. */
  readonly url: string;
}

/** Declares the experiment of the script at `url`, which is its `import.meta.url`. */
export function defineExperiment(url: string, definition: ExperimentDefinition): Experiment {
  const path = url.startsWith("file:") ? fileURLToPath(url) : new URL(url).pathname;
  return { ...definition, url, name: basename(path).replace(/\.\w+$/, "") };
}

/** Declares a sweep, so that its trial's `params` take their type from the grid. */
export function sweep<Params>(definition: Sweep<Params>): Sweep<Params> {
  return definition;
}

/** The default export of an experiment script. */
export async function importExperiment(url: string): Promise<Experiment> {
  const { default: experiment } = await import(url);
  if (typeof experiment?.sweeps === "object") return experiment;
  throw new Error(`${basename(url)} must export the value of defineExperiment() as its default.`);
}

/** The addresses of a folder's scripts, by name. Helpers live in sub-folders or start with `_`. */
export function experimentScripts(folder: string): Map<string, string> {
  try {
    const files = [...Deno.readDirSync(folder)].map(({ name }) => name).sort()
      .filter((name) => /^[^_.].*\.[jt]s$/.test(name) && !/_test\.[jt]s$/.test(name));
    return new Map(
      files.map((file) => [file.slice(0, -3), pathToFileURL(resolve(folder, file)).href]),
    );
  } catch (error) {
    throw fileError("read", folder, error);
  }
}

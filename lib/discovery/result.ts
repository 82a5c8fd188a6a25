import type { StopReason } from "../base/control.ts";
import type { Edge, Graph } from "../graph/graph.ts";

/** An edge of a result, which always says whether its direction is determined. */
export interface DiscoveredEdge extends Edge {
  /** False if the data cannot tell the direction; `from -> to` is then one possible choice. */
  readonly directed: boolean;
}

/** How often a pair of variables was joined in the resamples. The last three add up to `adjacent`. */
export interface EdgeFrequency {
  /** The more frequent cause. */
  readonly from: string;
  /** The more frequent effect. */
  readonly to: string;
  /** The share of resamples with any edge between the two. */
  readonly adjacent: number;
  /** The share with `from -> to` determined. */
  readonly forward: number;
  /** The share with `to -> from` determined. */
  readonly backward: number;
  /** The share with an edge of undetermined direction. */
  readonly undirected: number;
}

/** What the bootstrap found. */
export interface BootstrapSummary {
  /** The number of resamples that finished. */
  readonly resamples: number;
  /** Every pair that was ever joined, most frequent first. */
  readonly frequencies: readonly EdgeFrequency[];
  /** An acyclic graph of the pairs joined in more than half of the resamples. */
  readonly consensus: Graph;
}

/** What {@linkcode discover} returns, and `discover --format json` prints. */
export interface Discovery extends Graph {
  /** The version of this format. */
  readonly schemaVersion: 1;
  /** The method's name. */
  readonly method: string;
  /** The method's settings, defaults included. */
  readonly options: Readonly<Record<string, unknown>>;
  /** The seed. */
  readonly seed: number;
  /** All variables, causes first. */
  readonly order: readonly string[];
  /** One DAG. */
  readonly edges: readonly DiscoveredEdge[];
  /** What the reader should know about the data or the run. */
  readonly warnings: readonly string[];
  /** The time from the table in memory to the finished graph. */
  readonly seconds: number;
  /** The number of rows used. */
  readonly rows: number;
  /** What must hold of the data for the graph to be causal. */
  readonly assumptions: string;
  /** What the method chose for these data, and why. */
  readonly explanation?: string;
  /** Present if the run was cut short, and the graph is the best found until then. */
  readonly stopped?: StopReason;
  /** Findings particular to the method; see its page in the manual. */
  readonly details?: Readonly<Record<string, unknown>>;
  /** Present if resamples were asked for. */
  readonly bootstrap?: BootstrapSummary;
}

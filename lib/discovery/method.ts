import type { Control } from "../base/control.ts";
import type { SettingsOf } from "../base/settings.ts";
import type { Table } from "../data/table.ts";
import type { Arc, Parents } from "../graph/dag.ts";
import type { Matrix } from "../numeric/matrix.ts";

/** Background knowledge on numbered variables, checked to be free of contradictions. */
export interface Constraints {
  /** `forbidden[from * size + to]` is 1 where that edge may not appear. Tiers are included. */
  readonly forbidden: Uint8Array;
  readonly required: readonly Arc[];
  /** Each variable's tier, or -1 for none. Absent without tiers. */
  readonly tiers?: Int32Array;
}

/**
 * What a method learns from. `discover` has already dealt with gaps and set aside constant and
 * collinear columns, and has put the rest in an order that does not depend on the user's.
 */
export interface Problem {
  /** At least two columns, in the data's own units. Variable i is column i. */
  readonly table: Table;
  /** The names of the columns that were set aside, which a setting may still mention. */
  readonly setAside: readonly string[];
  readonly size: number;
  readonly rowCount: number;
  /** Each column with mean 0 and variance 1. Shared: do not change. */
  readonly standardised: readonly Float64Array[];
  /** The correlation matrix, computed at the first call. Shared: do not change. */
  correlation(): Matrix;
  readonly constraints?: Constraints;
  /** Per variable, the rows in which it was not set by intervention; undefined means all rows. */
  readonly observedRows: readonly (Int32Array | undefined)[];
  readonly seed: number;
  readonly threads: number;
  readonly control: Control;
  /** Adds a sentence to the result's warnings. */
  warn(message: string): void;
}

/** What a method found. `discover` adds names, weights and direction marks. */
export interface Learned {
  /** A DAG. */
  readonly parents: Parents;
  /** The method's own order, which must agree with `parents`. Default: a topological order. */
  readonly order?: readonly number[];
  /**
   * Whether the method's model fixes this arc's direction beyond what Markov equivalence does.
   * Leave it out for methods that identify only the equivalence class.
   */
  readonly isIdentified?: (from: number, to: number) => boolean;
  /** Coefficients in the data's units, shaped like `parents`. Default: least squares. */
  readonly weights?: readonly (readonly (number | undefined)[])[];
  /** Further findings for the result, as plain JSON with variables given by name. */
  readonly details?: Readonly<Record<string, unknown>>;
  /** Replaces the method's general `assumptions`, where they depend on its settings. */
  readonly assumptions?: string;
  /** One sentence on what the method chose for these data, and why. */
  readonly explanation?: string;
  /** Settings that bootstrap resamples take over, so that they need not repeat a choice. */
  readonly resampling?: Readonly<Record<string, unknown>>;
}

/** A way to learn a graph. Listing it in `methods.ts` adds it to `discover` and to the conformance suite. */
export interface Method<Settings> {
  /** What must hold of the data for the graph to be causal, in a plain sentence or two. */
  readonly assumptions: string;
  /** `discover` refuses by name whatever a method does not list here. */
  readonly handles: readonly ("categories" | "knowledge" | "interventions")[];
  /** `discover` refuses wider tables at once. */
  readonly maxVariables: number;
  readonly settings: SettingsOf<Settings>;
  /** Settings that finish a table of 6 columns and 200 rows in a few tens of milliseconds. */
  readonly quickSettings?: Partial<Settings>;
  /** Must poll `problem.control`, and when told to stop return its best so far, even if empty. */
  learn(problem: Problem, settings: Settings): Promise<Learned>;
}

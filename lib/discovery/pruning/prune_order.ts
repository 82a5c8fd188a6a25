import { Control, type RunOptions } from "../../base/control.ts";
import { displayable } from "../../base/display.ts";
import {
  choiceSetting,
  numberSetting,
  resolveSettings,
  type SettingsOf,
} from "../../base/settings.ts";
import { type TableLike, toTable } from "../../data/to_table.ts";
import { type Graph, namedGraph } from "../../graph/graph.ts";
import { standardise } from "../../numeric/arrays.ts";
import type { Matrix } from "../../numeric/matrix.ts";
import { gram } from "../../numeric/products.ts";
import { regressAlong } from "../baselines/regress_along.ts";
import type { Problem } from "../method.ts";
import { numberedOrder, varyingColumns } from "../numeric_columns.ts";
import { CAM_PRUNING_SETTINGS, camPrune, predecessorsOf } from "./cam_pruning.ts";
import { pcKciPrune } from "./pc_kci.ts";
import { splineMoments } from "./spline_basis.ts";

/** How the edges that an order allows are thinned out. */
export interface PruningSettings {
  /** Tests of spline terms, PC with a kernel test, or the adaptive lasso with BIC. Default: `"cam"`. */
  readonly pruning: "cam" | "pc-kci" | "adaptive-lasso";
  /** Basis functions per spline. Default: 10. */
  readonly basisSize: number;
  /** The p-value below which CAM pruning keeps an edge. Default: 0.001. */
  readonly cutoff: number;
  /** The level of the kernel tests. Default: 0.05. */
  readonly alpha: number;
  /** The most variables that a kernel test conditions on. Default (`null`): as seconds of testing allow. */
  readonly maxDepth: number | null;
}

export const PRUNING_SETTINGS: SettingsOf<PruningSettings> = {
  pruning: choiceSetting(
    ["cam", "pc-kci", "adaptive-lasso"],
    "How edges are chosen along the order",
  ),
  ...CAM_PRUNING_SETTINGS,
  alpha: numberSetting(0.05, "The level of PC-KCI's tests", { above: 0, max: 1 }),
  maxDepth: numberSetting(null, "The most variables that PC-KCI conditions on", {
    integer: true,
    min: 0,
  }),
};

/** Each variable's parents among those before it. */
export function pruneAlong(
  problem: Problem,
  order: readonly number[],
  { pruning, basisSize, cutoff, alpha, maxDepth }: PruningSettings,
): Promise<number[][]> {
  if (pruning === "adaptive-lasso") return regressAlong(problem, order);
  if (pruning === "pc-kci") return pcKciPrune(problem, order, alpha, maxDepth);
  const moments = splineMoments(problem.standardised, basisSize);
  return camPrune(moments, predecessorsOf(order), cutoff, problem.control);
}

/** Options of {@linkcode pruneOrder}. */
export interface PruneOptions extends RunOptions, Partial<PruningSettings> {
  /** Default: 0. */
  readonly seed?: number;
}

/** The result of {@linkcode pruneOrder}. */
export interface PrunedGraph extends Graph {
  /** The order that was given. */
  readonly order: readonly string[];
  /** Says so if the work was cut short. */
  readonly warnings: readonly string[];
}

/**
 * The graph for a causal order that you know, or found elsewhere. The columns must be numbers
 * without gaps.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { compare, simulate } from "@permuta/permuta";
 *
 * const graph = { variables: ["a", "b", "c"], edges: [{ from: "a", to: "c" }] };
 * const { table } = simulate({ graph, mechanism: "additive" });
 * strictEqual(compare(graph, await pruneOrder(table, ["a", "b", "c"])).shd, 0);
 * ```
 */
export async function pruneOrder(
  data: TableLike,
  order: readonly string[],
  options: PruneOptions = {},
): Promise<PrunedGraph> {
  const { seed = 0, signal, onProgress, timeLimit, ...given } = options;
  const settings = resolveSettings("pruning", PRUNING_SETTINGS, given), table = toTable(data);
  const standardised = varyingColumns(table).map(standardise), warnings: string[] = [];
  const control = new Control({ signal, onProgress, timeLimit });
  let correlation: Matrix | undefined;
  const parents = await pruneAlong(
    {
      table,
      setAside: [],
      size: standardised.length,
      rowCount: table.rowCount,
      standardised,
      correlation: () => correlation ??= gram(standardised),
      observedRows: [],
      seed,
      threads: 1,
      control,
      warn: (message) => void warnings.push(message),
    },
    numberedOrder(order, table.names),
    settings,
  );
  if (control.reason) warnings.push("Pruning was stopped early, so edges may be missing or extra.");
  return displayable("graph", { ...namedGraph(table.names, parents), order: [...order], warnings });
}

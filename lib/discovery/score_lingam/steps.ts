import { Control, type RunOptions, type StopReason } from "../../base/control.ts";
import { checkNumber, indexOfName } from "../../base/errors.ts";
import { resolveSettings } from "../../base/settings.ts";
import { type TableLike, toTable } from "../../data/to_table.ts";
import { childrenOf } from "../../graph/dag.ts";
import { dagOf, type Graph } from "../../graph/graph.ts";
import { standardise } from "../../numeric/arrays.ts";
import { completeColumns } from "../numeric_columns.ts";
import {
  checkNeighbourhoods,
  nameNeighbourhoods,
  type Neighbourhoods,
  numberNeighbourhoods,
} from "./given.ts";
import { findNeighbours, type NeighbourhoodRule, RULES } from "./neighbourhoods.ts";
import type { NoiseFamily } from "./scores.ts";
import { checkRoomForAll, type ResidualUpdate, SORT_SETTINGS, sortColumns } from "./sort.ts";

/** Options of {@linkcode sortVariables}. */
export interface SortOptions extends RunOptions {
  /** Default: all variables are neighbours, which needs more rows than variables. */
  readonly neighbourhoods?: Neighbourhoods;
  /** Default: `"laplace"`. */
  readonly noise?: NoiseFamily;
  /** For `t` noise. Default: 10. */
  readonly degreesOfFreedom?: number;
  /** Default: `"least-squares"`. */
  readonly update?: ResidualUpdate;
}

/** What {@linkcode sortVariables} found. */
export interface Sorted {
  /** All variables, causes first. */
  readonly order: readonly string[];
  /** Present if the sort was cut short, so that the end of the order is a guess. */
  readonly stopped?: StopReason;
}

/** Options of {@linkcode estimateNeighbourhoods}. */
export interface NeighbourhoodOptions extends RunOptions {
  /** Default: `"correlated"`. */
  readonly rule?: NeighbourhoodRule;
  /** The number of neighbours under the rule `correlated`. Default: 10. */
  readonly neighbours?: number;
}

/** What {@linkcode estimateNeighbourhoods} found. */
export interface EstimatedNeighbourhoods {
  /** The neighbours of every variable. */
  readonly neighbourhoods: Neighbourhoods;
  /** Present if the search was cut short, so that some neighbours are missing. */
  readonly stopped?: StopReason;
}

/**
 * Finds a causal order, and no edges, of linear data with heavy-tailed noise.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { simulate } from "@permuta/permuta";
 * import { markovBlankets } from "@permuta/permuta/score-lingam";
 *
 * const { table, truth } = simulate({ rows: 5000, noise: "laplace", weights: [0.6, 0.9] });
 * const { order } = await sortVariables(table, { neighbourhoods: markovBlankets(truth) });
 * strictEqual(truth.edges.every(({ from, to }) => order.indexOf(from) < order.indexOf(to)), true);
 * ```
 */
export async function sortVariables(data: TableLike, options: SortOptions = {}): Promise<Sorted> {
  const { neighbourhoods, signal, onProgress, timeLimit, ...given } = options;
  const settings = resolveSettings("sortVariables", SORT_SETTINGS, given);
  const table = toTable(data), { names } = table, columns = completeColumns(table).map(standardise);
  if (neighbourhoods === undefined) checkRoomForAll(table.rowCount, names.length);
  const neighbours = neighbourhoods === undefined
    ? undefined
    : numberNeighbourhoods(checkNeighbourhoods(neighbourhoods), names);
  const control = new Control({ signal, onProgress, timeLimit });
  const order = await sortColumns({ columns, neighbours }, settings, control);
  return {
    order: order.map((node) => names[node]),
    ...control.reason && { stopped: control.reason },
  };
}

/**
 * Estimates a small set per variable that is likely to hold its Markov blanket.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { simulate } from "@permuta/permuta";
 *
 * const graph = { variables: ["a", "b", "c"], edges: [{ from: "a", to: "b" }] };
 * const { neighbourhoods } = await estimateNeighbourhoods(simulate({ graph }).table, { neighbours: 1 });
 * deepStrictEqual(neighbourhoods.a, ["b"]);
 * ```
 */
export async function estimateNeighbourhoods(
  data: TableLike,
  options: NeighbourhoodOptions = {},
): Promise<EstimatedNeighbourhoods> {
  const { rule = "correlated", neighbours: count = 10 } = options, control = new Control(options);
  indexOfName("rule", rule, RULES);
  checkNumber("neighbours", count, { integer: true, min: 1 });
  const table = toTable(data), columns = completeColumns(table).map(standardise);
  const neighbours = await findNeighbours(columns, rule, count, control);
  return {
    neighbourhoods: nameNeighbourhoods(neighbours, table.names),
    ...control.reason && { stopped: control.reason },
  };
}

/**
 * Each variable's parents, children and children's other parents.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * const edges = [{ from: "a", to: "c" }, { from: "b", to: "c" }];
 * deepStrictEqual(markovBlankets({ variables: ["a", "b", "c"], edges }).a, ["c", "b"]);
 * ```
 */
export function markovBlankets(graph: Graph): Neighbourhoods {
  const parents = dagOf(graph);
  const blankets = childrenOf(parents).map((children, node) =>
    [...new Set([...parents[node], ...children, ...children.flatMap((child) => parents[child])])]
      .filter((other) => other !== node)
  );
  return nameNeighbourhoods(blankets, graph.variables);
}

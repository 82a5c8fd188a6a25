import { checkNumber } from "../../base/errors.ts";
import { type TableLike, toTable } from "../../data/to_table.ts";
import { arcsOf, type Parents, topologicalOrder } from "../../graph/dag.ts";
import { dagOf, type Graph, namedGraph } from "../../graph/graph.ts";
import { positionsOf } from "../../numeric/arrays.ts";
import { correlation } from "../../numeric/products.ts";
import { fisherZ } from "../baselines/pc/fisher_z.ts";
import type { Samples } from "../cholesky_factor/rows.ts";
import { completeColumns } from "../numeric_columns.ts";

/** Options of {@linkcode refineGraph}. */
export interface RefineOptions {
  /** The level of each test. Default: 0.005 divided by the number of edges. */
  readonly alpha?: number;
}

const FAMILYWISE_ERROR = 0.005;

/** The level at which all of a graph's tests together err as rarely as the thesis asks. */
export function bonferroniLevel(parents: Parents): number {
  return FAMILYWISE_ERROR / Math.max(1, arcsOf(parents).length);
}

/** Drops each parent that is independent of its child given those still there, the latest first. */
export function refineParents(
  { samples, sampleOf }: Samples,
  parents: Parents,
  order: readonly number[],
  alpha: number,
  required: Parents = [],
): number[][] {
  const position = positionsOf(order);
  const tests = samples.map(({ correlation, rowCount }) => fisherZ(correlation, rowCount, alpha));
  return parents.map((family, node) => {
    const kept = family.toSorted((a, b) => position[a] - position[b]);
    for (let place = kept.length - 1; place >= 0; place--) {
      if (required[node]?.includes(kept[place])) continue;
      const test = tests[sampleOf[node]].open(node, kept, kept.length - 1);
      kept.forEach((_, other) => other !== place && test.push(other));
      if (test.isIndependent(place)) kept.splice(place, 1);
    }
    return kept;
  });
}

/**
 * ARCS's last step, for a graph from anywhere: removes each edge whose partial correlation, given
 * the other parents, fails Fisher's z test. Returns a DAG without weights or marks.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { simulate } from "@permuta/permuta";
 *
 * const variables = ["a", "b", "c"], edges = [{ from: "a", to: "b" }, { from: "b", to: "c" }];
 * const { table } = simulate({ graph: { variables, edges } });
 * const tooMany = { variables, edges: [...edges, { from: "a", to: "c" }] };
 * deepStrictEqual(refineGraph(table, tooMany).edges, edges);
 * ```
 */
export function refineGraph(
  data: TableLike,
  graph: Graph & { readonly order?: readonly string[] },
  options: RefineOptions = {},
): Graph {
  const variables = graph.order ?? graph.variables, parents = dagOf(graph, variables);
  const alpha = checkNumber("alpha", options.alpha ?? bonferroniLevel(parents), {
    above: 0,
    max: 1,
  });
  const table = toTable(data).select(variables);
  const samples = [{ correlation: correlation(completeColumns(table)), rowCount: table.rowCount }];
  const statistics = { samples, sampleOf: variables.map(() => 0) };
  const refined = refineParents(statistics, parents, topologicalOrder(parents), alpha);
  return { variables: [...graph.variables], edges: namedGraph(variables, refined).edges };
}

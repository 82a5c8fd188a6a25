import { displayable } from "../base/display.ts";
import { arcsOf, topologicalOrder } from "./dag.ts";
import { dagOf, type Graph, numberedArcs } from "./graph.ts";
import { cpdagOf } from "./pdag.ts";

/**
 * The variables with causes first. A graph with a directed cycle is refused.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * const graph = { variables: ["mud", "rain"], edges: [{ from: "rain", to: "mud" }] };
 * deepStrictEqual(topologicalSort(graph), ["rain", "mud"]);
 * ```
 */
export function topologicalSort(graph: Graph): string[] {
  return topologicalOrder(dagOf(graph)).map((node) => graph.variables[node]);
}

/**
 * The Markov equivalence class of a graph: one DAG, with `directed: false` on each edge that some
 * equivalent DAG reverses. Edges keep their weights, unless they had to be turned to make a DAG.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 *
 * const variables = ["a", "b", "c"];
 * const chain = cpdag({ variables, edges: [{ from: "a", to: "b" }, { from: "b", to: "c" }] });
 * const collider = cpdag({ variables, edges: [{ from: "a", to: "b" }, { from: "c", to: "b" }] });
 * strictEqual(chain.edges.some((edge) => edge.directed), false);
 * strictEqual(collider.edges.every((edge) => edge.directed), true);
 * ```
 */
export function cpdag(graph: Graph): Graph {
  const { variables } = graph, parents = dagOf(graph), marks = cpdagOf(parents);
  const given = new Map(numberedArcs(graph).map((arc, index) => [arc.join(), graph.edges[index]]));
  const edges = arcsOf(parents).map(([from, to]) => ({
    from: variables[from],
    to: variables[to],
    ...given.get([from, to].join()),
    directed: marks.parents[to].has(from),
  }));
  return displayable("graph", { variables, edges });
}

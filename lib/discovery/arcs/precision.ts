import { type TableLike, toTable } from "../../data/to_table.ts";
import { dagOf, type Graph } from "../../graph/graph.ts";
import { fitEquations, noiseVariance, residualsOf } from "../equations.ts";
import { completeColumns } from "../numeric_columns.ts";

/**
 * The maximum-likelihood inverse covariance matrix under a graph, in the data's units, with rows
 * and columns as in `graph.variables`. It is positive definite even with more columns than rows,
 * and 0 wherever two variables are neither adjacent nor parents of one child.
 *
 * @example
 * ```ts
 * import { ok, strictEqual } from "node:assert";
 * import { simulate } from "@permuta/permuta";
 *
 * const chain = { variables: ["a", "b", "c"], edges: [{ from: "a", to: "b" }, { from: "b", to: "c" }] };
 * const precision = precisionMatrix(simulate({ graph: chain }).table, chain);
 * strictEqual(precision[0][2], 0);
 * ok(precision[0][1] !== 0);
 * ```
 */
export function precisionMatrix(data: TableLike, graph: Graph): number[][] {
  const table = toTable(data).select(graph.variables), columns = completeColumns(table);
  const precision = columns.map(() => columns.map(() => 0));
  for (const equation of fitEquations(table, dagOf(graph))) {
    const { node, parents, weights } = equation;
    const noise = noiseVariance(table.names[node], residualsOf(columns, equation));
    const family = [node, ...parents], row = [-1, ...weights];
    family.forEach((a, i) => family.forEach((b, j) => precision[a][b] += row[i] * row[j] / noise));
  }
  return precision;
}

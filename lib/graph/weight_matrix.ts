import { InputError } from "../base/errors.ts";
import { type Graph, numberedArcs } from "./graph.ts";

/**
 * The matrix with the weight of `i -> j` at `[i][j]`, in the order of `graph.variables`. An edge
 * without a weight counts 1, and an undetermined one stands in the direction listed. Pass the result
 * to mathjs as it is, or to its `matrix` function.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * const graph = { variables: ["a", "b"], edges: [{ from: "a", to: "b", weight: 0.5 }] };
 * deepStrictEqual(weightMatrix(graph), [[0, 0.5], [0, 0]]);
 * deepStrictEqual(graphOfMatrix(weightMatrix(graph), ["a", "b"]), graph);
 * ```
 */
export function weightMatrix(graph: Graph): number[][] {
  const matrix = graph.variables.map(() => graph.variables.map(() => 0));
  numberedArcs(graph).forEach(([from, to], index) =>
    matrix[from][to] = graph.edges[index].weight ?? 1
  );
  return matrix;
}

/**
 * The `Matrix` of mathjs, which documents it.
 *
 * @internal
 */
type MathjsMatrix = import("mathjs").Matrix;

/** {@linkcode weightMatrix} as a mathjs `Matrix`. The first call takes half a second, to load mathjs. */
export async function mathjsWeightMatrix(graph: Graph): Promise<MathjsMatrix> {
  return (await import("mathjs")).matrix(weightMatrix(graph));
}

/**
 * The graph with `i -> j` wherever `[i][j]` is not 0, on `x0`, `x1`, ... unless names are given. A
 * pair with both entries is undirected. A matrix of zeros and ones gives no weights.
 */
export function graphOfMatrix(
  matrix: readonly ArrayLike<number>[],
  variables: readonly string[] = matrix.map((_, index) => `x${index}`),
): Graph {
  const size = variables.length, rows = matrix.map((row) => Array.from(row));
  if (
    rows.length !== size || rows.some((row) => row.length !== size || !row.every(Number.isFinite))
  ) {
    throw new InputError(
      `The matrix of a graph on ${size} variables must be ${size} rows of ${size} numbers.`,
    );
  }
  const isWeighted = rows.some((row) => row.some((entry) => entry !== 0 && entry !== 1));
  const edges = rows.flatMap((row, i) =>
    row.flatMap((weight, j) => {
      const isMutual = rows[j][i] !== 0;
      if (weight === 0 || (isMutual && j < i)) return [];
      return [{
        from: variables[i],
        to: variables[j],
        ...(isWeighted && { weight }),
        ...(isMutual && { directed: false }),
      }];
    })
  );
  const graph = { variables, edges };
  numberedArcs(graph);
  return graph;
}

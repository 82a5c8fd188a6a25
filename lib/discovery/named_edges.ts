import { positionsOf } from "../numeric/arrays.ts";
import { edgeWeights } from "./edge_weights.ts";
import { observedRowsOf } from "./interventions.ts";
import type { Structure, Study } from "./learn.ts";
import type { DiscoveredEdge } from "./result.ts";

/** A structure's edges with names, weights and marks, sorted along its order. */
export function namedEdges({ table, masks }: Study, structure: Structure): DiscoveredEdge[] {
  const { parents, order, marks } = structure, { names } = table, position = positionsOf(order);
  return parents.flatMap((family, to) => {
    const weights = structure.weights[to] ??
      edgeWeights(table, to, family, observedRowsOf(masks.get(names[to])));
    return family.map((from, index) => ({ from, to, weight: weights[index] }));
  })
    .sort((a, b) => position[a.from] - position[b.from] || position[a.to] - position[b.to])
    .map(({ from, to, weight }) => ({
      from: names[from],
      to: names[to],
      // Adding zero turns -0, which JSON cannot hold, into 0.
      ...(weight !== undefined && { weight: weight + 0 }),
      directed: marks.parents[to].has(from),
    }));
}

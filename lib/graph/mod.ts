/**
 * Graphs on named variables: distances between them, equivalence classes and file formats.
 *
 * @module
 */
export type { Edge, Graph } from "./graph.ts";
export { compare, type Comparison, type EdgeCounts } from "./metrics.ts";
export { cpdag, topologicalSort } from "./equivalence.ts";
export { parseGraph, readGraph } from "./formats/read.ts";
export { formatGraph, type GraphFormat } from "./formats/write.ts";
export { graphOfMatrix, mathjsWeightMatrix, weightMatrix } from "./weight_matrix.ts";

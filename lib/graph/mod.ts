/**
 * Graphs on named variables: distances between them, equivalence classes and file formats.
 *
 * @module
 */
export type { Edge, Graph } from "./graph.ts";
export { compare, type Comparison, type EdgeCounts } from "./metrics.ts";

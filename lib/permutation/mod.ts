/**
 * Laws, oracles and relaxations on permutations: Plackett-Luce and Gumbel top-k, assignment,
 * Sinkhorn, the Birkhoff polytope, the permutahedron, and linear extensions of a partial order.
 *
 * @module
 */
export * from "./assignment/mod.ts";
export * from "./birkhoff/mod.ts";
export * from "./linear_extensions/mod.ts";
export * from "./permutahedron/mod.ts";
export * from "./plackett_luce/mod.ts";
export * from "./sinkhorn/mod.ts";

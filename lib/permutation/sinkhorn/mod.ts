/**
 * Random and relaxed permutation matrices: Gumbel matching and the Sinkhorn operator.
 *
 * @module
 */
export { type GumbelMatchingOptions, gumbelMatchings } from "./gumbel_matching.ts";
export { sinkhorn, type SinkhornOptions, type SoftPermutation } from "./sinkhorn.ts";

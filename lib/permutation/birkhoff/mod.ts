/**
 * The Birkhoff polytope of doubly stochastic matrices: projection onto it, and rounding to its
 * vertices, the permutations.
 *
 * @module
 */
export {
  type BirkhoffOptions,
  nearestPermutation,
  projectToBirkhoff,
  type RoundingOptions,
  sampleNearPermutations,
} from "./birkhoff.ts";

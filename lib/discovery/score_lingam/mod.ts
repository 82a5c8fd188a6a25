/**
 * Sorting by likelihood ratios, for linear models with heavy-tailed noise. The whole method is
 * `discover(data, { method: "score-lingam" })`; this module has its steps one by one.
 *
 * @module
 */
export type { Neighbourhoods } from "./given.ts";
export type { NeighbourhoodRule } from "./neighbourhoods.ts";
export type { NoiseFamily } from "./scores.ts";
export type { ResidualUpdate } from "./sort.ts";
export {
  type EstimatedNeighbourhoods,
  estimateNeighbourhoods,
  markovBlankets,
  type NeighbourhoodOptions,
  type Sorted,
  type SortOptions,
  sortVariables,
} from "./steps.ts";

/**
 * Permuta learns over permutations. A table goes in; a causal order and graph come out.
 *
 * @module
 */
export type { Progress, RunOptions, StopReason } from "./lib/base/control.ts";
export { InputError } from "./lib/base/errors.ts";
export { Random } from "./lib/numeric/random.ts";
export * from "./lib/data/mod.ts";
export * from "./lib/graph/mod.ts";
export { discover, type DiscoverOptions } from "./lib/discovery/discover.ts";
export type { Interventions } from "./lib/discovery/interventions.ts";
export type { Knowledge, NamedArc } from "./lib/discovery/knowledge.ts";
export { METHOD_NAMES, type MethodName } from "./lib/discovery/methods.ts";
export type {
  BootstrapSummary,
  DiscoveredEdge,
  Discovery,
  EdgeFrequency,
} from "./lib/discovery/result.ts";
export type { ScoreName } from "./lib/discovery/scores/recipes.ts";
export { farmExample } from "./lib/data/example.ts";

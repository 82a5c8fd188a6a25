/**
 * Causal discovery: orders, graphs, their confidence, and the effects that follow from them.
 *
 * @module
 */
export type { ResampleRunner } from "./bootstrap.ts";
export { discover, type DiscoverOptions } from "./discover.ts";
export * from "./effect/mod.ts";
export { type HeldOutFit, heldOutFit } from "./held_out_fit.ts";
export type { Interventions } from "./interventions.ts";
export type { Knowledge, NamedArc } from "./knowledge.ts";
export { parseKnowledge } from "./knowledge_file.ts";
export { METHOD_NAMES, type MethodName } from "./methods.ts";
export type { ResampleJob, ResampleOutcome } from "./resample.ts";
export type { BootstrapSummary, DiscoveredEdge, Discovery, EdgeFrequency } from "./result.ts";
export type { ScoreName } from "./scores/settings.ts";

/**
 * DARLS: one causal graph from tables that cannot be pooled, after "Distributed Learning of
 * Generalized Linear Causal Networks". For a single table, use `discover` with method `darls`.
 *
 * @module
 */
export {
  darls,
  type DarlsOptions,
  type DarlsScore,
  darlsScore,
  type DarlsScoreOptions,
} from "./darls.ts";
export type { DarlsSettings } from "./settings.ts";

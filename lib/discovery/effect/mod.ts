/**
 * Total causal effects, from a table and a given or learned graph. See `docs/effects.md`.
 *
 * @module
 */
export { effect, type EffectOptions } from "./effect.ts";
export type { Effect, PossibleEffect } from "./result.ts";

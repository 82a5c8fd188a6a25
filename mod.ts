/**
 * Permuta learns over permutations. A table goes in; a causal order and graph come out.
 *
 * This module holds the main job: reading or simulating a table, {@linkcode discover},
 * {@linkcode effect} and {@linkcode compare}. Each other subject has a sub-path, such as
 * `@permuta/permuta/flows`.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { compare, discover, farmExample } from "@permuta/permuta";
 *
 * const { table, truth } = farmExample();
 * const result = await discover(table);
 * strictEqual(compare(truth, result).cpdagShd, 0);
 * ```
 *
 * @module
 */
import "./lib/plot/jupyter.ts";

export type { Progress, RunOptions, StopReason } from "./lib/base/control.ts";
export { InputError } from "./lib/base/errors.ts";
export { Random } from "./lib/numeric/random.ts";
export * from "./lib/data/mod.ts";
export { farmExample } from "./lib/data/example.ts";
export * from "./lib/graph/mod.ts";
export * from "./lib/discovery/mod.ts";

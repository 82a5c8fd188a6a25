import { checkNumber } from "../base/errors.ts";
import type { Table } from "../data/table.ts";
import { Random } from "../numeric/random.ts";
import { drawFromBase } from "./base.ts";
import { decode, emptyCodes } from "./codes.ts";
import type { Flow } from "./flow.ts";
import { invertTree } from "./tree.ts";

/** Options of {@linkcode sampleFlow}. */
export interface SampleFlowOptions {
  /** Default: 0. */
  readonly seed?: number;
}

const MAX_CELLS = 2 ** 29;

/**
 * Draws independent rows from a flow, with the labels of its training table.
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 * import { fitFlow } from "@permuta/permuta/flows";
 *
 * const flow = await fitFlow(Array.from({ length: 1000 }, (_, i) => [i % 2, i % 2]));
 * ok(sampleFlow(flow, 20).toRecords().every(({ x0, x1 }) => x0 === x1));
 * ```
 */
export function sampleFlow(flow: Flow, count: number, options: SampleFlowOptions = {}): Table {
  const max = Math.floor(MAX_CELLS / flow.columns.length);
  checkNumber("The number of rows", count, { integer: true, min: 0, max });
  const codes = emptyCodes(flow.columns, count);
  drawFromBase(flow.base, flow.pseudoCount, codes, new Random(options.seed, "flow sample"));
  for (const tree of flow.trees.toReversed()) invertTree(tree, codes);
  return decode(flow.columns, codes);
}

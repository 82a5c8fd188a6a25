import { Control, type RunOptions } from "../base/control.ts";
import { InputError, listNames } from "../base/errors.ts";
import { booleanSetting, choiceSetting, numberSetting, resolveSettings } from "../base/settings.ts";
import { type TableLike, toTable } from "../data/to_table.ts";
import { mean, sum } from "../numeric/arrays.ts";
import { baseNll } from "./base.ts";
import { chooseSize } from "./choose_size.ts";
import { encodeTraining } from "./codes.ts";
import type { Flow, FlowColumn } from "./flow.ts";
import { Stack } from "./stack.ts";
import { applyTree, parameterCount } from "./tree.ts";

/** Options of {@linkcode fitFlow}. */
export interface FitFlowOptions extends RunOptions {
  /** The most trees; with 0 the model is its base alone. Default: chosen on held-out rows. */
  readonly trees?: number;
  /** The most splits from root to leaf. Default: chosen on held-out rows. */
  readonly depth?: number;
  /** How a node chooses its split. Default: `"greedy"`. */
  readonly split?: "greedy" | "random";
  /** Whether a split may send several categories left, not just one. Default: true. */
  readonly sets?: boolean;
  /** The distribution after the last tree. Default: `"independent"`. */
  readonly base?: "independent" | "chow-liu";
  /** The rows that a node needs to split. Default: 20. */
  readonly minRows?: number;
  /** What is added to each count of the base distribution. Default: 0.5. */
  readonly pseudoCount?: number;
  /** Seeds random splits and the choice of held-out rows. Default: 0. */
  readonly seed?: number;
}

const MAX_DEPTH = 32;
const PSEUDO_COUNT_BOUNDS = { min: 1e-12, max: 1e12 };
const MIN_ROWS_TO_VALIDATE = 5;

const SETTINGS = {
  trees: numberSetting(null, "most trees", { integer: true, min: 0, max: 10000 }),
  depth: numberSetting(null, "most splits on a path", { integer: true, min: 0, max: MAX_DEPTH }),
  split: choiceSetting(["greedy", "random"], "split rule"),
  sets: booleanSetting(true, "several categories may go left"),
  base: choiceSetting(["independent", "chow-liu"], "base distribution"),
  minRows: numberSetting(20, "rows that a node needs to split", { integer: true, min: 2 }),
  pseudoCount: numberSetting(0.5, "added to each count", PSEUDO_COUNT_BOUNDS),
  seed: numberSetting(0, "seed", { integer: true }),
};

function sparseColumnWarnings(columns: readonly FlowColumn[], rows: number): string[] {
  const names = columns.filter(({ categories }) => categories.length > Math.max(20, rows / 2))
    .map(({ name }) => name);
  return names.length === 0 ? [] : [
    `Most values of ${listNames(names)} occur once, as in an identifier or a measurement. ` +
    "Each is taken as a category; bin such a column or leave it out.",
  ];
}

/**
 * Fits a discrete tree flow: a stack of tree-structured permutations that makes the columns as
 * independent as it can. Every different value of a column is a category, and so is a missing one.
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 *
 * // Two columns that always agree hold one bit between them.
 * const rows = Array.from({ length: 1000 }, (_, i) => [i % 2, i % 2]);
 * const flow = await fitFlow(rows);
 * ok(Math.abs(flow.training.nll - Math.LN2) < 0.001);
 * ```
 */
export async function fitFlow(data: TableLike, options: FitFlowOptions = {}): Promise<Flow> {
  const { signal, onProgress, timeLimit, ...given } = options;
  const settings = resolveSettings("flow", SETTINGS, given);
  const control = new Control({ signal, onProgress, timeLimit }), recipe = { ...settings, control };
  const table = toTable(data), rows = table.rowCount;
  if (rows === 0) throw new InputError("A flow needs at least one row and one column.");
  const { columns, codes } = encodeTraining(table);

  const isOpen = settings.trees !== 0 && (settings.trees === null || settings.depth === null);
  const trial = isOpen && rows >= MIN_ROWS_TO_VALIDATE
    ? await chooseSize(codes, recipe, settings)
    : undefined;
  const depth = trial?.depth ?? settings.depth ?? 0;
  const count = settings.trees ?? trial?.trees.length ?? 0;
  // The trial's trees stand in if the fit on all rows is stopped.
  const untouched = trial && { ...codes, values: codes.values.slice() };
  let stack = new Stack(codes, recipe), latent = codes;
  while (stack.trees.length < count && await control.proceed("Trees", stack.trees.length, count)) {
    if (!stack.grow(depth)) break;
  }
  let trees: Flow["trees"] = stack.trees;
  if (control.reason && untouched) {
    trees = trial.trees;
    for (const tree of trees) applyTree(tree, untouched);
    stack = new Stack(latent = untouched, recipe);
  }

  const base = stack.fitBase(), { pseudoCount } = settings;
  const warnings = [...table.warnings, ...sparseColumnWarnings(columns, rows)];
  if (control.reason) warnings.push("The fit was cut short; this is the best flow until then.");
  const training = {
    rows,
    depth,
    nll: mean(baseNll(base, pseudoCount, latent)),
    ...(trial && { validationNll: trial.validationNll }),
    parameters: sum(trees.map(parameterCount)),
    ...(control.reason && { stopped: control.reason }),
    warnings,
  };
  return { schemaVersion: 1, columns, trees, base, pseudoCount, training };
}

/**
 * What each row, provider or feature is worth: the priority-aware Shapley value of any game, with
 * standard errors, and ready-made games for data and for features.
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 *
 * // The last column is the label. Row 2 has the wrong one.
 * const train = [[0, 0], [1, 0], [2, 1], [8, 1], [9, 1]], test = [[1.6, 0], [3, 0], [7, 1]];
 * const { values } = await shapley(knnGame(train, test, { neighbours: 1 }));
 * ok(values.every(({ value }) => value >= values[2].value));
 * ```
 *
 * @module
 */
export type { CategoricalColumn, Column, NumericColumn, Table } from "../data/table.ts";
export type { Cell, MatrixLike, TableLike } from "../data/to_table.ts";
export type { Progress, RunOptions, StopReason } from "../base/control.ts";
export type {
  Precedence,
  Priorities,
  Weights,
} from "../permutation/linear_extensions/order_law.ts";
export type { Groups, Players, Selection } from "../permutation/linear_extensions/roster.ts";
export type { SamplerName, SamplerOptions } from "../permutation/linear_extensions/sampler.ts";
export { banzhaf, type BanzhafOptions } from "./banzhaf.ts";
export type { BudgetOptions } from "./budget.ts";
export {
  type AddPlayers,
  cachedGame,
  type Game,
  groupGame,
  type Utility,
  UtilityError,
} from "./game.ts";
export { attributionGame, type AttributionOptions, type Predictor } from "./games/attribution.ts";
export type { DataGameOptions } from "./games/features.ts";
export { knnGame, type KnnGameOptions } from "./games/knn.ts";
export { linearGame } from "./games/linear.ts";
export { logisticGame } from "./games/logistic.ts";
export type { KnnOptions } from "./games/neighbours.ts";
export type { RidgeOptions } from "./games/ridge.ts";
export { type Prize, unanimityGame } from "./games/unanimity.ts";
export { knnShapley, type KnnShapleyOptions } from "./knn_shapley.ts";
export { leaveOneOut, type LeaveOneOutOptions } from "./leave_one_out.ts";
export type { PlayerValue, Valuation } from "./result.ts";
export { shapley, type ShapleyOptions } from "./shapley.ts";
export { prioritySweep, type SweepOptions, type SweepPoint } from "./sweep.ts";

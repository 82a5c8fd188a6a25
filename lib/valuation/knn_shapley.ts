import type { TableLike } from "../data/to_table.ts";
import { type Groups, Roster } from "../permutation/linear_extensions/roster.ts";
import { classesOf, encodeProblem } from "./games/features.ts";
import { type KnnOptions, neighbourCount, rankedNeighbours } from "./games/neighbours.ts";
import { exactValuation, slotsFor, type Valuation } from "./result.ts";

/** Options of {@linkcode knnShapley}. */
export interface KnnShapleyOptions extends KnnOptions {
  /** Sets of rows whose values to total. */
  readonly groups?: Groups;
}

/**
 * Exact Shapley values of the training rows, at the cost of one sort per test row, by the recursion
 * in "Efficient Task-Specific Data Valuation for Nearest Neighbor Algorithms". Its game is
 * that of {@linkcode knnGame} with `score: "votes"`. It takes no priorities.
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 *
 * const train = [[0, 0], [1, 0], [2, 1], [9, 1]], test = [[2, 0], [8, 1]];
 * const { values } = knnShapley(train, test, { neighbours: 1 });
 * ok(values[2].value < values[3].value);
 * ```
 */
export function knnShapley(
  train: TableLike,
  test: TableLike,
  options: KnnShapleyOptions = {},
): Valuation {
  const problem = encodeProblem(train, test, options), classes = classesOf(problem);
  const roster = new Roster(problem.train.length, options.groups), values = slotsFor(roster);
  const neighbours = neighbourCount(options);
  let row = 0;
  for (const nearest of rankedNeighbours(problem)) {
    const truth = classes.test[row++];
    for (let rank = nearest.length, value = 0, fartherIsRight = 0; rank >= 1; rank--) {
      const isRight = Number(classes.train[nearest[rank - 1]] === truth);
      value += (isRight - fartherIsRight) / Math.max(rank, neighbours);
      values[nearest[rank - 1]] += value / problem.test.length;
      fartherIsRight = isRight;
    }
  }
  return exactValuation(roster, values, 0, classes.warnings);
}

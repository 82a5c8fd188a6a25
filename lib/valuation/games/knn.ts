import { checkNumber, indexOfName, InputError } from "../../base/errors.ts";
import type { TableLike } from "../../data/to_table.ts";
import { sum } from "../../numeric/arrays.ts";
import type { Game } from "../game.ts";
import { type Classes, classesOf, encodeProblem } from "./features.ts";
import { growingVotes, MOST_NEIGHBOURS, MOST_ROWS } from "./knn_votes.ts";
import { type KnnOptions, neighbourCount, rankedNeighbours } from "./neighbours.ts";
import { creditFor } from "./ties.ts";

/** Options of {@linkcode knnGame}. */
export interface KnnGameOptions extends KnnOptions {
  /**
   * `"accuracy"` (default) scores the majority's verdict. `"votes"` scores the right votes over k:
   * every neighbour then counts, which shows wrong labels more clearly.
   */
  readonly score?: "accuracy" | "votes";
}

/** At 6 bytes for each pair of a training and a test row, 2 GB. */
const MOST_PAIRS = 3e8;

/** Lets the first k members on each test row's ranking vote. */
function scoreOf(
  coalition: readonly number[],
  ranked: Uint16Array,
  classes: Classes,
  neighbours: number,
  countsVotes: boolean,
): number {
  const { train: trainClass, test: testClass } = classes, players = trainClass.length;
  const isMember = new Uint8Array(players), tally = new Float64Array(classes.count);
  for (const player of coalition) isMember[player] = 1;
  const voters = Math.min(neighbours, sum(isMember));
  if (voters === 0) return 0;
  let correct = 0;
  for (let test = 0; test < testClass.length; test++) {
    tally.fill(0);
    for (let at = test * players, found = 0; found < voters; at++) {
      found += isMember[ranked[at]];
      tally[trainClass[ranked[at]]] += isMember[ranked[at]];
    }
    correct += countsVotes
      ? tally[testClass[test]] / neighbours
      : creditFor(tally, testClass[test]);
  }
  return correct / testClass.length;
}

/**
 * The game whose players are the training rows, and whose utility is the test accuracy of
 * k-nearest-neighbours. In a coalition of fewer than k rows all vote; the empty one is worth 0.
 * A tied vote earns its expected accuracy, so the names of the classes do not matter.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 *
 * const train = [[0, 0], [1, 0], [9, 1]], test = [[2, 0], [8, 1]];
 * const game = knnGame(train, test, { neighbours: 1 });
 * strictEqual(await game.utility([0, 1]), 0.5);
 * strictEqual(await game.utility([0, 2]), 1);
 * ```
 */
export function knnGame(train: TableLike, test: TableLike, options: KnnGameOptions = {}): Game {
  const problem = encodeProblem(train, test, options), classes = classesOf(problem);
  const players = problem.train.length, tests = problem.test.length;
  const neighbours = neighbourCount(options), { score = "accuracy" } = options;
  const countsVotes = indexOfName("score", score, ["accuracy", "votes"]) === 1;
  checkNumber("neighbours", neighbours, { max: MOST_NEIGHBOURS });
  if (players > MOST_ROWS) {
    throw new InputError(
      `The neighbour game takes at most ${MOST_ROWS} training rows; found ${players}. ` +
        `Plain KNN-Shapley values, in closed form, take any number.`,
    );
  }
  if (players * tests > MOST_PAIRS) {
    throw new InputError(
      `Ranking ${players} training rows for ${tests} test rows needs about 2 GB or more. Use at most ` +
        `${Math.floor(MOST_PAIRS / players)} test rows, or the closed-form KNN-Shapley.`,
    );
  }
  const ranked = new Uint16Array(tests * players);
  rankedNeighbours(problem).forEach((nearest, row) => ranked.set(nearest, row * players));
  let grow: Game["grow"];
  return {
    players,
    warnings: classes.warnings,
    utility: (coalition) => scoreOf(coalition, ranked, classes, neighbours, countsVotes),
    grow: () => (grow ??= growingVotes(ranked, classes, neighbours, countsVotes))(),
  };
}

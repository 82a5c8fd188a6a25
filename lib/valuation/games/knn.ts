import { InputError } from "../../base/errors.ts";
import type { TableLike } from "../../data/to_table.ts";
import type { Game } from "../game.ts";
import { classesOf, encodeProblem } from "./features.ts";
import { type NeighbourIndex, Votes } from "./knn_votes.ts";
import { type KnnOptions, neighbourCount, rankedNeighbours } from "./neighbours.ts";
import { creditFor } from "./ties.ts";

/** At 10 bytes for each pair of a training and a test row, 2 GB. */
const MOST_PAIRS = 2e8;

/** Lets the first k members on each test row's ranking vote. */
function accuracyOf(
  coalition: readonly number[],
  index: NeighbourIndex,
  ranked: Int32Array,
): number {
  const { players, trainClass, testClass } = index;
  const voters = Math.min(index.neighbours, coalition.length);
  if (voters === 0) return 0;
  const isMember = new Uint8Array(players), tally = new Float64Array(index.classes);
  for (const player of coalition) isMember[player] = 1;
  let correct = 0;
  for (let test = 0; test < testClass.length; test++) {
    tally.fill(0);
    for (let at = test * players, found = 0; found < voters; at++) {
      found += isMember[ranked[at]];
      tally[trainClass[ranked[at]]] += isMember[ranked[at]];
    }
    correct += creditFor(tally, testClass[test]);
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
export function knnGame(train: TableLike, test: TableLike, options: KnnOptions = {}): Game {
  const problem = encodeProblem(train, test, options), classes = classesOf(problem);
  const players = problem.train.length, tests = problem.test.length;
  const neighbours = Math.min(players, neighbourCount(options));
  if (players * tests > MOST_PAIRS) {
    throw new InputError(
      `Ranking ${players} training rows for ${tests} test rows needs over 2 GB. Use at most ` +
        `${Math.floor(MOST_PAIRS / players)} test rows, or the closed-form KNN-Shapley.`,
    );
  }
  const ranked = new Int32Array(tests * players), standings = new Int32Array(tests * players);
  const testBits = 32 - Math.clz32(tests);
  let row = 0;
  for (const nearest of rankedNeighbours(problem)) {
    ranked.set(nearest, row * players);
    nearest.forEach((player, rank) => standings[player * tests + row] = rank << testBits | row);
    row++;
  }
  for (let start = 0; start < standings.length; start += tests) {
    standings.subarray(start, start + tests).sort();
  }
  const classAt = new Uint16Array(ranked.length).map((_, at) => classes.train[ranked[at]]);
  const index: NeighbourIndex = {
    players,
    neighbours,
    classes: classes.count,
    trainClass: classes.train,
    testClass: classes.test,
    classAt,
    standings,
    testBits,
  };
  return {
    players,
    warnings: classes.warnings,
    utility: (coalition) => accuracyOf(coalition, index, ranked),
    grow() {
      const votes = new Votes(index);
      return (arrivals) => {
        for (const player of arrivals) votes.add(player);
        return votes.accuracy;
      };
    },
  };
}

import type { TableLike } from "../../data/to_table.ts";
import { dot, range } from "../../numeric/arrays.ts";
import type { AddPlayers, Game } from "../game.ts";
import { classesOf, encodeProblem } from "./features.ts";
import { LogisticFit } from "./logistic_fit.ts";
import { penaltyOf, type RidgeOptions, withIntercept } from "./ridge.ts";
import { creditFor } from "./ties.ts";

/** Scores this close count as tied, so that the order of arrival cannot decide between them. */
const SLACK = 1e-5;

/**
 * The game whose players are the training rows, and whose utility is the test accuracy of
 * penalised logistic regression, each class against the rest. The empty coalition is worth 0.
 * Every arrival refits the model from its last solution.
 */
export function logisticGame(train: TableLike, test: TableLike, options: RidgeOptions = {}): Game {
  const problem = encodeProblem(train, test, options), classes = classesOf(problem);
  const penalty = penaltyOf(options);
  const rows = withIntercept(problem.train), tests = withIntercept(problem.test);
  const grow = (): AddPlayers => {
    // With two classes the second model mirrors the first.
    const fits = range(classes.count === 2 ? 1 : classes.count)
      .map(() => new LogisticFit(rows[0].length, penalty));
    const scores = new Float64Array(classes.count);
    return (arrivals) => {
      fits.forEach((fit, label) => {
        for (const player of arrivals) fit.add(rows[player], classes.train[player] === label);
        fit.solve();
      });
      let correct = 0;
      for (let row = 0; row < tests.length; row++) {
        for (let i = 0; i < fits.length; i++) scores[i] = dot(tests[row], fits[i].coefficients);
        correct += creditFor(scores, classes.test[row], SLACK);
      }
      return correct / tests.length;
    };
  };
  return {
    players: rows.length,
    warnings: classes.warnings,
    grow,
    utility: (coalition) => coalition.length === 0 ? 0 : grow()(coalition),
  };
}

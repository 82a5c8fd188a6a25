import { InputError, quote } from "../../base/errors.ts";
import type { TableLike } from "../../data/to_table.ts";
import { centreAndSpread, dot } from "../../numeric/arrays.ts";
import { fromRows, identity, rowViews, transpose } from "../../numeric/matrix.ts";
import { innerProducts } from "../../numeric/products.ts";
import type { AddPlayers, Game } from "../game.ts";
import { encodeProblem, numericValues } from "./features.ts";
import { penaltyOf, type RidgeOptions, withIntercept } from "./ridge.ts";

/**
 * The game whose players are the training rows, and whose utility is the share of the test rows'
 * squared error that ridge regression removes. The empty coalition predicts the training mean, and
 * is worth 0. Adding a row costs O(features²), whatever the size of the tables.
 */
export function linearGame(train: TableLike, test: TableLike, options: RidgeOptions = {}): Game {
  const problem = encodeProblem(train, test, options), penalty = penaltyOf(options);
  const [trainLabel, testLabel] = problem.labels, rows = withIntercept(problem.train);
  const known = numericValues(trainLabel, "training"), { centre, spread } = centreAndSpread(known);
  const centred = (value: number): number => (value - centre) / (spread || 1);
  const targets = known.map(centred), truths = numericValues(testLabel, "test").map(centred);
  const baseline = dot(truths, truths), width = rows[0].length;
  if (baseline === 0) {
    throw new InputError(
      `Every test value of ${quote(testLabel.name)} equals the training mean: nothing to predict.`,
    );
  }
  const columns = rowViews(transpose(fromRows(withIntercept(problem.test))));
  const curvature = rowViews(innerProducts(columns, columns));
  const pull = columns.map((column) => dot(column, truths));

  // Recursive least squares: `inverse` is that of X'X + penalty I.
  const grow = (): AddPlayers => {
    const inverse = rowViews(identity(width)).map((row) => row.map((entry) => entry / penalty));
    const fit = new Float64Array(width), gain = new Float64Array(width);
    return (arrivals) => {
      for (const player of arrivals) {
        const row = rows[player], residual = targets[player] - dot(row, fit);
        for (let i = 0; i < width; i++) gain[i] = dot(inverse[i], row);
        const shrink = 1 / (1 + dot(gain, row));
        for (let i = 0; i < width; i++) {
          const line = inverse[i], scaled = shrink * gain[i];
          fit[i] += scaled * residual;
          for (let j = 0; j < width; j++) line[j] -= scaled * gain[j];
        }
      }
      let removed = 0;
      for (let i = 0; i < width; i++) removed += fit[i] * (2 * pull[i] - dot(curvature[i], fit));
      return removed / baseline;
    };
  };
  const { warnings } = problem;
  return { players: rows.length, warnings, grow, utility: (coalition) => grow()(coalition) };
}

import { numberSetting, type SettingsOf } from "../../../base/settings.ts";
import type { Problem } from "../../method.ts";
import { tableDeviance } from "../../scores/categorical.ts";
import { type Categories, categoriesOf } from "../../scores/categories.ts";
import { contingency, countRows } from "../../scores/counts.ts";
import { GaussianScore } from "../../scores/gaussian.ts";
import { MixedScore, mixedStatistics } from "../../scores/mixed.ts";
import { gaussianStatistics } from "../../scores/samples.ts";
import { Rules } from "../../search/rules.ts";
import type { Judge } from "./moves.ts";

/** The settings that GES and hill climbing share. */
export interface GreedySettings {
  readonly bicFactor: number | null;
  readonly maxParents: number | null;
}

export const GREEDY_SETTINGS: SettingsOf<GreedySettings> = {
  bicFactor: numberSetting(
    null,
    "A parameter costs this many times ln(rows). Default: 2, or 1 if all columns are categories",
    { above: 0 },
  ),
  maxParents: numberSetting(null, "Add no parent to a variable that has this many", {
    integer: true,
    min: 0,
  }),
};

/** The BIC of full conditional probability tables. */
function tableScore(problem: Problem, columns: Categories[], perParameter: number): Judge["score"] {
  const rows = countRows(columns, problem.observedRows);
  const keys = new Int32Array(rows.weights[0].length);
  return {
    size: problem.size,
    tolerance: 1e-8 * problem.rowCount,
    cost(node, parents) {
      const parameters = parents.reduce(
        (product, parent) => product * columns[parent].levels,
        columns[node].levels - 1,
      );
      // No fit can repay more than the deviance of uniform guessing, so such tables are not counted.
      const most = 2 * problem.rowCount * Math.log(columns[node].levels);
      const penalty = perParameter * parameters;
      if (penalty > most + perParameter * columns[node].levels) return penalty + most;
      return tableDeviance(contingency(rows, node, parents, keys)) + penalty;
    },
  };
}

/** The BIC that suits the table's columns, with the rules that the search must keep. */
export function judgeOf(problem: Problem, { bicFactor, maxParents }: GreedySettings): Judge {
  const rules = new Rules(problem.size, problem.constraints, maxParents);
  const logRows = Math.log(problem.rowCount), penalty = (bicFactor ?? 2) * logRows;
  const coded = problem.table.columns.map((column) =>
    column.kind === "categorical" ? categoriesOf(column) : undefined
  );
  if (coded.every((column) => column !== undefined)) {
    return { rules, score: tableScore(problem, coded, (bicFactor ?? 1) * logRows) };
  }
  if (coded.some(Boolean)) {
    return { rules, score: new MixedScore(mixedStatistics(problem, coded, penalty)) };
  }
  const score = new GaussianScore(gaussianStatistics(problem, penalty));
  return { rules, score, screen: (node, parents) => score.hints(node, parents) };
}

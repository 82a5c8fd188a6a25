import { numberSetting, type SettingsOf } from "../../../base/settings.ts";
import type { Problem } from "../../method.ts";
import { GaussianScore } from "../../scores/gaussian.ts";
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
    "A parameter costs this many times ln(rows). Default: 2 for numbers, 1 with categories",
    { above: 0 },
  ),
  maxParents: numberSetting(null, "Add no parent to a variable that has this many", {
    integer: true,
    min: 0,
  }),
};

/** The BIC that suits the table's columns, with the rules that the search must keep. */
export function judgeOf(problem: Problem, { bicFactor, maxParents }: GreedySettings): Judge {
  const rules = new Rules(problem.size, problem.constraints, maxParents);
  const penalty = (bicFactor ?? 2) * Math.log(problem.rowCount);
  const score = new GaussianScore(gaussianStatistics(problem, penalty));
  return { score, rules, hintsAreComplete: true };
}

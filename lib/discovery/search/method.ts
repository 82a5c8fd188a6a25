import { numberSetting, type SettingsOf } from "../../base/settings.ts";
import type { Method, Problem } from "../method.ts";
import { COMMON_ASSUMPTIONS } from "../scores/assumptions.ts";
import { withLogarithms } from "../scores/logarithms.ts";
import { recipeOf } from "../scores/recipes.ts";
import { SCORE_SETTINGS, type ScoreSettings } from "../scores/settings.ts";
import { learnedFrom } from "./learned.ts";
import type { Solution } from "./ordering.ts";
import { type Effort, type Found, searchOrders } from "./search.ts";

/** The settings of `search`. */
export type SearchSettings = ScoreSettings & Effort;

export const SEARCH_SETTINGS: SettingsOf<SearchSettings> = {
  ...SCORE_SETTINGS,
  maxParents: numberSetting(null, "the most parents of a variable (default: no limit)", {
    integer: true,
    min: 0,
  }),
  restarts: numberSetting(
    null,
    "further searches from random orders (default: up to 60, for up to 40 variables)",
    { integer: true, min: 0 },
  ),
  patience: numberSetting(
    null,
    "fruitless kicks per variable before the search ends (default: 3 to 6, by the score)",
    {
      integer: true,
      min: 0,
    },
  ),
};

/** The problem with the columns that the settings ask to score. */
export function onScale(problem: Problem, { logarithms }: ScoreSettings): Problem {
  return logarithms ? withLogarithms(problem).problem : problem;
}

/** Searches under the given score. Scores that are slow to fit start from the Gaussian result. */
export async function search(
  problem: Problem,
  settings: SearchSettings,
  start?: Solution,
): Promise<Found> {
  const recipe = recipeOf(problem, settings);
  if (!start && (recipe.name === "non-gaussian" || recipe.name === "location-scale")) {
    start = await search(problem, { ...settings, score: "gaussian" });
  }
  return await searchOrders(problem, recipe, settings, start);
}

export const method: Method<SearchSettings> = {
  assumptions: COMMON_ASSUMPTIONS,
  handles: ["categories", "knowledge", "interventions"],
  maxVariables: 5000,
  settings: SEARCH_SETTINGS,
  async learn(original, settings) {
    const problem = onScale(original, settings);
    return await learnedFrom(problem, settings, await search(problem, settings));
  },
};

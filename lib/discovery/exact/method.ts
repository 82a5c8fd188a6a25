import { InputError } from "../../base/errors.ts";
import { range } from "../../numeric/arrays.ts";
import type { Method } from "../method.ts";
import { COMMON_ASSUMPTIONS } from "../scores/assumptions.ts";
import { buildScore, recipeOf } from "../scores/recipes.ts";
import { SCORE_SETTINGS } from "../scores/settings.ts";
import { graphCost } from "../scores/score.ts";
import { learnedFrom } from "../search/learned.ts";
import { onScale, search, SEARCH_SETTINGS, type SearchSettings } from "../search/method.ts";
import { Rules } from "../search/rules.ts";
import { bestDag } from "./subsets.ts";

/** Scores other than the Gaussian fit each parent set on its own; this many take about a minute. */
const MAX_FITS = 250_000;

function checkFits(size: number, maxParents: number, score: string): void {
  let sets = 1, fits = 0;
  for (const count of range(Math.min(maxParents, size - 1) + 1)) {
    fits += size * sets;
    sets *= (size - 1 - count) / (count + 1);
    if (fits <= MAX_FITS) continue;
    throw new InputError(
      `Method exact fits at most ${MAX_FITS} parent sets under score ${score}, and ${size} variables have more. ` +
        `Set maxParents to ${count - 1} or less, or use method search.`,
    );
  }
}

export const method: Method<Omit<SearchSettings, "patience" | "restarts">> = {
  assumptions: COMMON_ASSUMPTIONS,
  handles: ["categories", "knowledge", "interventions"],
  maxVariables: 22,
  settings: { ...SCORE_SETTINGS, maxParents: SEARCH_SETTINGS.maxParents },
  async learn(original, settings) {
    const problem = onScale(original, settings);
    const score = await buildScore(recipeOf(problem, settings));
    const rules = new Rules(problem.size, problem.constraints, settings.maxParents);
    if (!score.allCosts) checkFits(problem.size, rules.maxParents, settings.score);
    // The programme has no answer until it ends, so a quick search supplies the best so far.
    const fallback = await search(problem, { ...settings, patience: 1, restarts: 0 });
    const best = await bestDag(score, rules, problem.control);
    return await learnedFrom(
      problem,
      settings,
      best ? { ...fallback, ...best, cost: graphCost(score, best.parents) } : fallback,
    );
  },
};

import { choiceSetting } from "../../base/settings.ts";
import type { Method } from "../method.ts";
import { SCORE_NAMES, type ScoreName } from "../scores/recipes.ts";
import { learnedFrom } from "../search/learned.ts";
import {
  method as searchMethod,
  search,
  SEARCH_SETTINGS,
  type SearchSettings,
} from "../search/method.ts";
import { type Choice, chooseScore } from "./choose.ts";
import { doubtsAbout } from "./doubts.ts";

type Settings = Omit<SearchSettings, "score"> & { readonly score: "auto" | ScoreName };

export const method: Method<Settings> = {
  ...searchMethod,
  settings: {
    ...SEARCH_SETTINGS,
    score: choiceSetting(["auto", ...SCORE_NAMES], "the score, or auto to choose it from the data"),
  },
  quickSettings: undefined,
  async learn(problem, { score, ...rest }) {
    const given = { ...rest, score: score === "auto" ? "gaussian" : score };
    const { settings, found, reason }: Choice = score === "auto"
      ? await chooseScore(problem, given)
      : { settings: given, found: await search(problem, given), reason: "it was asked for" };
    if (!problem.control.reason) doubtsAbout(problem, found).forEach(problem.warn);
    return {
      ...learnedFrom(problem, settings.score, found),
      explanation: `Used the ${settings.score} score because ${reason}.`,
      // Resamples are many, and their own noise outweighs what a restart would mend.
      resampling: { ...settings, restarts: settings.restarts ?? 0 },
    };
  },
};

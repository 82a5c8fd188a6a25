import { choiceSetting } from "../../base/settings.ts";
import type { Method } from "../method.ts";
import { SCORE_NAMES, type ScoreName } from "../scores/settings.ts";
import { learnedFrom } from "../search/learned.ts";
import {
  method as searchMethod,
  onScale,
  SEARCH_SETTINGS,
  type SearchSettings,
} from "../search/method.ts";
import { attempt } from "./choice.ts";
import { chooseScore } from "./choose.ts";
import { doubtsAbout } from "./doubts.ts";

type Settings = Omit<SearchSettings, "score"> & { readonly score: "auto" | ScoreName };

export const method: Method<Settings> = {
  assumptions: searchMethod.assumptions,
  handles: searchMethod.handles,
  maxVariables: searchMethod.maxVariables,
  settings: {
    ...SEARCH_SETTINGS,
    score: choiceSetting(["auto", ...SCORE_NAMES], "the score, or auto to choose it from the data"),
  },
  async learn(original, { score, ...rest }) {
    const given = { ...rest, score: score === "auto" ? "gaussian" : score },
      start = onScale(original, given);
    const { problem, settings, found, reason } =
      await (score === "auto"
        ? chooseScore(start, given)
        : attempt(start, given, "it was asked for"));
    const isCutShort = problem.control.reason !== undefined;
    if (!isCutShort) doubtsAbout(problem, found).forEach(problem.warn);
    return {
      ...await learnedFrom(problem, settings, found),
      explanation: `Used the ${settings.score} score because ${
        isCutShort && score === "auto" ? "it was the best when the run ended" : reason
      }.`,
      // Resamples are many, and their own noise outweighs what a restart would mend.
      resampling: { ...settings, restarts: settings.restarts ?? 0 },
    };
  },
};

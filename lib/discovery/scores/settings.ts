import {
  booleanSetting,
  choiceSetting,
  numberSetting,
  type SettingsOf,
} from "../../base/settings.ts";
import type { CountModel } from "./categorical.ts";

/** How `search` and `exact` judge a variable given its parents. */
export type ScoreName = "gaussian" | "non-gaussian" | "location-scale" | "categorical" | "mixed";

/** The names of all scores, the default first. */
export const SCORE_NAMES: readonly ScoreName[] = [
  "gaussian",
  "non-gaussian",
  "location-scale",
  "categorical",
  "mixed",
];

/** The settings that define a score. */
export interface ScoreSettings {
  readonly score: ScoreName;
  readonly penalty: number | null;
  readonly logarithms: boolean;
  readonly counts: CountModel;
  readonly maxLevels: number;
}

export const SCORE_SETTINGS: SettingsOf<ScoreSettings> = {
  score: choiceSetting(SCORE_NAMES, "how a variable is judged given its parents"),
  penalty: numberSetting(
    null,
    "the cost of an edge (default: by the score; ln n + 3 ln p for most)",
    {
      min: 0,
    },
  ),
  logarithms: booleanSetting(false, "score skewed columns by their logarithms"),
  counts: choiceSetting(["bdeu", "bic", "logit"], "the categorical score's model"),
  maxLevels: numberSetting(
    0,
    "the mixed score takes numeric columns with this few values as categories",
    {
      integer: true,
      min: 0,
    },
  ),
};

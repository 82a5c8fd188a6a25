import type { ScoreName } from "./settings.ts";

/** What every score assumes. */
export const COMMON_ASSUMPTIONS =
  "The rows are independent, no two variables share an unmeasured cause, " +
  "there is no feedback, and effects along different paths do not cancel.";

/** What each score adds to {@linkcode COMMON_ASSUMPTIONS}. */
export const SCORE_ASSUMPTIONS: Record<ScoreName, string> = {
  "gaussian": "Each variable is a weighted sum of its causes plus independent noise.",
  "non-gaussian": "Each variable is a weighted sum of its causes plus independent noise, " +
    "and the shape of that noise tells cause from effect.",
  "location-scale":
    "Each variable's mean and log-spread are sums of smooth functions of its causes, " +
    "and that form tells cause from effect. Weights are straight-line summaries.",
  "categorical": "Each variable's categories follow a table of probabilities given its causes.",
  "mixed": "Numbers and the indicators of categories depend about linearly on their causes.",
};

/** What changes when skewed columns are scored by their logarithms. */
export const LOGARITHM_ASSUMPTIONS =
  "For a skewed column this holds of its logarithm; weights are still in the data's own units.";

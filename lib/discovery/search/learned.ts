import type { Learned, Problem } from "../method.ts";
import {
  COMMON_ASSUMPTIONS,
  LOGARITHM_ASSUMPTIONS,
  SCORE_ASSUMPTIONS,
} from "../scores/assumptions.ts";
import { MAX_SPLINE_ROWS, type ScoreSettings } from "../scores/recipes.ts";
import { supportedDirections } from "./directions.ts";
import type { Found } from "./search.ts";

/** What a search or the exact method found, in the form that `discover` takes. */
export function learnedFrom(
  problem: Problem,
  { score, logarithms }: ScoreSettings,
  found: Found,
): Learned {
  if (score === "location-scale" && problem.rowCount > MAX_SPLINE_ROWS) {
    problem.warn(
      `The location-scale score used a random ${MAX_SPLINE_ROWS} of the ${problem.rowCount} rows.`,
    );
  }
  const orients = (score === "non-gaussian" || score === "location-scale") &&
    !problem.control.reason;
  return {
    parents: found.parents,
    order: found.order,
    isIdentified: orients ? supportedDirections(found, problem.rowCount) : undefined,
    assumptions: [
      SCORE_ASSUMPTIONS[score],
      logarithms ? LOGARITHM_ASSUMPTIONS : [],
      COMMON_ASSUMPTIONS,
    ].flat().join(" "),
    // Required edges can make a family impossible to fit, and JSON has no Infinity.
    details: {
      score,
      logarithms,
      penalty: found.score.penalty,
      cost: Number.isFinite(found.cost) ? found.cost : null,
    },
  };
}

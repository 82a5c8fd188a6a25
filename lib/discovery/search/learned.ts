import { listNames } from "../../base/errors.ts";
import type { Learned, Problem } from "../method.ts";
import {
  COMMON_ASSUMPTIONS,
  LOGARITHM_ASSUMPTIONS,
  SCORE_ASSUMPTIONS,
} from "../scores/assumptions.ts";
import { buildScore, MAX_SHAPE_ROWS, MAX_SPLINE_ROWS, recipeOf } from "../scores/recipes.ts";
import { drawRows, inRows, onRows } from "../scores/samples.ts";
import type { ScoreSettings } from "../scores/settings.ts";
import { isLumpy, ordinaryRows } from "./blemishes.ts";
import { supportedDirections } from "./directions.ts";
import type { Found } from "./search.ts";

/** The directions that the score supports without the help of extreme rows or lumpy columns. */
async function directionsOf(
  problem: Problem,
  settings: ScoreSettings,
  found: Found,
): Promise<Learned["isIdentified"]> {
  const rows = ordinaryRows(problem),
    score = rows && await buildScore(recipeOf(onRows(problem, rows), settings));
  const familyCost: Found["familyCost"] = score
    ? (node, parents) => score.cost(node, parents)
    : found.familyCost;
  const lumpy = new Map<number, boolean>(), judged = drawRows(problem, MAX_SHAPE_ROWS);
  const isDoubtful = (node: number): boolean => {
    if (!lumpy.has(node)) lumpy.set(node, isLumpy(inRows(problem.standardised[node], judged)));
    return lumpy.get(node)!;
  };
  const isIdentified = supportedDirections({ ...found, familyCost }, problem.rowCount, isDoubtful);
  score?.release?.();
  const names = problem.table.names.filter((_, node) => lumpy.get(node)).sort();
  if (names.length > 0) {
    problem.warn(
      `Many rows share one value in ${
        listNames(names)
      }, so the shape of the noise there is not used to tell directions.`,
    );
  }
  return isIdentified;
}

/** What a search or the exact method found, in the form that `discover` takes. Ends its score. */
export async function learnedFrom(
  problem: Problem,
  settings: ScoreSettings,
  found: Found,
): Promise<Learned> {
  const { score, logarithms } = settings;
  if (score === "location-scale" && problem.rowCount > MAX_SPLINE_ROWS) {
    problem.warn(
      `The location-scale score used a random ${MAX_SPLINE_ROWS} of the ${problem.rowCount} rows.`,
    );
  }
  const orients = (score === "non-gaussian" || score === "location-scale") &&
    !problem.control.reason;
  const isIdentified = orients ? await directionsOf(problem, settings, found) : undefined;
  found.score.release?.();
  return {
    parents: found.parents,
    order: found.order,
    isIdentified,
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

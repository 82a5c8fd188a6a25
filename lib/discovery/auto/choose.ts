import { sum } from "../../numeric/arrays.ts";
import type { Problem } from "../method.ts";
import type { LocationScaleScore } from "../scores/location_scale.ts";
import { NonGaussianScore } from "../scores/non_gaussian.ts";
import { buildScore, categoriesWithin, MAX_CATEGORIES, recipeOf } from "../scores/recipes.ts";
import { graphCost } from "../scores/score.ts";
import { search, type SearchSettings } from "../search/method.ts";
import type { Found } from "../search/search.ts";
import { findsCurvature } from "./curvature.ts";

/** A score, the graph found under it, and the reason for it as the end of a sentence. */
export interface Choice {
  readonly settings: SearchSettings;
  readonly found: Found;
  readonly reason: string;
}

/** A numeric column with at most this many values may be codes for categories. */
const MAX_CODES = 10;
/** With fewer rows, neither a noise law nor a curve can be told from chance. */
const MIN_FLEXIBLE_ROWS = 50;
const MAX_SPLINE_VARIABLES = 200;
/** What a kernel density estimate gains on normal residuals by chance: its mean, and its variance. */
const CHANCE_GAIN = 7, CHANCE_VARIANCE = 16;
/** A richer model must win by this much; 10 is "very strong" evidence on the scale of BIC. */
const CLEAR_GAIN = 30;

/** How far the residuals' shapes beat the normal law, beyond chance, together or in any one node. */
function nonGaussianEvidence(
  problem: Problem,
  settings: SearchSettings,
  { parents }: Found,
): number {
  const recipe = recipeOf(problem, { ...settings, score: "non-gaussian" });
  if (recipe.name !== "non-gaussian") return 0;
  const score = new NonGaussianScore(recipe.statistics);
  const gains = parents.map((family, node) => score.shapeGain(node, family) - CHANCE_GAIN);
  const together = sum(gains) - 2 * gains.length - 3 * Math.sqrt(CHANCE_VARIANCE * gains.length);
  return Math.max(together, Math.max(...gains) - 2 * Math.log(gains.length));
}

async function chooseForNumbers(problem: Problem, given: SearchSettings): Promise<Choice> {
  const attempt = async (
    score: SearchSettings["score"],
    reason: string,
    start?: Found,
  ): Promise<Choice> => {
    const settings = { ...given, score };
    return { settings, reason, found: await search(problem, settings, start) };
  };
  const isStopped = (): boolean => problem.control.shouldStop();
  let best = await attempt(
    "gaussian",
    "the columns are numeric, and neither the shape of the noise nor curves improve the fit",
  );
  if (isStopped()) return { ...best, reason: "the run ended before other scores were compared" };
  if (problem.rowCount < MIN_FLEXIBLE_ROWS) {
    return { ...best, reason: "there are too few rows to judge a richer model" };
  }

  const evidence = nonGaussianEvidence(problem, given, best.found);
  if (evidence > CLEAR_GAIN) {
    const reason = `the noise is clearly not normal (by ${
      Math.round(evidence)
    } in BIC), and curves do not improve the fit`;
    const next = await attempt("non-gaussian", reason, best.found);
    best = isStopped()
      ? { ...next, reason: "the noise is not normal, and the run ended before curves were tried" }
      : next;
  }
  if (isStopped() || !findsCurvature(problem, best.found)) return best;
  if (problem.size > MAX_SPLINE_VARIABLES) {
    problem.warn(
      `Some relations are curved or change the spread, which linear equations miss. Above ${MAX_SPLINE_VARIABLES} ` +
        "variables the slower location-scale score is used only when asked for.",
    );
    return {
      ...best,
      reason: `it is the better of the linear scores, and the table is too wide to try curves`,
    };
  }
  const curved = await attempt("location-scale", "", best.found), { score, cost } = curved.found;
  const { linear } = score as LocationScaleScore;
  const gain = Math.min(...[best, curved].map(({ found }) => graphCost(linear, found.parents))) -
    cost;
  if (!(gain > CLEAR_GAIN + 2 * problem.size)) return best;
  return {
    ...curved,
    reason: `curves and changing spreads fit better than linear equations (by ${
      Math.round(gain)
    } in BIC)`,
  };
}

/** Full tables, unless a logit model without interactions fits nearly every family with several parents. */
async function chooseForCategories(problem: Problem, given: SearchSettings): Promise<Choice> {
  const settings: SearchSettings = { ...given, score: "categorical" },
    found = await search(problem, settings);
  const tables = { settings, found, reason: "every column is categorical" };
  const recipe = recipeOf(problem, settings);
  if (given.counts !== "bdeu" || recipe.name !== "categorical" || problem.control.shouldStop()) {
    return tables;
  }
  const [full, either] = await Promise.all(
    (["bic", "logit"] as const).map((model) =>
      buildScore({ ...recipe, statistics: { ...recipe.statistics, model } })
    ),
  );
  const isAdditive = found.parents.flatMap((family, node) =>
    family.length < 2 ? [] : Number(either.cost(node, family) < full.cost(node, family))
  );
  if (isAdditive.length === 0 || sum(isAdditive) < 0.85 * isAdditive.length) return tables;
  const additive: SearchSettings = { ...settings, counts: "logit" };
  return {
    settings: additive,
    found: await search(problem, additive, found),
    reason: "every column is categorical, and by BIC causes add up on the logit scale",
  };
}

/** Picks a score from the kinds of column and from penalised fit, and searches under it. */
export async function chooseScore(problem: Problem, given: SearchSettings): Promise<Choice> {
  const maxCodes = given.maxLevels || Math.min(MAX_CODES, Math.floor(problem.rowCount / 10));
  const coded = categoriesWithin(problem, maxCodes), { columns } = problem.table;
  if (coded.every((categories) => !categories)) return await chooseForNumbers(problem, given);

  const mixed = async (maxLevels: number, reason: string): Promise<Choice> => {
    const settings: SearchSettings = { ...given, score: "mixed", maxLevels };
    return { settings, reason, found: await search(problem, settings) };
  };
  const asCategories = (): Promise<Choice> =>
    mixed(maxCodes, "the table has both numeric and categorical columns");
  // Numbers with few values may be amounts or mere codes. Both readings cost 0 for the empty graph.
  const isAmbiguous = !given.maxLevels &&
    columns.some(({ kind }, node) => kind === "numeric" && coded[node]?.levels! > 2);
  if (isAmbiguous) {
    const amounts = await mixed(
      0,
      "some columns have few values, and by BIC they fit better as amounts than as categories",
    );
    const codes = await asCategories();
    if (amounts.found.cost <= codes.found.cost + CLEAR_GAIN) return amounts;
    if (!coded.every(Boolean)) return codes;
  }
  const fitsCounts = coded.every((categories) => categories && categories.levels <= MAX_CATEGORIES);
  return await (fitsCounts ? chooseForCategories(problem, given) : asCategories());
}

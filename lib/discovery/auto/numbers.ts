import { sum } from "../../numeric/arrays.ts";
import type { Problem } from "../method.ts";
import type { LocationScaleScore } from "../scores/location_scale.ts";
import { withLogarithms } from "../scores/logarithms.ts";
import type { NonGaussianScore } from "../scores/non_gaussian.ts";
import { buildScore, MAX_SPLINE_ROWS, recipeOf } from "../scores/recipes.ts";
import { thinned } from "../scores/samples.ts";
import { graphCost } from "../scores/score.ts";
import type { SearchSettings } from "../search/method.ts";
import { attempt, type Choice, CLEAR_GAIN } from "./choice.ts";
import { findsCurvature } from "./curvature.ts";

/** With fewer rows, neither a noise law nor a curve can be told from chance. */
const MIN_FLEXIBLE_ROWS = 50;
const MAX_SPLINE_VARIABLES = 200;
/** Under splines, an edge must gain at least this share of what the average edge gains. */
const PATCH_SHARE = 0.075;
/** What a kernel density estimate gains on normal residuals by chance: its mean, and its variance. */
const CHANCE_GAIN = 7, CHANCE_VARIANCE = 16;

/** How far the residuals' shapes beat the normal law, beyond chance, together or in any one node. */
async function nonGaussianEvidence({ problem, settings, found }: Choice): Promise<number> {
  const score = await buildScore(
    recipeOf(problem, { ...settings, score: "non-gaussian" }),
  ) as NonGaussianScore;
  const gains = found.parents.map((family, node) => score.shapeGain(node, family) - CHANCE_GAIN);
  const together = sum(gains) - 2 * gains.length - 3 * Math.sqrt(CHANCE_VARIANCE * gains.length);
  return Math.max(together, Math.max(...gains) - 2 * Math.log(gains.length));
}

/** The better of the two linear scores. */
async function chooseLinear(problem: Problem, given: SearchSettings): Promise<Choice> {
  const gaussian = await attempt(
    problem,
    { ...given, score: "gaussian" },
    "linear equations with normal noise fit as well as richer models",
  );
  if (problem.control.shouldStop()) return gaussian;
  if (problem.rowCount < MIN_FLEXIBLE_ROWS) {
    return { ...gaussian, reason: "there are too few rows to judge a richer model" };
  }
  const evidence = await nonGaussianEvidence(gaussian);
  if (evidence <= CLEAR_GAIN) return gaussian;
  const reason = `linear equations fit, and their noise is not normal (by ${
    Math.round(evidence)
  } in BIC)`;
  return await attempt(problem, { ...given, score: "non-gaussian" }, reason, gaussian.found);
}

/** The best score for the columns as they are, and whether linear equations left a pattern in them. */
async function chooseOnScale(
  problem: Problem,
  given: SearchSettings,
): Promise<Choice & { isCurved: boolean }> {
  const straight = await chooseLinear(problem, given);
  const isCurved = !problem.control.shouldStop() && problem.rowCount >= MIN_FLEXIBLE_ROWS &&
    findsCurvature(problem, straight.found);
  if (!isCurved) return { ...straight, isCurved };
  if (problem.size > MAX_SPLINE_VARIABLES) {
    return {
      ...straight,
      isCurved,
      reason: "it is the better linear score, and the table is too wide to try curves",
    };
  }
  const curved = await attempt(problem, { ...given, score: "location-scale" }, "", straight.found);
  const { linear } = curved.found.score as LocationScaleScore;
  const gain =
    Math.min(...[straight, curved].map(({ found }) => graphCost(linear, found.parents))) -
    curved.found.cost;
  if (!(gain > CLEAR_GAIN + 2 * problem.size)) return { ...straight, isCurved: false };
  return {
    ...curved,
    isCurved,
    reason: `curves and changing spreads fit better than linear equations (by ${
      Math.round(gain)
    } in BIC)`,
  };
}

/** How much better the graph on logarithms explains the original numbers, both under the richest score in use. */
async function logarithmGain(raw: Choice, logged: Choice): Promise<number> {
  const { size } = raw.problem,
    problem = thinned(raw.problem, MAX_SPLINE_ROWS),
    logs = withLogarithms(problem);
  const settings = {
    ...raw.settings,
    score: size > MAX_SPLINE_VARIABLES ? "non-gaussian" : "location-scale",
  } as const;
  const costOf = async (data: Problem, { found, settings: own }: Choice): Promise<number> =>
    own.score === settings.score && problem === raw.problem
      ? found.cost
      : graphCost(await buildScore(recipeOf(data, settings)), found.parents);
  const origins = logs.nodes.length * Math.log(problem.rowCount);
  return await costOf(problem, raw) -
    (await costOf(logs.problem, logged) + logs.correction + origins);
}

/** Where relations are very tight, edges that only patch the splines' error still gain much, so the bar rises. */
async function withoutPatches(choice: Choice): Promise<Choice> {
  const { problem, settings, found, reason } = choice, edges = found.parents.flat().length;
  if (
    settings.score !== "location-scale" || settings.penalty !== null || edges === 0 ||
    problem.control.shouldStop()
  ) return choice;
  const meanGain = (sum(found.order.map((node) => found.familyCost(node, []))) - found.cost) /
    edges;
  const penalty = Math.round(PATCH_SHARE * meanGain);
  return penalty > 1.2 * found.score.penalty
    ? await attempt(problem, { ...settings, penalty }, reason, found)
    : choice;
}

/** Chooses among the scores for numbers. Where linear equations fail, it tries logarithms as well as curves. */
export async function chooseForNumbers(problem: Problem, given: SearchSettings): Promise<Choice> {
  let best = await chooseOnScale(problem, given);
  const logs = best.isCurved && !given.logarithms && !problem.control.shouldStop()
    ? withLogarithms(problem)
    : undefined;
  if (logs?.nodes.length) {
    const logged = await chooseOnScale(logs.problem, { ...given, logarithms: true });
    const gain = problem.control.shouldStop() ? 0 : await logarithmGain(best, logged);
    if (gain > CLEAR_GAIN) {
      best = {
        ...logged,
        reason: `logarithms of the skewed columns fit better (by ${
          Math.round(gain)
        } in BIC), and on them ${logged.reason}`,
      };
    }
  }
  if (best.isCurved && problem.size > MAX_SPLINE_VARIABLES) {
    problem.warn(
      `Some relations are curved or change the spread, which linear equations miss. Above ${MAX_SPLINE_VARIABLES} ` +
        "variables the slower location-scale score is used only when asked for.",
    );
  }
  return await withoutPatches(best);
}

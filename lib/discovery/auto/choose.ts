import { sum } from "../../numeric/arrays.ts";
import type { Problem } from "../method.ts";
import { MAX_CODES } from "../scores/categories.ts";
import { buildScore, categoriesWithin, MAX_CATEGORIES, recipeOf } from "../scores/recipes.ts";
import type { SearchSettings } from "../search/method.ts";
import { attempt, type Choice, CLEAR_GAIN } from "./choice.ts";
import { chooseForNumbers } from "./numbers.ts";

const ADDITIVE_SHARE = 0.85;

/** Full tables, unless a logit model without interactions fits nearly every family with several parents. */
async function chooseForCategories(problem: Problem, given: SearchSettings): Promise<Choice> {
  const tables = await attempt(
    problem,
    { ...given, score: "categorical" },
    "every column is categorical",
  );
  const { settings, found } = tables, recipe = recipeOf(problem, settings);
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
  if (isAdditive.length === 0 || sum(isAdditive) < ADDITIVE_SHARE * isAdditive.length) {
    return tables;
  }
  const reason = "every column is categorical, and by BIC causes add up on the logit scale";
  return await attempt(
    problem,
    { ...settings, counts: "logit", restarts: settings.restarts ?? 0 },
    reason,
    found,
  );
}

/** Picks a score from the kinds of column and from penalised fit, and searches under it. */
export async function chooseScore(problem: Problem, given: SearchSettings): Promise<Choice> {
  const maxCodes = given.maxLevels || Math.min(MAX_CODES, Math.floor(problem.rowCount / 10));
  const coded = categoriesWithin(problem, maxCodes), { columns } = problem.table;
  const continuous = coded.filter((categories) => !categories).length;
  const hasManyLevels = coded.some((categories) => (categories?.levels ?? 0) > 2);
  if (continuous === problem.size || (continuous >= 2 && !hasManyLevels)) {
    return await chooseForNumbers(problem, given);
  }

  const mixed = (maxLevels: number, reason: string): Promise<Choice> =>
    attempt(problem, { ...given, score: "mixed", maxLevels }, reason);
  const asCategories = (): Promise<Choice> =>
    mixed(maxCodes, "the table has both numeric and categorical columns");
  // Numbers with few values may be amounts or mere codes. Both readings cost 0 for the empty graph.
  const isAmbiguous = !given.maxLevels &&
    columns.some(({ kind }, node) => kind === "numeric" && (coded[node]?.levels ?? 0) > 2);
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

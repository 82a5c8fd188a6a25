import { InputError, listNames } from "../../base/errors.ts";
import type { Problem } from "../method.ts";
import type { CategoricalStatistics } from "./categorical.ts";
import { type Categories, categoriesOf } from "./categories.ts";
import { countRows } from "./counts.ts";
import { GaussianScore, type GaussianStatistics } from "./gaussian.ts";
import { LocationScaleScore } from "./location_scale.ts";
import { MixedScore, type MixedStatistics, mixedStatistics } from "./mixed.ts";
import { NonGaussianScore } from "./non_gaussian.ts";
import { gaussianStatistics, type RowStatistics, rowStatistics, thinned } from "./samples.ts";
import { defaultPenalty, type Score } from "./score.ts";
import type { ScoreName, ScoreSettings } from "./settings.ts";

/** A score as plain data, from which any thread can build it. */
export type Recipe =
  | { readonly name: "gaussian"; readonly statistics: GaussianStatistics }
  | { readonly name: "non-gaussian" | "location-scale"; readonly statistics: RowStatistics }
  | { readonly name: "categorical"; readonly statistics: CategoricalStatistics }
  | { readonly name: "mixed"; readonly statistics: MixedStatistics };

/** More rows than this add time but hardly sharpen the estimate of a noise law. */
export const MAX_SHAPE_ROWS = 20_000;
/** Splines are fitted on a random subset of this many rows. */
export const MAX_SPLINE_ROWS = 5000;
/** Splines only approximate, and needless edges can patch their error, so an edge must gain this much per row. */
const MIN_SPLINE_GAIN = 1 / 75;
export const MAX_CATEGORIES = 256;

function refuse(
  score: ScoreName,
  names: readonly string[],
  problem: string,
  instead: ScoreName,
): void {
  if (names.length === 0) return;
  throw new InputError(
    `Score ${score} cannot use ${
      listNames(names)
    }: ${problem}. Use score ${instead}, or leave the score to method auto.`,
  );
}

/** Each column's categories, or undefined for a numeric one with more than `maxLevels` values. */
export function categoriesWithin(
  { table }: Problem,
  maxLevels: number,
): (Categories | undefined)[] {
  return table.columns.map((column) =>
    categoriesOf(column, column.kind === "numeric" ? maxLevels : Infinity)
  );
}

/** Gathers what a score needs from the data. A column that it cannot use is refused by name. */
export function recipeOf(problem: Problem, settings: ScoreSettings): Recipe {
  const { score: name } = settings, { table, size, rowCount, observedRows } = problem;
  const penalty = settings.penalty ?? defaultPenalty(rowCount, size);
  if (name === "mixed") {
    return {
      name,
      statistics: mixedStatistics(problem, categoriesWithin(problem, settings.maxLevels), penalty),
    };
  }
  if (name === "categorical") {
    const coded = table.columns.map((column) => categoriesOf(column, MAX_CATEGORIES));
    refuse(
      name,
      table.names.filter((_, node) => !coded[node]),
      `more than ${MAX_CATEGORIES} different values`,
      "mixed",
    );
    const rows = countRows(coded as Categories[], observedRows),
      screen = mixedStatistics(problem, coded, penalty);
    return {
      name,
      statistics: {
        rows,
        screen,
        model: settings.counts,
        penalty: settings.penalty ?? 2 * Math.log(size),
      },
    };
  }
  const isUsable = table.columns.map((column) =>
    column.kind === "numeric" || categoriesOf(column, 2)
  );
  refuse(
    name,
    table.names.filter((_, node) => !isUsable[node]),
    "it needs numbers, or just two categories",
    "mixed",
  );
  if (name === "gaussian") return { name, statistics: gaussianStatistics(problem, penalty) };
  if (name === "non-gaussian") {
    return { name, statistics: rowStatistics(problem, penalty, MAX_SHAPE_ROWS) };
  }
  const fewer = thinned(problem, MAX_SPLINE_ROWS), rows = fewer.rowCount;
  const splinePenalty = settings.penalty ??
    Math.max(defaultPenalty(rows, size), MIN_SPLINE_GAIN * rows);
  return { name, statistics: rowStatistics(fewer, splinePenalty, Infinity) };
}

/** Builds a score. The one on counts loads late, as its special functions are slow to import. */
export async function buildScore(recipe: Recipe): Promise<Score> {
  switch (recipe.name) {
    case "gaussian":
      return new GaussianScore(recipe.statistics);
    case "non-gaussian":
      return new NonGaussianScore(recipe.statistics);
    case "location-scale":
      return new LocationScaleScore(recipe.statistics);
    case "mixed":
      return new MixedScore(recipe.statistics);
    case "categorical":
      return new (await import("./categorical.ts")).CategoricalScore(recipe.statistics);
  }
}

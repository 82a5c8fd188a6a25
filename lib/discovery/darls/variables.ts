import { indexOfName, InputError, quote } from "../../base/errors.ts";
import { mean, sum } from "../../numeric/arrays.ts";
import type { Family } from "./families.ts";
import {
  byText,
  type CategoricalSummary,
  type NumericSummary,
  type Report,
  reportsByColumn,
  type SiteSummary,
} from "./summary.ts";

/**
 * A column as all sites code it. A number x enters its children as (x - centre) / scale. A category
 * enters as indicators of `labels[1]`, `labels[2]`, ..., each less its centre.
 */
export interface Variable {
  readonly name: string;
  readonly family: Family;
  /** Present for a column of categories. The most frequent comes first and is the reference. */
  readonly labels?: readonly string[];
  /** The mean of each dimension over all sites. */
  readonly centres: readonly number[];
  readonly scale: number;
}

/** The settings that decide the families. */
export interface FamilySettings {
  readonly poisson: "all" | readonly string[];
  readonly variance: "free" | "equal";
}

export const MAX_CATEGORIES = 100;

function categoricalVariable(reports: readonly Report<CategoricalSummary>[]): Variable | undefined {
  const { name } = reports[0], totals = new Map<string, number>();
  for (const { labels, counts } of reports) {
    labels.forEach((label, i) => totals.set(label, (totals.get(label) ?? 0) + counts[i]));
  }
  if (totals.size > MAX_CATEGORIES) {
    throw new InputError(
      `Column ${quote(name)} has ${totals.size} categories; DARLS takes at most ` +
        `${MAX_CATEGORIES}. Merge categories or leave the column out.`,
    );
  }
  if (totals.size < 2) return undefined;
  const ranked = [...totals].sort(([a, m], [b, n]) => n - m || byText(a, b));
  const rows = sum([...totals.values()]);
  return {
    name,
    family: totals.size === 2 ? "logistic" : "multi-logit",
    labels: ranked.map(([label]) => label),
    centres: ranked.slice(1).map(([, count]) => count / rows),
    scale: 1,
  };
}

function numericVariable(
  reports: readonly Report<NumericSummary>[],
  { poisson }: FamilySettings,
): Variable | undefined {
  const { name } = reports[0], total = sum(reports.map(({ rows }) => rows));
  const centre = sum(reports.map(({ mean, rows }) => rows / total * mean));
  const scale = reports.reduce(
    (length, { mean, spread, rows }) =>
      Math.hypot(length, Math.sqrt(rows / total) * Math.hypot(spread, mean - centre)),
    0,
  );
  const real = reports.find(({ support }) => support === "real");
  const isNamed = poisson !== "all" && poisson.includes(name);
  if (isNamed && real) {
    throw new InputError(
      `Column ${quote(name)} cannot be Poisson: at site ${quote(real.site)} it holds numbers ` +
        "other than 0, 1, 2, ...",
    );
  }
  if (reports.every(({ mean, spread }) => spread === 0 && mean === reports[0].mean)) {
    return undefined;
  }
  if (!isNamed && reports.every(({ support }) => support === "binary")) {
    return { name, family: "logistic", centres: [centre], scale: 1 };
  }
  const family = isNamed || poisson === "all" && !real ? "poisson" : "gaussian";
  return { name, family, centres: [centre], scale };
}

/** Equal noise variances mean something only in common units. */
function withCommonScale(variables: readonly Variable[]): Variable[] {
  const scale = mean(variables.filter(({ family }) => family === "gaussian").map((v) => v.scale));
  return variables.map((one) => one.family === "gaussian" ? { ...one, scale } : one);
}

/**
 * The coding of the named columns that all sites will use. Columns are matched by name and
 * categories by label; constant columns are left out.
 */
export function agreeOnVariables(
  sites: readonly SiteSummary[],
  names: readonly string[],
  settings: FamilySettings,
  warn: (message: string) => void,
): Variable[] {
  const poisson = settings.poisson === "all" ? [] : settings.poisson;
  for (const name of poisson) indexOfName("Poisson column", name, names);
  const reportsOf = reportsByColumn(sites);
  const variables = names.flatMap((name) => {
    const { numeric, categorical } = reportsOf.get(name)!;
    if (categorical.length > 0 && poisson.includes(name)) {
      throw new InputError(`Column ${quote(name)} cannot be Poisson: it holds categories.`);
    }
    const variable = numeric.length > 0
      ? numericVariable(numeric, settings)
      : categoricalVariable(categorical);
    if (!variable) {
      warn(`Column ${quote(name)} is constant, so it is kept as an isolated variable.`);
    }
    return variable ?? [];
  });
  return settings.variance === "equal" ? withCommonScale(variables) : variables;
}

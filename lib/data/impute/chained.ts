import { range } from "../../numeric/arrays.ts";
import type { Random } from "../../numeric/random.ts";
import type { Column } from "../table.ts";
import { covarianceOf, drawByRegression, selectForward } from "./regression.ts";
import { drawByTree } from "./tree.ts";
import { thinned, type Variable, variableOf } from "./variable.ts";

const MAX_PREDICTORS = 30;
/** Later categories than these get no indicator of their own. */
const MAX_INDICATORS = 50;

/** The columns with which a variable enters a regression. */
function designOf({ values, levels }: Variable): Float64Array[] {
  if (levels === 0) return [values];
  return range(Math.min(levels === 2 ? 1 : levels, MAX_INDICATORS)).map((level) =>
    values.map((code) => Number(code === level))
  );
}

function sweep(variables: readonly Variable[], rows: readonly number[], random: Random): void {
  const designs = new Map(variables.map((variable) => [variable, designOf(variable)]));
  // One covariance matrix shortlists every variable's predictors; each is then fitted on its known rows.
  const slots = variables.flatMap((owner) =>
    designs.get(owner)!.map((_, index) => ({ owner, index }))
  );
  const columnOf = (slot: number): Float64Array =>
    designs.get(slots[slot].owner)![slots[slot].index];
  const isWide = slots.length > MAX_PREDICTORS &&
    variables.some(({ levels, gaps }) => levels === 0 && gaps.length > 0);
  const covariance = isWide ? covarianceOf(range(slots.length).map(columnOf), rows) : undefined;
  for (const variable of variables) {
    if (variable.gaps.length === 0) continue;
    if (variable.levels > 0) {
      drawByTree(variable, variables.filter((other) => other !== variable), random);
      designs.set(variable, designOf(variable));
      continue;
    }
    const target = slots.findIndex(({ owner }) => owner === variable),
      count = variable.known.length;
    const shortlist = covariance
      ? selectForward(covariance, target, 2 / rows.length, MAX_PREDICTORS)
      : range(slots.length).filter((slot) => slot !== target);
    const penalty = Math.log(count) + 2 * Math.log(slots.length);
    drawByRegression(variable, shortlist.map(columnOf), 1 - Math.exp(-penalty / count), random);
  }
}

/**
 * Fills gaps by chained equations: each variable in turn is redrawn from a sparse model of it given
 * the others. Drawing, where a mean would be too regular, keeps the strength of each dependence;
 * sparsity keeps chance correlations from being copied into the gaps and found again as edges.
 */
export function impute(
  columns: readonly Column[],
  gaps: readonly (readonly number[])[],
  random: Random,
): Column[] {
  const variables = columns.map((column, index) => variableOf(column, gaps[index]));
  const ordered = variables.toSorted((a, b) => a.key - b.key),
    rows = thinned(range(variables[0].values.length));
  for (const { values, gaps, known } of ordered) {
    for (const row of gaps) values[row] = values[known[random.integer(known.length)]];
  }
  // The random start fades the more slowly, the more of a column is missing.
  const worst = gaps.reduce((most, { length }) => Math.max(most, length), 0) /
    variables[0].values.length;
  for (let round = 0; round < 3 + 15 * worst; round++) sweep(ordered, rows, random);
  return variables.map((variable, index) =>
    gaps[index].length > 0 ? variable.finish() : columns[index]
  );
}

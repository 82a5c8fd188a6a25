import { InputError, quote } from "../base/errors.ts";
import type { Table } from "../data/table.ts";
import { dot, mean, variance } from "../numeric/arrays.ts";
import { edgeWeights } from "./edge_weights.ts";
import { completeColumns } from "./numeric_columns.ts";

/** A variable's least-squares equation, in the data's units. */
export interface Equation {
  readonly node: number;
  readonly parents: readonly number[];
  readonly weights: readonly number[];
  readonly intercept: number;
}

/** Regresses each variable on its parents. */
export function fitEquations(table: Table, parents: readonly (readonly number[])[]): Equation[] {
  const means = completeColumns(table).map(mean);
  return parents.map((family, node) => {
    const weights = edgeWeights(table, node, family).map((weight) => weight ?? 0);
    const intercept = means[node] - dot(weights, family.map((parent) => means[parent]));
    return { node, parents: family, weights, intercept };
  });
}

/** What an equation leaves unexplained in each row. */
export function residualsOf(
  columns: readonly Float64Array[],
  { node, parents, weights, intercept }: Equation,
): Float64Array {
  const residuals = columns[node].map((value) => value - intercept);
  parents.forEach((parent, k) => {
    const values = columns[parent];
    for (let row = 0; row < values.length; row++) residuals[row] -= weights[k] * values[row];
  });
  return residuals;
}

/** The variance of a variable's residuals, which a density needs to be above 0. */
export function noiseVariance(name: string, residuals: Float64Array): number {
  const value = variance(residuals);
  if (value > 0) return value;
  throw new InputError(
    `Column ${quote(name)} is constant given its parents, so it has no density.`,
  );
}

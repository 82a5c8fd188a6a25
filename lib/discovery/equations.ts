import { InputError, quote } from "../base/errors.ts";
import type { Table } from "../data/table.ts";
import { type TableLike, toTable } from "../data/to_table.ts";
import { dagOf, type Graph } from "../graph/graph.ts";
import { dot, mean, variance } from "../numeric/arrays.ts";
import { edgeWeights } from "./edge_weights.ts";

/** A variable's least-squares equation, in the data's units. */
export interface Equation {
  readonly node: number;
  readonly parents: readonly number[];
  readonly weights: readonly number[];
  readonly intercept: number;
}

/** How well one variable's equation, fitted on some rows, predicts others. */
export interface HeldOutFit {
  /** The variable's name. */
  readonly variable: string;
  /** The number of its parents. */
  readonly parentCount: number;
  /** One minus the squared error over the variance, both in the test rows. 0 if they are constant. */
  readonly rSquared: number;
  /** The mean log-likelihood of a test row's value given its parents, with Gaussian noise. */
  readonly gaussian: number;
  /** The same with Laplace noise. */
  readonly laplace: number;
}

/** The values of each column. Categories, gaps and infinities are refused by name. */
export function completeColumns(table: Table): Float64Array[] {
  if (table.rowCount < 2) throw new InputError(`Need at least 2 rows; found ${table.rowCount}.`);
  return table.columns.map((column) => {
    const name = quote(column.name);
    if (column.kind !== "numeric") throw new InputError(`Column ${name} must hold numbers.`);
    const row = column.values.findIndex((value) => !Number.isFinite(value));
    if (row < 0) return column.values;
    throw new InputError(`Column ${name} has a missing or infinite value in row ${row + 1}.`);
  });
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

/**
 * Fits a graph's linear equations and noise scales to `train`, and scores each variable on `test`.
 * The log-likelihoods add up to that of a whole row.
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 * import { simulate } from "@permuta/permuta";
 *
 * const { table, truth } = simulate({ variables: 5, rows: 2000, noise: "laplace" });
 * const half = (start: number) => table.takeRows(Array.from({ length: 1000 }, (_, i) => start + i));
 * ok(heldOutFit(half(0), half(1000), truth).every((fit) => fit.laplace > fit.gaussian));
 * ```
 */
export function heldOutFit(train: TableLike, test: TableLike, graph: Graph): HeldOutFit[] {
  const table = toTable(train).select(graph.variables), known = completeColumns(table);
  const unseen = completeColumns(toTable(test).select(graph.variables));
  return fitEquations(table, dagOf(graph)).map((equation) => {
    const variable = graph.variables[equation.node], total = variance(unseen[equation.node]);
    const fitted = residualsOf(known, equation), errors = residualsOf(unseen, equation);
    const noise = noiseVariance(variable, fitted), scale = mean(fitted.map(Math.abs));
    const squared = dot(errors, errors) / errors.length;
    return {
      variable,
      parentCount: equation.parents.length,
      rSquared: total > 0 ? 1 - squared / total : 0,
      gaussian: -(Math.log(2 * Math.PI * noise) + squared / noise) / 2,
      laplace: -Math.log(2 * scale) - mean(errors.map(Math.abs)) / scale,
    };
  });
}

import { type TableLike, toTable } from "../data/to_table.ts";
import { dagOf, type Graph } from "../graph/graph.ts";
import { dot, mean, variance } from "../numeric/arrays.ts";
import { fitEquations, noiseVariance, residualsOf } from "./equations.ts";
import { completeColumns } from "./numeric_columns.ts";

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

import { dot, standardise } from "../../numeric/arrays.ts";
import { Cholesky } from "../../numeric/cholesky.ts";
import type { Problem } from "../method.ts";
import { inRows } from "../scores/samples.ts";

/** Each unsorted variable's residual given the sorted ones that it knows of. */
export interface Residuals {
  of(node: number): Float64Array;
  /** Says that `node` is sorted, so that its residual changes no more. */
  close(node: number): void;
  /** Takes a newly sorted neighbour out of the residual of `node`. */
  absorb(node: number, neighbour: number): void;
}

function subtract(target: Float64Array, factor: number, values: Float64Array): void {
  for (let row = 0; row < target.length; row++) target[row] -= factor * values[row];
}

/**
 * The paper's Algorithm 2: simple regressions on the neighbour's residual, and on every residual
 * that went into it and has not yet gone into this one.
 */
export function partialRegression(columns: readonly Float64Array[]): Residuals {
  const residuals = columns.map((values) => values.slice());
  const sources = columns.map((): number[] => []), squares = new Float64Array(columns.length);
  const seenAt = new Float64Array(columns.length);
  let turn = 0;
  return {
    of: (node) => residuals[node],
    close(node) {
      sources[node].push(node);
      squares[node] = dot(residuals[node], residuals[node]);
    },
    absorb(node, neighbour) {
      const residual = residuals[node];
      turn++;
      for (const source of sources[node]) seenAt[source] = turn;
      for (const source of sources[neighbour]) {
        if (seenAt[source] === turn || squares[source] < 1e-14 * residual.length) continue;
        subtract(residual, dot(residual, residuals[source]) / squares[source], residuals[source]);
        sources[node].push(source);
      }
    },
  };
}

interface Fit {
  readonly factor: Cholesky;
  readonly predictors: Float64Array[];
}

/**
 * The paper's equation 2: least squares on the sorted neighbours alone, in the rows where the
 * variable was not set. Each newcomer is regressed on the earlier ones, and the residual on what is
 * left of it.
 */
export function leastSquares(
  columns: readonly Float64Array[],
  neighbourCount: (node: number) => number,
  observedRows: Problem["observedRows"] = [],
): Residuals {
  const seenBy = (node: number, other: number): Float64Array =>
    observedRows[node] ? standardise(inRows(columns[other], observedRows[node])) : columns[other];
  const residuals = columns.map((_, node) => seenBy(node, node).slice());
  const fits = new Map<number, Fit>(), scratch = new Float64Array(columns[0].length);
  return {
    of: (node) => residuals[node],
    close: (node) => void fits.delete(node),
    absorb(node, neighbour) {
      const residual = residuals[node], newcomer = seenBy(node, neighbour);
      const { factor, predictors } = fits.get(node) ?? fits.set(node, {
        factor: new Cholesky(Math.min(neighbourCount(node), residual.length)),
        predictors: [],
      }).get(node)!;
      if (factor.size === factor.capacity) return;
      const products = predictors.map((values) => dot(values, newcomer));
      const weights = factor.solve(products);
      if (!factor.append(products, dot(newcomer, newcomer), 1e-10)) return;
      const novelty = scratch.subarray(0, residual.length);
      novelty.set(newcomer);
      predictors.forEach((values, k) => subtract(novelty, weights[k], values));
      subtract(residual, dot(residual, novelty) / dot(novelty, novelty), novelty);
      predictors.push(newcomer);
    },
  };
}

import type { Control } from "../../base/control.ts";
import { topologicalOrder } from "../../graph/dag.ts";
import { argMax, range, sum } from "../../numeric/arrays.ts";
import { zeros } from "../../numeric/matrix.ts";
import type { Random } from "../../numeric/random.ts";
import { roundByAssignment, roundBySampling } from "../../permutation/birkhoff/rounding.ts";
import type { Mcp } from "../cholesky_factor/mcp.ts";
import type { RowSolver } from "../cholesky_factor/rows.ts";
import { relax, type SparseRow, triangleOf, vertexCost, vertexOf } from "./relaxation.ts";

/** How to alternate between the order and the factor. */
export interface Alternation {
  readonly mcp: Mcp;
  readonly mu: number;
  readonly stepSize: number;
  readonly gradientSteps: number;
  readonly iterations: number;
  readonly rounding: "sampling" | "assignment";
  readonly draws: number;
  readonly precedence?: readonly (readonly number[])[];
}

/** The best order that an alternation met. */
export interface Outcome {
  readonly order: readonly number[];
  readonly score: number;
  readonly iterations: number;
}

/**
 * From the polytope's centre and `L = I`, takes turns at relaxing and rounding the order, and at
 * fitting the factor, until the order repeats. Rounding can raise the score, so the best is kept.
 */
export async function alternate(
  solver: RowSolver,
  plan: Alternation,
  random: Random,
  control: Control,
): Promise<Outcome | undefined> {
  const S = solver.statistics.samples[0].correlation, size = S.rows, { precedence } = plan;
  let L: SparseRow[] = range(size).map((place) => ({ places: [place], values: [1] }));
  let P = zeros(size), best: Omit<Outcome, "iterations"> | undefined, iterations = 0;
  P.values.fill(1 / size);
  while (
    iterations < plan.iterations &&
    await control.proceed("relaxing the order", iterations, plan.iterations)
  ) {
    const relaxed = relax(L, S, P, plan, control);
    const rounded = plan.rounding === "sampling"
      ? roundBySampling(relaxed, plan.draws, random)
      : [roundByAssignment(relaxed)];
    const orders = precedence ? rounded.map((wish) => topologicalOrder(precedence, wish)) : rounded;
    const order = orders[argMax(orders.map((candidate) => -vertexCost(L, S, candidate)))];
    iterations++;
    if (order.every((node, place) => P.values[place * size + node] === 1)) break;

    const rows = solver.fitAll(order, plan.mcp), score = sum(rows.map((row) => row.score));
    if (!best || score < best.score) best = { order, score };
    L = triangleOf(order, rows);
    P = vertexOf(order);
  }
  return best && { ...best, iterations };
}

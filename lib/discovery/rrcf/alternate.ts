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
  readonly patience: number;
  readonly rounding: "sampling" | "assignment";
  readonly draws: number;
  readonly precedence?: readonly (readonly number[])[];
}

/** The best order that an alternation met. */
export interface Outcome {
  readonly order: readonly number[];
  readonly score: number;
  /** The turn that found it, counting from 1. */
  readonly turn: number;
}

/**
 * From the polytope's centre and `L = I`, takes turns at relaxing and rounding the order, and at
 * fitting the factor. An order that repeats sends it back to the centre. Rounding can raise the
 * score, so the best order is kept.
 */
export async function alternate(
  solver: RowSolver,
  plan: Alternation,
  random: Random,
  control: Control,
): Promise<Outcome | undefined> {
  const S = solver.statistics.samples[0].correlation, size = S.rows, { precedence } = plan;
  const identity: SparseRow[] = range(size).map((place) => ({ places: [place], values: [1] }));
  const centre = zeros(size);
  centre.values.fill(1 / size);
  let L = identity, P = centre, best: Outcome | undefined;
  for (let turn = 1; turn <= Math.min(plan.iterations, (best?.turn ?? 0) + plan.patience); turn++) {
    if (!await control.proceed("relaxing the order", turn - 1, plan.iterations)) break;
    const relaxed = relax(L, S, P, plan, control);
    const rounded = plan.rounding === "sampling"
      ? roundBySampling(relaxed, plan.draws, random)
      : [roundByAssignment(relaxed)];
    const orders = precedence ? rounded.map((wish) => topologicalOrder(precedence, wish)) : rounded;
    const order = orders[argMax(orders.map((candidate) => -vertexCost(L, S, candidate)))];
    if (order.every((node, place) => P.values[place * size + node] === 1)) {
      // Rounding by assignment has no chance in it, and would only come the same way again.
      if (plan.rounding === "assignment") break;
      [L, P] = [identity, centre];
      continue;
    }
    const rows = solver.fitAll(order, plan.mcp), score = sum(rows.map((row) => row.score));
    if (!best || score < best.score) best = { order, score, turn };
    [L, P] = [triangleOf(order, rows), vertexOf(order)];
  }
  return best;
}

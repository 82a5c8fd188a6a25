import type { Control } from "../../base/control.ts";
import { topologicalOrder } from "../../graph/dag.ts";
import { argMax, sum } from "../../numeric/arrays.ts";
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
  readonly samples: number;
  readonly precedence?: readonly (readonly number[])[];
}

/** The best order that an alternation met. */
export interface Outcome {
  readonly order: readonly number[];
  readonly score: number;
  /** The turn that found it, counting from 1. */
  readonly turn: number;
}

/** An order and its factor. */
interface Vertex {
  readonly order: readonly number[];
  readonly L: readonly SparseRow[];
}

/**
 * Takes turns at relaxing and rounding the order, and at fitting the factor. It starts from the
 * polytope's centre, and goes back there when an order repeats. Rounding can raise the score, so the
 * best order is kept.
 */
export async function alternate(
  solver: RowSolver,
  plan: Alternation,
  random: Random,
  control: Control,
): Promise<Outcome | undefined> {
  const S = solver.statistics.samples[0].correlation, { precedence } = plan;
  const allowed = (wish: number[]): number[] =>
    precedence ? topologicalOrder(precedence, wish) : wish;
  const nextOrder = ({ order, L }: Vertex): number[] => {
    const relaxed = relax(L, S, vertexOf(order), plan, control);
    const rounded = plan.rounding === "sampling"
      ? roundBySampling(relaxed, plan.samples, random)
      : [roundByAssignment(relaxed)];
    const orders = rounded.map(allowed);
    return orders[argMax(orders.map((candidate) => -vertexCost(L, S, candidate)))];
  };

  let current: Vertex | undefined, best: Outcome | undefined;
  for (let turn = 1; turn <= Math.min(plan.iterations, (best?.turn ?? 0) + plan.patience); turn++) {
    if (!await control.proceed("relaxing the order", turn - 1, plan.iterations)) break;
    let order = current && nextOrder(current);
    // With standardised data and no edges yet, the centre is stationary and rounds to any order.
    if (!order || order.every((node, place) => node === current!.order[place])) {
      order = allowed(random.permutation(S.rows));
    }
    const rows = solver.fitAll(order, plan.mcp), score = sum(rows.map((row) => row.score));
    if (!best || score < best.score) best = { order, score, turn };
    current = { order, L: triangleOf(order, rows) };
  }
  return best;
}

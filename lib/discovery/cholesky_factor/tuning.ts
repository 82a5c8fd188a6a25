import type { Control } from "../../base/control.ts";
import type { Mcp } from "./mcp.ts";
import type { CholeskyRow, RowSolver } from "./rows.ts";

/** A factor and the penalty that gave it. */
export interface TunedFactor {
  readonly mcp: Mcp;
  readonly rows: readonly CholeskyRow[];
  readonly criterion: number;
}

/** A path ends after this many values in a row that add edges and fail to improve on its best. */
const PATIENCE = 3;

function edgeCount(rows: readonly CholeskyRow[]): number {
  return rows.reduce((count, { parents }) => count + parents.length, 0);
}

/** The factor at one penalty. Its criterion is twice the loss, plus `edgeCost` per edge. */
export function factorAt(
  solver: RowSolver,
  order: readonly number[],
  mcp: Mcp,
  edgeCost: number,
  starts?: readonly CholeskyRow[],
): TunedFactor {
  const rows = solver.fitAll(order, mcp, starts);
  const criterion = rows.reduce((total, { loss }) => total + 2 * loss, edgeCost * edgeCount(rows));
  return { mcp, rows, criterion };
}

/**
 * The penalty with the least criterion on a grid, for one order. `lambdas` run downwards, each fit
 * starting from the last. Undefined if `control` stops it before the first fit.
 */
export async function tunePenalty(
  solver: RowSolver,
  order: readonly number[],
  grid: { gammas: readonly number[]; lambdas: readonly number[]; edgeCost: number },
  control: Control,
): Promise<TunedFactor | undefined> {
  const { gammas, lambdas, edgeCost } = grid;
  let best: TunedFactor | undefined;
  for (const [g, gamma] of gammas.entries()) {
    let last: TunedFactor | undefined, least: TunedFactor | undefined;
    for (let l = 0, misses = 0; l < lambdas.length && misses < PATIENCE; l++) {
      const done = g * lambdas.length + l, total = gammas.length * lambdas.length;
      if (!await control.proceed("tuning the penalty", done, total)) return best;
      const factor = factorAt(solver, order, { lambda: lambdas[l], gamma }, edgeCost, last?.rows);
      const edges = edgeCount(factor.rows);
      if (!best || factor.criterion < best.criterion) best = factor;
      if (!least || factor.criterion < least.criterion) [least, misses] = [factor, 0];
      // Denser fits than this are slow, and only add noise.
      else if (edges > edgeCount(least.rows) + order.length) break;
      else if (edges > edgeCount(last!.rows)) misses++;
      last = factor;
    }
  }
  return best;
}

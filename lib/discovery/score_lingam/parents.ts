import { parentsFromArcs } from "../../graph/dag.ts";
import { positionsOf, range } from "../../numeric/arrays.ts";
import { adaptiveLassoByBic } from "../../numeric/lars.ts";
import { correlation } from "../../numeric/products.ts";
import type { Problem } from "../method.ts";
import { inRows } from "../scores/samples.ts";

/** The candidates that the adaptive lasso keeps, judged in the rows where `node` was not set. */
function select(problem: Problem, node: number, candidates: number[], isDense: boolean): number[] {
  const rows = problem.observedRows[node], rowCount = rows?.length ?? problem.rowCount;
  // The extended BIC allows for the number of variables that each parent was picked from.
  const extraCost = 2 * Math.log(problem.size), count = candidates.length;
  const columns = [...candidates, node].map((k) => inRows(problem.standardised[k], rows));
  const { coefficients } = isDense && !rows
    ? adaptiveLassoByBic(problem.correlation(), node, candidates, rowCount, extraCost)
    : adaptiveLassoByBic(correlation(columns), count, range(count), rowCount, extraCost);
  return candidates.filter((_, k) => coefficients[k] !== 0);
}

/** Each variable's required parents, and those of its earlier neighbours that survive pruning. */
export async function parentsAlong(
  problem: Problem,
  order: readonly number[],
  neighbours: readonly (readonly number[])[] | undefined,
  prunes: boolean,
): Promise<number[][]> {
  const { size, constraints, control } = problem, position = positionsOf(order);
  const parents = parentsFromArcs(size, constraints?.required ?? []);
  for (const [place, node] of order.entries()) {
    if (!await control.proceed("choosing parents", place, size)) break;
    if (problem.observedRows[node]?.length === 0) continue;
    const candidates = [...new Set([...parents[node], ...neighbours?.[node] ?? order])]
      .filter((other) => position[other] < place && !constraints?.forbidden[other * size + node]);
    const kept = prunes ? select(problem, node, candidates, !neighbours) : candidates;
    parents[node] = [...new Set([...parents[node], ...kept])];
  }
  return parents;
}

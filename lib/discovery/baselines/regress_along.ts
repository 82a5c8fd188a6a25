import { adaptiveLassoByBic } from "../../numeric/lars.ts";
import type { Problem } from "../method.ts";

/** Picks each variable's parents among those before it, by the adaptive lasso and BIC. */
export async function regressAlong(
  problem: Problem,
  order: readonly number[],
): Promise<number[][]> {
  const { size, rowCount, control } = problem, parents = order.map((): number[] => []);
  for (let place = 1; place < size; place++) {
    if (!await control.proceed("Choosing parents", place, size)) break;
    const node = order[place], earlier = order.slice(0, place);
    const { coefficients } = adaptiveLassoByBic(problem.correlation(), node, earlier, rowCount);
    parents[node] = earlier.filter((_, at) => coefficients[at] !== 0);
  }
  return parents;
}

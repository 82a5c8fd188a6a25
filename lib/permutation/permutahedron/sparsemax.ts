import { mean } from "../../numeric/arrays.ts";
import {
  checkLosses,
  combineRanks,
  resolveOptions,
  type SparseOrders,
  type SparseOrdersOptions,
} from "./order_distribution.ts";
import { topOrders } from "./top_orders.ts";

/**
 * Top-k sparsemax over orders: the values of the `limit` best orders, projected on the simplex.
 * Items with low scores tend to come first.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * const { orders, probabilities } = sparsemaxOrders([0, 0.5, 9]);
 * deepStrictEqual(orders, [[0, 1, 2], [1, 0, 2]]);
 * deepStrictEqual(probabilities, [0.75, 0.25]);
 * ```
 */
export function sparsemaxOrders(
  scores: ArrayLike<number>,
  options: SparseOrdersOptions = {},
): SparseOrders {
  const { limit, temperature } = resolveOptions(options);
  const best = topOrders(scores, limit);
  const values = best.map(({ value }) => (value - best[0].value) / temperature);
  let support = 0, total = 0;
  while (support < values.length && 1 + support * values[support] > total) {
    total += values[support++];
  }
  const orders = best.slice(0, support).map(({ order }) => order);
  return {
    orders,
    probabilities: values.slice(0, support).map((value) => value - (total - 1) / support),
    gradient(losses: ArrayLike<number>): number[] {
      checkLosses(losses, support);
      const centre = mean(losses);
      return combineRanks(orders, Array.from(losses, (loss) => (loss - centre) / temperature));
    },
  };
}

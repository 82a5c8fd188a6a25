/**
 * Sparse, differentiable distributions over orders, from "DAG Learning on the Permutahedron".
 *
 * @module
 */
export type { SparseOrders, SparseOrdersOptions } from "./order_distribution.ts";
export { sparseMapOrders } from "./sparse_map.ts";
export { sparsemaxOrders } from "./sparsemax.ts";
export { type ScoredOrder, topOrders } from "./top_orders.ts";

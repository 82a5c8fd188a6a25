/**
 * From any causal order to a graph. See `docs/additive-models.md`.
 *
 * @module
 */
export {
  type PrunedGraph,
  type PruneOptions,
  pruneOrder,
  type PruningSettings,
} from "./prune_order.ts";

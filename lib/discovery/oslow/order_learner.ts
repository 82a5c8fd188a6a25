import type { Tile } from "./affine_flow.ts";

/**
 * A law of orders, given `scores[place * size + variable]` and a scale of Gumbel noise. Both steps
 * return their estimate of the expected negative log-likelihood of a row.
 */
export interface OrderLearner {
  /** Sets the law for the steps that follow. */
  aim(scores: Float64Array, noise: number): void;
  /** Adds the loss's gradient in the flow's weights to the networks' own. */
  flowStep(batch: readonly Tile[]): number;
  /** Adds the loss's gradient in the scores to `gradient`. */
  orderStep(batch: readonly Tile[], gradient: Float64Array): number;
}

/** The number of rows in a batch. */
export function rowsIn(batch: readonly Tile[]): number {
  return batch.reduce((total, { count }) => total + count, 0);
}

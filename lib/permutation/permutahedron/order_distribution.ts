import { checkNumber, InputError } from "../../base/errors.ts";

/** A distribution that puts all its mass on a few orders, and can be differentiated. */
export interface SparseOrders {
  /** The orders with positive probability. Each lists the items from first to last. */
  readonly orders: readonly (readonly number[])[];
  /** One per order; they sum to 1. */
  readonly probabilities: readonly number[];
  /** The backward pass: given a loss per order, the gradient of the expected loss in the scores. */
  gradient(losses: ArrayLike<number>): number[];
}

/** Options of {@linkcode sparsemaxOrders} and {@linkcode sparseMapOrders}. */
export interface SparseOrdersOptions {
  /** The most orders (sparsemax) or active-set iterations (SparseMAP). Default: 100. */
  readonly limit?: number;
  /** Divides the scores; the higher, the more orders share the mass. Default: 1. */
  readonly temperature?: number;
}

/** Refuses scores that are not all finite. */
export function checkScores(scores: ArrayLike<number>): void {
  for (let item = 0; item < scores.length; item++) checkNumber("Each score", scores[item]);
}

/** The options, checked and with their defaults. */
export function resolveOptions(
  { limit = 100, temperature = 1 }: SparseOrdersOptions,
): Required<SparseOrdersOptions> {
  return {
    limit: checkNumber("limit", limit, { integer: true, min: 1 }),
    temperature: checkNumber("temperature", temperature, { above: 0 }),
  };
}

/** The sum over orders of weight times centred rank vector. */
export function combineRanks(
  orders: readonly (readonly number[])[],
  weights: ArrayLike<number>,
): number[] {
  const size = orders[0].length, total = new Array<number>(size).fill(0);
  orders.forEach((order, index) => {
    for (let place = 0; place < size; place++) {
      total[order[place]] += weights[index] * (place - (size - 1) / 2);
    }
  });
  return total;
}

/** Refuses a list that does not hold one loss per order. */
export function checkLosses(losses: ArrayLike<number>, count: number): void {
  if (losses.length === count) return;
  throw new InputError(
    `The gradient needs one loss for each of ${count} orders; found ${losses.length}.`,
  );
}

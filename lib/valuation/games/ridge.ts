import { checkNumber } from "../../base/errors.ts";
import type { DataGameOptions } from "./features.ts";

/** Options of the games that fit coefficients. */
export interface RidgeOptions extends DataGameOptions {
  /** The weight of the squared coefficients, intercept included, in the loss. Default 1. */
  readonly penalty?: number;
}

/** The checked penalty. Without one, a small coalition would have no single best fit. */
export function penaltyOf({ penalty = 1 }: RidgeOptions): number {
  return checkNumber("penalty", penalty, { min: 1e-6 });
}

/** The vectors with a 1 appended for the intercept. */
export function withIntercept(vectors: readonly Float64Array[]): Float64Array[] {
  return vectors.map((vector) => Float64Array.of(...vector, 1));
}

import { argSort, positionsOf, sum } from "../../numeric/arrays.ts";
import { logAddExp } from "../../numeric/log_space.ts";
import type { Race } from "./race.ts";

/** The largest set for which the sum over subsets is quicker than the integral. */
export const EXACT_SIZE = 10;

const scaled = new Float64Array(2 ** EXACT_SIZE);
const relative = new Float64Array(EXACT_SIZE);

/**
 * Solves the race over all subsets, by who rings first: F(T) is the sum over s in T of
 * F(T \ s) rate(s) / (1 + rate(T)). Unlike inclusion-exclusion this has no negative terms to cancel.
 * The table holds F(T) over the product of F({s}), which lies between 1 and |T|! whatever the rates.
 */
export function exactRace(logRates: readonly number[]): Race {
  const size = logRates.length, rising = argSort(logRates), bits = positionsOf(rising);
  scaled[0] = 1;
  for (let top = 0; top < size; top++) {
    // Rates are taken relative to the largest in the subset, so none overflows.
    const unit = Math.max(0, logRates[rising[top]]), outside = Math.exp(-unit);
    for (let bit = 0; bit <= top; bit++) relative[bit] = Math.exp(logRates[rising[bit]] - unit);
    for (let subset = 1 << top; subset < 2 << top; subset++) {
      let total = 0, rate = outside;
      for (let left = subset; left > 0; left &= left - 1) {
        const lowest = left & -left, own = relative[31 - Math.clz32(lowest)];
        total += (own + outside) * scaled[subset ^ lowest];
        rate += own;
      }
      scaled[subset] = total / rate;
    }
  }
  const all = (1 << size) - 1, logAlone = logRates.map((logRate) => -logAddExp(0, -logRate));
  return {
    logProbability: Math.min(0, Math.log(scaled[all]) + sum(logAlone)),
    // Reads the shared table, so it holds until the next race only.
    logGain: (i, j) =>
      Math.log(scaled[all & ~(1 << bits[i]) & ~(1 << bits[j])] / scaled[all]) - logAlone[i] -
      (i === j ? 0 : logAlone[j]),
  };
}

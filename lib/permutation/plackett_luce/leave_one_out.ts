import { InputError } from "../../base/errors.ts";
import { logSumExp } from "../../numeric/arrays.ts";
import { logOneMinusExp } from "../../numeric/log_space.ts";
import type { Race } from "./race.ts";
import { EXACT_SIZE, exactRace } from "./race_exact.ts";
import { integratedRace } from "./race_integral.ts";

/** Options of {@linkcode leaveOneOutRatios}. */
export interface RatioOptions {
  /**
   * The log-probability of everything outside the set. Default: that of one minus the set's total,
   * which rounding cannot tell from zero below 1e-16. Give it if a member may be that small too.
   */
  readonly logRest?: number;
}

/** The probability of an unordered sample S and its leave-one-out ratios, as logarithms. */
export interface LeaveOneOutRatios {
  /** ln p(S). */
  readonly logSetProbability: number;
  /** ln R(S, s). Times p(s), the ratio is the chance that s was drawn first, given S. */
  readonly logFirstOrder: readonly number[];
  /** `[s][t]` is the log-ratio of t on the domain without s. The diagonal is 0. */
  readonly logSecondOrder: readonly (readonly number[])[];
}

const WON_RACE: Race = { logProbability: 0, logGain: () => 0 };

// Loose enough for log-probabilities that were summed in single precision.
const TOTAL_TOLERANCE = 1e-3;

/** Checks the log-probabilities of distinct outcomes and returns that of all other outcomes. */
export function logRestOf(logProbabilities: ArrayLike<number>, logRest?: number): number {
  for (let i = 0; i < logProbabilities.length; i++) {
    if (Number.isFinite(logProbabilities[i])) continue;
    throw new InputError(`Log-probability ${i} must be finite; found ${logProbabilities[i]}.`);
  }
  const logTotal = logSumExp(logProbabilities);
  if (logTotal > TOTAL_TOLERANCE) {
    throw new InputError(
      `The probabilities of distinct outcomes must sum to at most 1; found ${Math.exp(logTotal)}.`,
    );
  }
  if (logRest === undefined) return logOneMinusExp(Math.min(0, logTotal));
  if (typeof logRest === "number" && logRest <= TOTAL_TOLERANCE) return logRest;
  throw new InputError(`logRest must be a log-probability; found ${logRest}.`);
}

/**
 * The set probability and all first- and second-order leave-one-out ratios of a sample without
 * replacement, from its members' log-probabilities alone. R(S, s) is the probability of the rest of
 * S on the domain without s, over p(S). Sets of up to 10 are summed exactly; larger ones are
 * integrated to about 12 digits.
 *
 * Source: "Estimating Gradients for Discrete Random Variables by Sampling Without Replacement".
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 *
 * // Two equally likely members were equally likely to come first.
 * const logProbability = Math.log(1e-20);
 * const { logFirstOrder } = leaveOneOutRatios([logProbability, logProbability]);
 * ok(Math.abs(Math.exp(logProbability + logFirstOrder[0]) - 0.5) < 1e-12);
 * ```
 */
export function leaveOneOutRatios(
  logProbabilities: ArrayLike<number>,
  options: RatioOptions = {},
): LeaveOneOutRatios {
  const logRest = logRestOf(logProbabilities, options.logRest), logRates: number[] = [];
  for (let i = 0; i < logProbabilities.length; i++) logRates.push(logProbabilities[i] - logRest);
  const solve = logRates.length <= EXACT_SIZE ? exactRace : integratedRace;
  const race = logRest === -Infinity ? WON_RACE : solve(logRates);
  const logFirstOrder = logRates.map((_, i) => race.logGain(i, i));
  const logSecondOrder = logRates.map(() => logRates.map(() => 0));
  for (let i = 0; i < logRates.length; i++) {
    for (let j = 0; j < i; j++) {
      const logGain = race.logGain(i, j);
      logSecondOrder[i][j] = logGain - logFirstOrder[i];
      logSecondOrder[j][i] = logGain - logFirstOrder[j];
    }
  }
  return { logSetProbability: race.logProbability, logFirstOrder, logSecondOrder };
}

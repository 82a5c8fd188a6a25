import { logSumExp } from "../../numeric/arrays.ts";
import { logAddExp } from "../../numeric/log_space.ts";
import { logWeightsOutside } from "./checks.ts";
import { EXACT_SIZE, exactRace } from "./race_exact.ts";
import { integratedLogProbability } from "./race_integral.ts";

/** Restricts a distribution to part of its domain. */
export interface DomainOptions {
  /** Items that cannot be drawn, for example because they already were. Default: none. */
  readonly excluded?: ArrayLike<number>;
}

/**
 * The log-probability that sampling without replacement begins with `ranking`, which may list all
 * items or only the first few. Weights need not sum to one.
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 *
 * const logWeights = [5, 3, 2].map(Math.log);
 * ok(Math.abs(Math.exp(plackettLuceLogProbability(logWeights, [0, 1])) - 0.5 * 0.6) < 1e-12);
 * ```
 */
export function plackettLuceLogProbability(
  logWeights: ArrayLike<number>,
  ranking: ArrayLike<number>,
  { excluded = [] }: DomainOptions = {},
): number {
  // Going backwards only ever adds mass, so nothing cancels.
  let logLeft = logSumExp(logWeightsOutside(logWeights, ranking, excluded)), total = 0;
  for (let place = ranking.length - 1; place >= 0; place--) {
    const logWeight = logWeights[ranking[place]];
    if (logWeight === -Infinity) return -Infinity;
    logLeft = logAddExp(logLeft, logWeight);
    total += logWeight - logLeft;
  }
  return total;
}

/**
 * The log-probability that the first draws without replacement are the items of `set`, in any
 * order. Sets of up to 10 items are summed exactly; larger ones, of any size, are integrated to
 * about 12 digits.
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 *
 * const logWeights = [0, 0, 0, 0, 0];
 * ok(Math.abs(Math.exp(setLogProbability(logWeights, [1, 3])) - 1 / 10) < 1e-12);
 * ok(Math.abs(Math.exp(setLogProbability(logWeights, [1, 3], { excluded: [0] })) - 1 / 6) < 1e-12);
 * ```
 */
export function setLogProbability(
  logWeights: ArrayLike<number>,
  set: ArrayLike<number>,
  { excluded = [] }: DomainOptions = {},
): number {
  const logRest = logSumExp(logWeightsOutside(logWeights, set, excluded));
  const members = Array.from(set, (item) => logWeights[item]);
  if (members.includes(-Infinity)) return -Infinity;
  if (logRest === -Infinity) return 0;
  const logRates = members.map((logWeight) => logWeight - logRest);
  return logRates.length <= EXACT_SIZE
    ? exactRace(logRates).logProbability
    : integratedLogProbability(logRates);
}

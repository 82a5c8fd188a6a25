import { dot, logSumExp, sum } from "../../numeric/arrays.ts";
import { logExponentialCdf, logNormalise } from "../../numeric/log_space.ts";
import type { Race } from "./race.ts";

// Given that the outside rings at time t = exp(x), the members ring independently, so
//   F(S) = integral of exp(x - t) * product of (1 - exp(-rate * t)) dx.
// This is smooth and log-concave in x: the trapezoid rule on a grid around the peak converges
// geometrically, wherever the rates put that peak.

/** The grid ends where the integrand has fallen by this many nats. */
const NEGLIGIBLE = 36;

interface Grid {
  readonly step: number;
  readonly logTimes: readonly number[];
  readonly logHeights: readonly number[];
}

/** The peak of the integrand, which lies at a time between 1 and the set's size plus 1. */
function peakLogTime(logRates: readonly number[], precision: number): number {
  let low = 0, high = Math.log(logRates.length + 1);
  while (high - low > precision) {
    const middle = (low + high) / 2;
    let slope = 1 - Math.exp(middle);
    for (const logRate of logRates) {
      const exposure = Math.exp(Math.max(-40, Math.min(6, logRate + middle)));
      slope += exposure / Math.expm1(exposure);
    }
    if (slope > 0) low = middle;
    else high = middle;
  }
  return low;
}

function layGrid(logRates: readonly number[]): Grid {
  // The curvature at the peak is at most about 1.4 per member.
  const step = 0.4 / Math.sqrt(logRates.length + 4), peak = peakLogTime(logRates, step);
  const slowest = logRates.toSorted((a, b) => a - b).slice(0, 2);
  const logTimes: number[] = [], logHeights: number[] = [];
  for (const direction of [1, -1]) {
    for (let place = Math.min(0, direction), highest = -Infinity;; place += direction) {
      const logTime = peak + place * step;
      let logHeight = logTime - Math.exp(logTime);
      for (const logRate of logRates) logHeight += logExponentialCdf(logRate + logTime);
      logTimes.push(logTime);
      logHeights.push(logHeight);
      // Leaving out the two slowest members gives the heaviest left tail that the grid must serve.
      if (direction < 0) logHeight -= sum(slowest.map((rate) => logExponentialCdf(rate + logTime)));
      highest = Math.max(highest, logHeight);
      if (!(logHeight > highest - NEGLIGIBLE)) break;
    }
  }
  return { step, logTimes, logHeights };
}

function logArea({ step, logHeights }: Grid): number {
  return Math.min(0, logSumExp(logHeights) + Math.log(step));
}

/** ln F(S) by integration, in memory linear in the set's size. */
export function integratedLogProbability(logRates: readonly number[]): number {
  return logArea(layGrid(logRates));
}

/** Solves the race by integration. Leaving a member out divides the integrand by its factor. */
export function integratedRace(logRates: readonly number[]): Race {
  const grid = layGrid(logRates), shares = logNormalise(grid.logHeights).map(Math.exp);
  const logUnits = logRates.map(logExponentialCdf);
  const inverses = logRates.map((logRate, i) =>
    shares.map((_, at) => Math.exp(logUnits[i] - logExponentialCdf(logRate + grid.logTimes[at])))
  );
  const weighted = inverses.map((inverse) => inverse.map((value, at) => value * shares[at]));
  return {
    logProbability: logArea(grid),
    logGain: (i, j) =>
      i === j
        ? Math.log(sum(weighted[i])) - logUnits[i]
        : Math.log(dot(weighted[i], inverses[j])) - logUnits[i] - logUnits[j],
  };
}

/** Every sample that an estimator can draw from a small domain, with its probability. */
import type { EstimatorName, Sampled } from "../../lib/gradients/mod.ts";
import { argSort, logSumExp, range, sum } from "../../lib/numeric/arrays.ts";
import { logExponentialCdf } from "../../lib/numeric/log_space.ts";
import { setLogProbability } from "../../lib/permutation/plackett_luce/mod.ts";
import { combinations } from "../../testing/enumerate.ts";

/** A sample, which stands for all orders of it that the estimator weighs alike. */
export interface Case extends Sampled {
  readonly items: readonly number[];
  readonly probability: number;
}

type Law = (logs: readonly number[], k: number) => Omit<Case, "logProbabilities">[];

const outside = (logs: readonly number[], items: readonly number[]): number[] =>
  range(logs.length).filter((item) => !items.includes(item));

const logRestOf = (logs: readonly number[], items: readonly number[]): number =>
  logSumExp(outside(logs, items).map((item) => logs[item]));

/** Multisets, with multinomial probabilities. */
const withReplacement: Law = (logs, k) =>
  combinations(range(logs.length + k - 1), k).map((stars) => {
    const items = stars.map((star, place) => star - place);
    const logFactors = items.map((item, place) =>
      logs[item] + Math.log((place + 1) / (place + 1 - items.indexOf(item)))
    );
    return { items, probability: Math.exp(sum(logFactors)) };
  });

const sets: Law = (logs, k) =>
  combinations(range(logs.length), k).map((items) => ({
    items,
    logRest: logRestOf(logs, items),
    probability: Math.exp(setLogProbability(logs, items)),
  }));

const likeliest: Law = (logs, k) => [{
  items: argSort(logs.map((logP) => -logP)).slice(0, k),
  probability: 1,
}];

const andOneMore = (summed: Law): Law => (logs, k) =>
  summed(logs, k - 1).flatMap(({ items, probability }) =>
    outside(logs, items).map((last) => ({
      items: [...items, last],
      logRest: logRestOf(logs, [...items, last]),
      probability: probability * Math.exp(logs[last] - logRestOf(logs, items)),
    }))
  );

/** The trapezoid rule's step, at which it has converged to rounding error. */
const STEP = 0.25;

/** Sets with a grid of thresholds: the best key outside is Gumbel, and each member must beat it. */
const setsAndThresholds: Law = (logs, k) =>
  sets(logs, k).flatMap(({ items, logRest = -Infinity }) => {
    if (logRest === -Infinity) return [{ items, logRest, threshold: logRest, probability: 1 }];
    return range(Math.ceil((36 - logRest) / STEP)).map((point) => {
      const threshold = logRest - 4 + point * STEP, gap = logRest - threshold;
      const logBeaten = sum(items.map((item) => logExponentialCdf(logs[item] - threshold)));
      return {
        items,
        logRest,
        threshold,
        probability: STEP * Math.exp(gap - Math.exp(gap) + logBeaten),
      };
    });
  });

const LAWS: Record<EstimatorName, Law> = {
  "unordered-set": sets,
  "reinforce": withReplacement,
  "vimco": withReplacement,
  "sum-and-sample": andOneMore(sets),
  "deterministic-sum-and-sample": andOneMore(likeliest),
  "importance-weighted": setsAndThresholds,
  "normalised-importance-weighted": setsAndThresholds,
  "risk": sets,
  "beam-risk": likeliest,
};

/** The law of an estimator's `k` samples from the distribution with these log-probabilities. */
export function casesOf(estimator: EstimatorName, logs: readonly number[], k: number): Case[] {
  return LAWS[estimator](logs, k).map((drawn) => ({
    ...drawn,
    estimator,
    logProbabilities: drawn.items.map((item) => logs[item]),
  }));
}

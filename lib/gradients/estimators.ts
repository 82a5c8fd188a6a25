import { indexOfName, InputError } from "../base/errors.ts";
import { dot, sum } from "../numeric/arrays.ts";
import { logExponentialCdf, logNormalise } from "../numeric/log_space.ts";
import { leaveOneOutRatios, logRestOf } from "../permutation/plackett_luce/leave_one_out.ts";

/** An estimator that needs only the values of a function at discrete samples. */
export type EstimatorName =
  | "unordered-set"
  | "reinforce"
  | "vimco"
  | "sum-and-sample"
  | "deterministic-sum-and-sample"
  | "importance-weighted"
  | "normalised-importance-weighted"
  | "risk"
  | "beam-risk";

/** How an estimator's samples must be drawn. */
export type Design = "with-replacement" | "without-replacement" | "beam" | "beam-and-one";

export interface Evidence {
  readonly logProbabilities: readonly number[];
  readonly logRest?: number;
  readonly threshold?: number;
}

export interface Weighing {
  /** The estimate of the expectation is the sum of these times the values. */
  readonly weights: readonly number[];
  /** The factors of each ∇ log p, with a baseline made of the other samples. */
  readonly withBaseline?: (values: readonly number[]) => number[];
}

interface Estimator {
  readonly design: Design;
  weigh(evidence: Evidence): Weighing;
}

function unorderedSet({ logProbabilities, logRest }: Evidence): Weighing {
  const { logFirstOrder, logSecondOrder } = leaveOneOutRatios(logProbabilities, { logRest });
  const weights = logProbabilities.map((logP, s) => Math.exp(logP + logFirstOrder[s]));
  // A baseline's weights sum to 1, so weighing differences spares a cancellation.
  const advantage = (values: readonly number[], s: number): number =>
    sum(
      logProbabilities.map((logP, t) =>
        Math.exp(logP + logSecondOrder[s][t]) * (values[s] - values[t])
      ),
    );
  return { weights, withBaseline: (values) => weights.map((w, s) => w * advantage(values, s)) };
}

function reinforce({ logProbabilities }: Evidence): Weighing {
  return { weights: logProbabilities.map(() => 1 / logProbabilities.length) };
}

function vimco(evidence: Evidence): Weighing {
  const { weights } = reinforce(evidence);
  return {
    weights,
    withBaseline(values) {
      const average = dot(weights, values);
      return values.map((value) => (value - average) / (values.length - 1));
    },
  };
}

/** The last sample stands for all that the others leave. */
function sumAndSample({ logProbabilities, logRest }: Evidence): Weighing {
  const weights = logProbabilities.map(Math.exp);
  weights[weights.length - 1] += Math.exp(logRestOf(logProbabilities, logRest));
  return { weights };
}

/** Each probability over the chance that its key exceeds the threshold. */
function importanceWeights({ logProbabilities, threshold }: Evidence): number[] {
  logRestOf(logProbabilities);
  if (typeof threshold !== "number" || !(threshold < Infinity)) {
    throw new InputError(
      `Importance weights need the threshold of the Gumbel top-k draw; found ${threshold}.`,
    );
  }
  return logProbabilities.map((logP) => Math.exp(logP - logExponentialCdf(logP - threshold)));
}

function importanceWeighted(evidence: Evidence): Weighing {
  const weights = importanceWeights(evidence), p = evidence.logProbabilities.map(Math.exp);
  return {
    weights,
    withBaseline(values) {
      const estimate = dot(weights, values);
      return weights.map((w, s) => w * (values[s] * (1 - p[s] + w) - estimate));
    },
  };
}

function normalisedImportanceWeighted(evidence: Evidence): Weighing {
  const raw = importanceWeights(evidence), p = evidence.logProbabilities.map(Math.exp);
  const total = sum(raw), weights = raw.map((w) => w / total);
  return {
    weights,
    withBaseline(values) {
      const estimate = dot(weights, values);
      return raw.map((w, s) => w / (total - w + p[s]) * (values[s] - estimate));
    },
  };
}

/** Differentiating through the renormalisation is what gives this its baseline. */
function risk({ logProbabilities }: Evidence): Weighing {
  logRestOf(logProbabilities);
  const weights = Array.from(logNormalise(logProbabilities), Math.exp);
  return {
    weights,
    withBaseline(values) {
      const estimate = dot(weights, values);
      return weights.map((w, s) => w * (values[s] - estimate));
    },
  };
}

const ESTIMATORS: Record<EstimatorName, Estimator> = {
  "unordered-set": { design: "without-replacement", weigh: unorderedSet },
  "reinforce": { design: "with-replacement", weigh: reinforce },
  "vimco": { design: "with-replacement", weigh: vimco },
  "sum-and-sample": { design: "without-replacement", weigh: sumAndSample },
  "deterministic-sum-and-sample": { design: "beam-and-one", weigh: sumAndSample },
  "importance-weighted": { design: "without-replacement", weigh: importanceWeighted },
  "normalised-importance-weighted": {
    design: "without-replacement",
    weigh: normalisedImportanceWeighted,
  },
  "risk": { design: "without-replacement", weigh: risk },
  "beam-risk": { design: "beam", weigh: risk },
};

/** The names of all estimators on discrete samples, the default first. */
export const ESTIMATOR_NAMES: readonly EstimatorName[] = Object.keys(ESTIMATORS) as EstimatorName[];

/** The estimator of this name. An unknown name is refused with a suggestion. */
export function estimatorNamed(name: string = ESTIMATOR_NAMES[0]): Estimator {
  return ESTIMATORS[ESTIMATOR_NAMES[indexOfName("estimator", name, ESTIMATOR_NAMES)]];
}

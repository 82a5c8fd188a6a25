/** Three coins that share the logit eta, and the squared distance of their faces from a target. */
import { differentiate, generate, parameter, tensor } from "../../lib/autodiff/mod.ts";
import {
  drawSamples,
  type EstimatorName,
  expectationLoss,
  factorised,
  type Random,
  type RelaxationName,
  sampleWeights,
  sampleWithReplacement,
} from "../../lib/gradients/mod.ts";
import { dot, mean, range, sum, variance } from "../../lib/numeric/arrays.ts";
import { sequences } from "../../testing/enumerate.ts";
import { casesOf } from "./laws.ts";

const TARGET = [0.6, 0.51, 0.48];
const OUTCOMES = sequences([0, 1], TARGET.length);

export interface Variant {
  readonly estimator: EstimatorName;
  readonly baseline: "built-in" | "none" | "sampled";
}

export interface Moments {
  readonly bias: number;
  readonly variance: number;
}

const sigmoid = (eta: number): number => 1 / (1 + Math.exp(-eta));
const costOf = (faces: readonly number[]): number => sum(faces.map((x, i) => (x - TARGET[i]) ** 2));

/** The derivative of the log-probability of these faces. */
const scoreOf = (faces: readonly number[], eta: number): number =>
  sum(faces) - faces.length * sigmoid(eta);

export function exactLoss(eta: number): number {
  return sum(TARGET.map((p) => sigmoid(eta) * (1 - p) ** 2 + sigmoid(-eta) * p ** 2));
}

export function exactGradient(eta: number): number {
  return sigmoid(eta) * sigmoid(-eta) * sum(TARGET.map((p) => 1 - 2 * p));
}

/** The bias and variance of an estimator's gradient, summed over all that it can draw. */
export function exactMoments({ estimator, baseline }: Variant, eta: number, k: number): Moments {
  const logs = OUTCOMES.map((faces) => sum(faces.map((x) => Math.log(sigmoid(x ? eta : -eta)))));
  const costs = OUTCOMES.map(costOf), scores = OUTCOMES.map((faces) => scoreOf(faces, eta));
  // A sampled baseline is the exact loss plus independent noise, whose variance simply adds.
  const loss = exactLoss(eta), options = { baseline: baseline === "sampled" ? loss : baseline };
  const noise = baseline === "sampled"
    ? dot(logs.map(Math.exp), costs.map((cost) => (cost - loss) ** 2))
    : 0;
  let bias = 0, squares = 0;
  for (const drawn of casesOf(estimator, logs, k)) {
    const { score, value } = sampleWeights(drawn, drawn.items.map((item) => costs[item]), options);
    const own = drawn.items.map((item) => scores[item]),
      error = dot(score, own) - exactGradient(eta);
    bias += drawn.probability * error;
    squares += drawn.probability *
      (error ** 2 + noise * sum(value.map((w, i) => (w * own[i]) ** 2)));
  }
  return { bias, variance: Math.max(0, squares - bias ** 2) };
}

/** The same for a relaxation, which has no finite list of samples, from `repeats` estimates. */
export function relaxedMoments(
  estimator: RelaxationName,
  eta: number,
  k: number,
  repeats: number,
  seed: Random,
): Moments {
  const etas = parameter(generate([repeats, 1, 1], () => eta));
  differentiate([etas], () =>
    expectationLoss(
      etas.mul(tensor(TARGET.map(() => [0, 1]))),
      (codes) => codes.slice(2, 1).squeeze(2).sub(tensor(TARGET)).square().sum(1),
      { estimator, k, seed },
    ).mul(repeats));
  return { bias: mean(etas.gradient) - exactGradient(eta), variance: variance(etas.gradient, 1) };
}

/** One estimate of the gradient. */
export function sampledGradient(variant: Variant, eta: number, k: number, seed: Random): number {
  const model = factorised([range(TARGET.length).map(() => [0, eta])]);
  const [draw] = drawSamples(model, { estimator: variant.estimator, k, seed });
  const baseline = variant.baseline === "sampled"
    ? sampleWithReplacement(model, k, { seed })[0].outcomes.map(costOf)
    : variant.baseline;
  const { score } = sampleWeights(draw, draw.outcomes.map(costOf), { baseline });
  return dot(score, draw.outcomes.map((faces) => scoreOf(faces, eta)));
}

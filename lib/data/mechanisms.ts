import { standardise } from "../numeric/arrays.ts";
import type { Random } from "../numeric/random.ts";

/**
 * How a simulated variable depends on its parents.
 *
 * - `linear`: a weighted sum plus noise.
 * - `additive`: a sum of random smooth functions, one per parent, plus noise.
 * - `location-scale`: the same, with a noise scale that depends on the parents too.
 * - `logistic`: two categories, with log-odds linear in the parents.
 * - `mixed`: each variable is at random linear, or one of three categories by multinomial logit.
 */
export type Mechanism = "linear" | "additive" | "location-scale" | "logistic" | "mixed";

interface Equation {
  readonly inputs: readonly Float64Array[];
  readonly weights: readonly number[];
  /** The noise, which the mechanism may overwrite. */
  readonly errors: Float64Array;
  /** For the equation's parameters, which must not change with the number of rows. */
  readonly model: Random;
  readonly draws: Random;
}

/** Numbers, or codes into `labels`. */
interface Outcome {
  readonly values: Float64Array;
  readonly labels?: string[];
}

// Categories carry less information than numbers, so their logits get stronger weights.
const LOGIT_GAIN = 2;
const WAVES = 16;

function addScaled(target: Float64Array, weight: number, source: Float64Array): Float64Array {
  for (let row = 0; row < target.length; row++) target[row] += weight * source[row];
  return target;
}

function weightedSum(
  start: Float64Array,
  weights: readonly number[],
  inputs: readonly Float64Array[],
): Float64Array {
  return inputs.reduce((total, input, index) => addScaled(total, weights[index], input), start);
}

/** A draw from a Gaussian process of unit bandwidth, by random Fourier features, with variance 1. */
function smoothFunction(input: Float64Array, model: Random): Float64Array {
  const x = standardise(input), y = new Float64Array(x.length);
  for (let wave = 0; wave < WAVES; wave++) {
    const height = model.normal(),
      frequency = model.normal(),
      phase = model.uniform(0, 2 * Math.PI);
    for (let row = 0; row < x.length; row++) {
      y[row] += height * Math.cos(frequency * x[row] + phase);
    }
  }
  return standardise(y);
}

function linear({ inputs, weights, errors }: Equation): Outcome {
  return { values: weightedSum(errors, weights, inputs) };
}

function additive({ inputs, weights, errors, model }: Equation): Outcome {
  return {
    values: weightedSum(errors, weights, inputs.map((input) => smoothFunction(input, model))),
  };
}

function locationScale(equation: Equation): Outcome {
  const { inputs, errors, model } = equation;
  for (const input of inputs) {
    smoothFunction(input, model).forEach((value, row) =>
      errors[row] *= Math.exp(0.7 * Math.tanh(value))
    );
  }
  return additive(equation);
}

/** The linear part of a logit, from standardised parents. */
function logits({ inputs, weights, errors }: Equation): Float64Array {
  const strong = weights.map((weight) => LOGIT_GAIN * weight);
  return weightedSum(new Float64Array(errors.length), strong, inputs.map(standardise));
}

function logistic(equation: Equation): Outcome {
  const values = logits(equation).map((logit) => Number(logit + equation.draws.logistic() > 0));
  return { values, labels: ["no", "yes"] };
}

function mixed(equation: Equation): Outcome {
  if (equation.model.uniform() < 0.5) {
    return linear({ ...equation, inputs: equation.inputs.map(standardise) });
  }
  const draw = (logit: number): number =>
    equation.draws.categorical([Math.exp(-logit / 2), 1, Math.exp(logit / 2)]);
  return { values: logits(equation).map(draw), labels: ["low", "middle", "high"] };
}

/** The equation of each mechanism. */
export const MECHANISMS: Record<Mechanism, (equation: Equation) => Outcome> = {
  linear,
  additive,
  "location-scale": locationScale,
  logistic,
  mixed,
};

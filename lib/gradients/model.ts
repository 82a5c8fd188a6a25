import { InputError } from "../base/errors.ts";

/** The beginning of an outcome. */
export interface Prefix {
  /** Which of the model's distributions it belongs to. */
  readonly instance: number;
  /** The choices made so far. */
  readonly tokens: readonly number[];
}

/** A batch of distributions over sequences, each given one choice at a time. */
export interface SequenceModel {
  /** The number of distributions. Default: 1. */
  readonly instances?: number;
  /** The most choices in a sequence. */
  readonly length: number;
  /**
   * The logits of the next choice after each prefix: -Infinity bars a choice, and an empty list ends
   * the sequence. It is called once per position, with the prefixes of all instances in order.
   */
  next(prefixes: readonly Prefix[]): readonly ArrayLike<number>[];
}

/** Outcomes drawn from one distribution. */
export interface Draw {
  /** The sequences, in the order drawn. */
  readonly outcomes: readonly (readonly number[])[];
  /** The log-probability of each. */
  readonly logProbabilities: readonly number[];
  /** Without replacement: the log-probability of all other outcomes, accurate however small. */
  readonly logRest?: number;
  /** From stochastic beam search: the largest Gumbel-perturbed log-probability of another outcome. */
  readonly threshold?: number;
}

/**
 * Independent categorical variables as a sequence model. `logits[instance][variable]` lists one
 * variable's categories; their number may differ between variables.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { beamSearch } from "@permuta/permuta/gradients";
 *
 * const [{ outcomes }] = beamSearch(factorised([[[0, 2], [1, 0, -5]]]), 2);
 * deepStrictEqual(outcomes, [[1, 0], [1, 1]]);
 * ```
 */
export function factorised(logits: readonly (readonly ArrayLike<number>[])[]): SequenceModel {
  logits.forEach((variables, instance) => {
    if (Array.isArray(variables) && variables.every((variable) => variable?.length > 0)) return;
    throw new InputError(
      `Instance ${instance} must be a list of variables, each a list of one or more logits.`,
    );
  });
  return {
    instances: logits.length,
    length: logits.reduce((most, { length }) => Math.max(most, length), 0),
    next: (prefixes) =>
      prefixes.map(({ instance, tokens }) => logits[instance][tokens.length] ?? []),
  };
}

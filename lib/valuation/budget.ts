import type { Control, RunOptions } from "../base/control.ts";
import { type Bounds, checkNumber } from "../base/errors.ts";
import type { Estimates, Valuation } from "./result.ts";

/** When to stop sampling: at the first limit that is met. With none, after 1,000 samples. */
export interface BudgetOptions extends RunOptions {
  /** The most orders (for Banzhaf values, coalitions) to draw. */
  readonly samples?: number;
  /** The most utilities to compute. */
  readonly evaluations?: number;
  /** Stop once no standard error is above this. */
  readonly targetError?: number;
  /** Stop once no standard error is above this share of the largest absolute value. */
  readonly relativeError?: number;
  /** Compute exact values if that takes no more utilities than this. Default 16,384; 0 samples. */
  readonly exactLimit?: number;
}

const DEFAULT_SAMPLES = 1000;
/** Fewer draws can all miss a rare contribution, and so show an error of zero. */
const FEWEST_TRUSTED = 128;
/** Keeps a run with only a target finite: a share of values that are all zero is never met. */
const MOST_UNBUDGETED = 1_000_000;

/** The stopping rules of one sampling run. */
export class Budget {
  readonly samples: number;
  readonly exactLimit: number;
  readonly #targetError: number;
  readonly #relativeError: number;
  #nextCheck = FEWEST_TRUSTED;

  /** One sample costs `cost` utilities, on top of one for the empty coalition. */
  constructor(options: BudgetOptions, cost: number) {
    const limit = (name: keyof BudgetOptions, bounds: Bounds): number | undefined =>
      options[name] === undefined ? undefined : checkNumber(name, options[name], bounds);
    const evaluations = limit("evaluations", { integer: true, min: 1 + 2 * cost }) ?? Infinity;
    this.#targetError = limit("targetError", { above: 0 }) ?? NaN;
    this.#relativeError = limit("relativeError", { above: 0 }) ?? NaN;
    this.exactLimit = Math.min(
      evaluations,
      limit("exactLimit", { integer: true, min: 0, max: 2 ** 22 }) ?? 2 ** 14,
    );
    const isBounded = evaluations < Infinity || options.timeLimit !== undefined;
    const fallback = isBounded ? Infinity : this.#hasTarget ? MOST_UNBUDGETED : DEFAULT_SAMPLES;
    this.samples = Math.min(
      limit("samples", { integer: true, min: 2 }) ?? fallback,
      Math.floor((evaluations - 1) / cost),
    );
  }

  get #hasTarget(): boolean {
    return this.#targetError > 0 || this.#relativeError > 0;
  }

  /** Players and groups are judged apart, each against the largest value of its kind. */
  #isMet({ means, errors }: Estimates, players: number): boolean {
    return [[0, players], [players, means.length]].every(([from, to]) => {
      const largest = means.subarray(from, to).reduce((a, b) => Math.max(a, Math.abs(b)), 0);
      return errors.subarray(from, to).every((error) =>
        error <= this.#targetError || error <= this.#relativeError * largest
      );
    });
  }

  /** Why to stop after `done` samples, if at all. */
  verdict(
    done: number,
    players: number,
    estimate: () => Estimates,
  ): Valuation["stopped"] | undefined {
    if (this.#hasTarget && done >= this.#nextCheck) {
      // Rare looks give a lucky low error few chances to end the run.
      this.#nextCheck = 32 * Math.ceil(done * 1.1 / 32);
      if (this.#isMet(estimate(), players)) return "target-error";
    }
    return done >= this.samples ? "budget" : undefined;
  }

  /** Reports progress, and says whether the caller's signal and time limit allow more. */
  proceed(control: Control, done: number): Promise<boolean> {
    const isKnown = this.samples < Infinity && !this.#hasTarget;
    return control.proceed("Sampling", done, isKnown ? this.samples : undefined);
  }

  /** What the caller should know about how the run ended. */
  warnings(stopped: Valuation["stopped"], done: number): string[] {
    if (done === 0) return ["The run was stopped before its first sample; the values are all 0."];
    return this.#hasTarget && stopped !== "target-error"
      ? [`The run ended after ${done} samples, before the errors had fallen to the target.`]
      : [];
  }
}

import { Control } from "../base/control.ts";
import { range } from "../numeric/arrays.ts";
import { Random } from "../numeric/random.ts";
import type { Groups } from "../permutation/linear_extensions/roster.ts";
import { Budget, type BudgetOptions } from "./budget.ts";
import { Evaluator } from "./evaluator.ts";
import { type Game, rosterOf } from "./game.ts";
import { Moments } from "./moments.ts";
import {
  type Estimates,
  exactValuation,
  namedValues,
  slotsFor,
  totalGroups,
  type Valuation,
} from "./result.ts";

/** Options of {@linkcode banzhaf}. */
export interface BanzhafOptions extends BudgetOptions {
  /** Sets of players whose values to total. */
  readonly groups?: Groups;
  /** Default 0. */
  readonly seed?: number;
}

/**
 * The Banzhaf value: what a player adds to a coalition that each other player joins with chance
 * 1/2. Unlike Shapley values, these need not add up to the utility of everyone.
 *
 * Every sampled coalition informs every player, as in "Data Banzhaf: A Robust Data Valuation
 * Framework for Machine Learning": the value is twice the covariance of the utility with a sign
 * that says whether the player is in.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 *
 * const { values } = await banzhaf({ players: 3, utility: ({ length }) => length >= 2 ? 1 : 0 });
 * strictEqual(values[0].value, 0.5);
 * ```
 */
export async function banzhaf(game: Game, options: BanzhafOptions = {}): Promise<Valuation> {
  const roster = rosterOf(game, options.groups), everyone = range(roster.names.length);
  const evaluator = new Evaluator(game, roster.names), control = new Control(options);
  const budget = new Budget(options, 1), random = new Random(options.seed);
  // Shuffled, so that an exact run that is cut short has drawn a fair sample.
  const masks = 2 ** everyone.length <= budget.exactLimit
    ? random.permutation(2 ** everyone.length)
    : undefined;
  const terms = slotsFor(roster), moments = new Moments(terms.length);
  const estimate = (): Estimates => ({ means: moments.means, errors: moments.errors() });
  const worths = new Float64Array(masks?.length ?? 0), level = new Moments(1);
  let samples = 0, stopped: Valuation["stopped"] | undefined;
  // Centring on earlier draws alone cuts the variance and adds no bias.
  let centre = await evaluator.of(everyone.filter(() => random.sign() > 0));
  while (!stopped && await budget.proceed(control, samples)) {
    const isIn = everyone.map((player) => masks ? masks[samples] >> player & 1 : random.integer(2));
    const worth = await evaluator.of(everyone.filter((player) => isIn[player]));
    for (const player of everyone) terms[player] = (4 * isIn[player] - 2) * (worth - centre);
    moments.addAll(totalGroups(roster, terms));
    level.add(0, worth);
    centre = level.means[0];
    if (masks) worths[masks[samples]] = worth;
    if (++samples === masks?.length) {
      const values = exactBanzhaf(worths, everyone.length, slotsFor(roster));
      return exactValuation(roster, values, evaluator.evaluations, game.warnings);
    }
    if (!masks) stopped = budget.verdict(samples, everyone.length, estimate);
  }
  stopped ??= control.reason!;
  return {
    ...namedValues(roster, estimate()),
    estimator: "independent",
    samples,
    evaluations: evaluator.evaluations,
    stopped,
    warnings: [...game.warnings ?? [], ...budget.warnings(stopped, samples)],
  };
}

/** Fills `values` from the utility of every coalition, indexed by bit mask. */
function exactBanzhaf(worths: Float64Array, players: number, values: Float64Array): Float64Array {
  for (let player = 0, bit = 1; player < players; player++, bit *= 2) {
    for (let mask = bit; mask < worths.length; mask = (mask + 1) | bit) {
      values[player] += (worths[mask] - worths[mask ^ bit]) / (worths.length / 2);
    }
  }
  return values;
}

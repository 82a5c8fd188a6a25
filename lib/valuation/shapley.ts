import { Control } from "../base/control.ts";
import {
  downSetLattice,
  type Lattice,
  membersOf,
} from "../permutation/linear_extensions/down_sets.ts";
import { orderLaw, type Priorities } from "../permutation/linear_extensions/order_law.ts";
import { samplerOf, type SamplerOptions } from "../permutation/linear_extensions/sampler.ts";
import { Budget, type BudgetOptions } from "./budget.ts";
import { Evaluator } from "./evaluator.ts";
import { type Game, rosterOf } from "./game.ts";
import { exactValuation, slotsFor, type Valuation } from "./result.ts";
import { type Run, sampleValues } from "./sampled.ts";

/** Options of {@linkcode shapley}. */
export interface ShapleyOptions extends Priorities, SamplerOptions, BudgetOptions {}

/** Sends probability down the lattice; each step credits its player. Undefined if stopped. */
async function exactValues(
  { roster, evaluator, control }: Run,
  lattice: Lattice,
): Promise<Float64Array | undefined> {
  const worth = new Float64Array(lattice.length), reach = new Float64Array(lattice.length);
  for (let set = lattice.length - 1; set >= 0; set--) {
    if (!await control.proceed("Coalitions", lattice.length - 1 - set, lattice.length)) {
      return undefined;
    }
    worth[set] = await evaluator.of(membersOf(lattice, set));
  }
  const values = slotsFor(roster);
  reach[0] = 1;
  lattice.forEach((removals, set) => {
    for (const { kind: player, rest, probability } of removals) {
      reach[rest] += reach[set] * probability;
      values[player] += reach[set] * probability * (worth[set] - worth[rest]);
    }
  });
  return values;
}

/**
 * The priority-aware Shapley value: what each player adds, on average, when players arrive in a
 * random order that obeys the precedence and puts heavier players later. With neither it is the
 * Shapley value; with precedence alone, the precedence Shapley value; with layers and weights, the
 * weighted value of Kalai and Samet.
 *
 * The values are exact if the precedence has few down-sets, and sampled otherwise. They add up to
 * the utility of everyone less that of nobody.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * const game = {
 *   players: ["author", "copier"],
 *   utility: (coalition: readonly number[]) => coalition.length > 0 ? 1 : 0,
 * };
 * const plain = await shapley(game);
 * deepStrictEqual(plain.values.map(({ value }) => value), [0.5, 0.5]);
 *
 * const fair = await shapley(game, { precedence: [{ from: "author", to: "copier" }] });
 * deepStrictEqual(fair.values.map(({ value }) => value), [1, 0]);
 * ```
 */
export async function shapley(game: Game, options: ShapleyOptions = {}): Promise<Valuation> {
  const roster = rosterOf(game, options.groups), size = roster.names.length;
  const law = orderLaw(roster, options), budget = new Budget(options, size);
  const control = new Control(options), sampler = samplerOf(law, options);
  if (size === 0) return exactValuation(roster, slotsFor(roster), 0, game.warnings);
  const lattice = downSetLattice(law, budget.exactLimit);
  const evaluator = new Evaluator(game, roster.names, { grows: !lattice });
  const run = { roster, evaluator, control, budget, warnings: game.warnings ?? [] };
  if (!lattice) return await sampleValues(run, sampler, options.seed);

  // Half a lattice says nothing, so a run that may be cut short first samples some orders to fall
  // back on. Their utilities are cached, so none is wasted.
  const firstLook = new Budget({ samples: Math.max(2, Math.ceil(lattice.length / size)) }, size);
  const fallback = options.signal || options.timeLimit !== undefined
    ? await sampleValues({ ...run, budget: firstLook }, sampler, options.seed)
    : undefined;
  const values = await exactValues(run, lattice), { evaluations } = evaluator;
  return values
    ? exactValuation(roster, values, evaluations, game.warnings)
    : { ...fallback!, evaluations, stopped: control.reason! };
}

import { range } from "../numeric/arrays.ts";
import { resolveWeights } from "../permutation/linear_extensions/order_law.ts";
import type { Selection } from "../permutation/linear_extensions/roster.ts";
import { cachedGame, type Game, rosterOf } from "./game.ts";
import type { Valuation } from "./result.ts";
import { shapley, type ShapleyOptions } from "./shapley.ts";

/** Options of {@linkcode prioritySweep}. Budgets and the time limit hold for each point. */
export interface SweepOptions extends ShapleyOptions {
  /** The weights to try. Default 2^-8, 2^-7, ..., 2^8. */
  readonly over?: readonly number[];
}

/** One point of a priority sweep. */
export interface SweepPoint {
  /** The weight given to the swept players. */
  readonly weight: number;
  /** Their total value. */
  readonly value: number;
  /** Its standard error. */
  readonly standardError: number | null;
  /** Everyone's values at this weight. */
  readonly valuation: Valuation;
}

/**
 * How the value of a player or group depends on its weight. A flat curve means that the value does
 * not hang on the choice of weights. The points share their utilities and their seed.
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 *
 * // The last to arrive completes the pair, and a heavy player tends to be last.
 * const game = { players: 2, utility: (pair: readonly number[]) => pair.length === 2 ? 1 : 0 };
 * const [point] = await prioritySweep(game, 0, { over: [3] });
 * ok(Math.abs(point.value - 3 / 4) < 1e-12);
 * ```
 */
export async function prioritySweep(
  game: Game,
  swept: Selection,
  options: SweepOptions = {},
): Promise<SweepPoint[]> {
  const { over = range(17).map((step) => 2 ** (step - 8)) } = options;
  const roster = rosterOf(game, options.groups), members = roster.select(swept);
  const weights = Array.from(resolveWeights(roster, options.weights));
  // The total needs its own error, so it rides along as one more group.
  let total = "swept";
  while (roster.groups.has(total) || roster.names.includes(total)) total += "'";
  const groups = { ...options.groups, [total]: members };
  const shared = cachedGame(game), points: SweepPoint[] = [];
  for (const weight of over) {
    for (const player of members) weights[player] = weight;
    const result = await shapley(shared, { ...options, groups, weights });
    const { value, standardError } = result.groups.at(-1)!;
    const valuation = { ...result, groups: result.groups.slice(0, -1) };
    points.push({ weight, value, standardError, valuation });
    if (result.stopped === "signal") break;
  }
  return points;
}

import { Control, type RunOptions } from "../base/control.ts";
import { range } from "../numeric/arrays.ts";
import type { Groups } from "../permutation/linear_extensions/roster.ts";
import { Evaluator } from "./evaluator.ts";
import { type Game, rosterOf } from "./game.ts";
import { exactValuation, namedValues, slotsFor, totalGroups, type Valuation } from "./result.ts";

/** Options of {@linkcode leaveOneOut}. */
export interface LeaveOneOutOptions extends RunOptions {
  /** Sets of players whose values to total. */
  readonly groups?: Groups;
}

/**
 * What the utility loses when each player alone is taken away. A player with a duplicate gets
 * nothing. If the run is stopped, players not yet reached have value 0 and error `null`.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 *
 * const { values } = await leaveOneOut({ players: 3, utility: ({ length }) => length ** 2 });
 * strictEqual(values[0].value, 9 - 4);
 * ```
 */
export async function leaveOneOut(
  game: Game,
  options: LeaveOneOutOptions = {},
): Promise<Valuation> {
  const roster = rosterOf(game, options.groups), everyone = range(roster.names.length);
  const evaluator = new Evaluator(game, roster.names), control = new Control(options);
  const whole = await evaluator.of(everyone), values = slotsFor(roster);
  const errors = slotsFor(roster).fill(NaN);
  for (const player of everyone) {
    if (!await control.proceed("Leaving out", player, everyone.length)) break;
    values[player] = whole - await evaluator.of(everyone.toSpliced(player, 1));
    errors[player] = 0;
  }
  const result = exactValuation(roster, values, evaluator.evaluations, game.warnings);
  return control.reason === undefined ? result : {
    ...result,
    ...namedValues(roster, { means: values, errors: totalGroups(roster, errors) }),
    stopped: control.reason,
    warnings: [...result.warnings, "The run was stopped; players that it did not reach show 0."],
  };
}

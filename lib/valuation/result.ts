import type { StopReason } from "../base/control.ts";
import type { Roster } from "../permutation/linear_extensions/roster.ts";

/** The value of one player, or the total of one group. */
export interface PlayerValue {
  /** The name of the player or group. */
  readonly player: string;
  /** In the units of the utility. */
  readonly value: number;
  /** The sampling error: 0 if exact, `null` if the run was stopped too early to tell. */
  readonly standardError: number | null;
}

/** The values of a game's players. */
export interface Valuation {
  /** One per player, in the game's order. */
  readonly values: readonly PlayerValue[];
  /** The total of each group in the options. */
  readonly groups: readonly PlayerValue[];
  /** Whether the values are exact, or means of independent draws or of Markov chains. */
  readonly estimator: "exact" | "independent" | "chain";
  /** How many orders (for Banzhaf values, coalitions) were averaged; 0 if exact. */
  readonly samples: number;
  /** How many utilities were computed. */
  readonly evaluations: number;
  /** Why the run ended. */
  readonly stopped: "complete" | "target-error" | "budget" | StopReason;
  /** What to know before trusting the values. */
  readonly warnings: readonly string[];
}

/** Numbers for the players, followed by numbers for the groups. */
export interface Estimates {
  readonly means: Float64Array;
  /** NaN where unknown. */
  readonly errors: Float64Array;
}

/** Room for a number per player and per group. */
export function slotsFor({ names, groups }: Roster): Float64Array {
  return new Float64Array(names.length + groups.size);
}

/** Fills the groups' slots with the totals of their players' slots. */
export function totalGroups({ names, groups }: Roster, slots: Float64Array): Float64Array {
  let at = names.length;
  for (const members of groups.values()) {
    let total = 0;
    for (const player of members) total += slots[player];
    slots[at++] = total;
  }
  return slots;
}

/** Puts names to the estimates. */
export function namedValues(
  { names, groups }: Roster,
  { means, errors }: Estimates,
): Pick<Valuation, "values" | "groups"> {
  const all = [...names, ...groups.keys()].map((player, slot) => ({
    player,
    value: means[slot],
    standardError: Number.isNaN(errors[slot]) ? null : errors[slot],
  }));
  return { values: all.slice(0, names.length), groups: all.slice(names.length) };
}

/** The valuation of exact values, given in the players' slots. */
export function exactValuation(
  roster: Roster,
  slots: Float64Array,
  evaluations: number,
  warnings: readonly string[] = [],
): Valuation {
  return {
    ...namedValues(roster, { means: totalGroups(roster, slots), errors: slotsFor(roster) }),
    estimator: "exact",
    samples: 0,
    evaluations,
    stopped: "complete",
    warnings: [...warnings],
  };
}

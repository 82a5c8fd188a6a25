import { checkNumber, InputError } from "../../base/errors.ts";
import {
  type Players,
  Roster,
  type Selection,
} from "../../permutation/linear_extensions/roster.ts";
import type { AddPlayers, Game } from "../game.ts";

/** A prize that a coalition wins by holding a whole team. */
export interface Prize {
  /** The players who are all needed. */
  readonly team: Selection;
  /** What the prize is worth. */
  readonly worth: number;
}

/**
 * The game in which a coalition is worth the prizes of the teams inside it. Its values are known on
 * layers, which makes it a yardstick for samplers: a prize is split, in proportion to weight, among
 * the team's members in the last layer that it touches.
 */
export function unanimityGame(players: Players, prizes: readonly Prize[]): Game {
  const roster = new Roster(players), teamsOf = roster.names.map((): number[] => []);
  const worths = prizes.map(({ worth }) => checkNumber("A prize's worth", worth));
  const sizes = Int32Array.from(prizes, ({ team }, index) => {
    const members = roster.select(team);
    if (members.length === 0) throw new InputError(`The team of prize ${index} is empty.`);
    for (const player of members) teamsOf[player].push(index);
    return members.length;
  });
  const grow = (): AddPlayers => {
    const missing = sizes.slice();
    let total = 0;
    return (arrivals) => {
      for (const player of arrivals) {
        for (const team of teamsOf[player]) if (--missing[team] === 0) total += worths[team];
      }
      return total;
    };
  };
  return { players, grow, utility: (coalition) => grow()(coalition) };
}

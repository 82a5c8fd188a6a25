import { checkNumber, InputError, quote, suggest } from "../../base/errors.ts";
import { range } from "../../numeric/arrays.ts";

/** How many players there are, or their names. Unnamed players are called "0", "1", ... */
export type Players = number | readonly string[];

/** A player's index, the name of a player or of a group, or a list of these. */
export type Selection = number | string | readonly (number | string)[];

/** Named sets of players. They may overlap, and need not cover everyone. */
export type Groups = Readonly<Record<string, readonly (number | string)[]>>;

/** The players and their groups, by name. */
export class Roster {
  readonly names: readonly string[];
  readonly groups = new Map<string, readonly number[]>();
  readonly #indices = new Map<string, number>();

  constructor(players: Players, groups: Groups = {}) {
    this.names = Array.isArray(players) ? players.map(String) : range(
      checkNumber("The number of players", players, { integer: true, min: 0, max: 2 ** 24 }),
    ).map(String);
    this.names.forEach((name, index) => {
      if (this.#indices.has(name)) throw new InputError(`Two players are named ${quote(name)}.`);
      this.#indices.set(name, index);
    });
    // Resolved before any is registered, so that a group cannot name another.
    const resolved = Object.entries(groups).map(([name, members]) => {
      if (this.#indices.has(name)) {
        throw new InputError(`${quote(name)} names both a player and a group. Rename the group.`);
      }
      return [name, this.select(members)] as const;
    });
    for (const [name, members] of resolved) this.groups.set(name, members);
  }

  /** The indices of the selected players, each once. */
  select(selection: Selection): readonly number[] {
    if (Array.isArray(selection)) return [...new Set(selection.flatMap((one) => this.select(one)))];
    if (typeof selection !== "string") {
      const bounds = { integer: true, min: 0, max: this.names.length - 1 };
      return [checkNumber("A player's index", selection, bounds)];
    }
    const index = this.#indices.get(selection);
    const members = index === undefined ? this.groups.get(selection) : [index];
    if (members) return members;
    const kind = this.groups.size > 0 ? "player or group" : "player";
    const hint = suggest(selection, [...this.groups.keys(), ...this.names]);
    throw new InputError(`Unknown ${kind} ${quote(selection)}. ${hint}`);
  }
}

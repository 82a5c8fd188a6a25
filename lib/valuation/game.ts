import { InputError, listNames } from "../base/errors.ts";
import { type Groups, type Players, Roster } from "../permutation/linear_extensions/roster.ts";

/** What a coalition is worth. It gets the indices of the players in rising order. */
export type Utility = (coalition: readonly number[]) => number | Promise<number>;

/** Adds players to a growing coalition, and returns the utility of the whole. */
export type AddPlayers = (arrivals: readonly number[]) => number | Promise<number>;

/** Players, and what each coalition of them is worth. */
export interface Game {
  /** How many players there are, or their names. */
  readonly players: Players;
  /** The worth of any coalition, the empty one included. */
  readonly utility: Utility;
  /** Starts an empty coalition, for games where adding a player is cheaper than `utility`. */
  readonly grow?: () => AddPlayers;
  /** What was noticed while the game was made. Valuations repeat these. */
  readonly warnings?: readonly string[];
}

/** A utility threw (see `cause`) or returned something other than a finite number. */
export class UtilityError extends Error {
  /** Always `"UtilityError"`. */
  override name = "UtilityError";
  /** The names of the players that the utility was asked about. */
  readonly coalition: readonly string[];

  /** `problem` says what the utility did, as in "returned NaN". */
  constructor(coalition: readonly string[], problem: string, options?: ErrorOptions) {
    const members = coalition.length > 0 ? `coalition ${listNames(coalition)}` : "empty coalition";
    super(`For the ${members}, the utility ${problem}.`, options);
    this.coalition = coalition;
  }
}

/** The game's players with these groups, after checking that it is a game. */
export function rosterOf(game: Game, groups?: Groups): Roster {
  if (typeof game?.utility !== "function") {
    throw new InputError("A game needs `players` and a `utility` function.");
  }
  return new Roster(game.players, groups);
}

/** The players in rising order, as a utility expects them. */
export function asCoalition(players: ArrayLike<number>): number[] {
  return Array.from(Int32Array.from(players).sort());
}

/** About 64 MB of keys and entries. */
const CACHE_BYTES = 2 ** 26, ENTRY_BYTES = 64;

/**
 * The same game, remembering each utility (up to about 64 MB) across valuations. A single
 * valuation needs no help: it does this by itself.
 */
export function cachedGame(game: Game): Game {
  const words = new Uint16Array(Math.ceil(rosterOf(game).names.length / 16));
  const capacity = CACHE_BYTES / (ENTRY_BYTES + words.byteLength);
  const known = new Map<string, number>();
  return {
    players: game.players,
    grow: game.grow?.bind(game),
    warnings: game.warnings,
    utility(coalition) {
      words.fill(0);
      for (const player of coalition) words[player >> 4] |= 1 << (player & 15);
      const key = String.fromCharCode(...words), worth = known.get(key);
      if (worth !== undefined) return worth;
      const remember = (fresh: number): number => {
        if (known.size < capacity && Number.isFinite(fresh)) known.set(key, fresh);
        return fresh;
      };
      const result = game.utility(coalition);
      return typeof result === "number" ? remember(result) : Promise.resolve(result).then(remember);
    },
  };
}

/**
 * The game whose players are whole groups, such as the providers of rows. Groups must not overlap;
 * a player in none never takes part.
 */
export function groupGame(game: Game, groups: Groups): Game {
  const roster = rosterOf(game);
  const members = Object.values(groups).map((group) => roster.select(group));
  const taken = new Set<number>();
  for (const player of members.flat()) {
    if (taken.has(player)) {
      throw new InputError(`Player ${listNames([roster.names[player]])} is in two groups.`);
    }
    taken.add(player);
  }
  const empty = Object.keys(groups).filter((_, group) => members[group].length === 0);
  if (empty.length > 0) throw new InputError(`No player is in the group ${listNames(empty)}.`);
  const expand = (chosen: readonly number[]): number[] => chosen.flatMap((group) => members[group]);
  const grow = (): AddPlayers => {
    const add = game.grow!();
    return (arrivals) => add(expand(arrivals));
  };
  return {
    players: Object.keys(groups),
    grow: game.grow && grow,
    warnings: game.warnings,
    utility: (coalition) => game.utility(asCoalition(expand(coalition))),
  };
}

import type { Control } from "../base/control.ts";
import { quote } from "../base/errors.ts";
import { asCoalition, cachedGame, type Game, type Utility, UtilityError } from "./game.ts";

/** Reading the clock costs more than the cheapest `grow` step, so it is read once in this many. */
const STEPS_PER_CLOCK_CHECK = 32;

/** Asks a game for utilities: counts the calls, checks the answers and names a failing coalition. */
export class Evaluator {
  /** How often the game itself was asked. */
  evaluations = 0;
  readonly #grow: Game["grow"];
  readonly #names: readonly string[];
  readonly #utility: Utility;

  /** With `grows`, orders are walked by the game's `grow`, which bypasses the cache. */
  constructor(game: Game, names: readonly string[], { grows = false }: { grows?: boolean } = {}) {
    this.#grow = grows ? game.grow?.bind(game) : undefined;
    this.#names = names;
    this.#utility = cachedGame({
      players: names.length,
      utility: (coalition) => {
        this.evaluations++;
        return game.utility(coalition);
      },
    }).utility;
  }

  #failure(players: ArrayLike<number>, problem: string, options?: ErrorOptions): UtilityError {
    const coalition = asCoalition(players).map((player) => this.#names[player]);
    return new UtilityError(coalition, problem, options);
  }

  #threw(players: ArrayLike<number>, cause: unknown): UtilityError {
    const message = cause instanceof Error ? cause.message : String(cause);
    return this.#failure(players, `threw ${quote(message)}`, { cause });
  }

  #returned(players: ArrayLike<number>, worth: unknown): UtilityError {
    const found = typeof worth === "string" ? quote(worth) : String(worth);
    return this.#failure(players, `returned ${found}, which is not a finite number`);
  }

  /** The utility of these players, in any order. */
  async of(players: ArrayLike<number>): Promise<number> {
    let worth: number;
    try {
      worth = await this.#utility(asCoalition(players));
    } catch (cause) {
      throw this.#threw(players, cause);
    }
    if (!Number.isFinite(worth)) throw this.#returned(players, worth);
    return worth;
  }

  /**
   * Writes what each player adds on arrival into `gains`. Returns false if `proceed` said to stop
   * on the way.
   */
  async walk(
    order: Int32Array,
    gains: Float64Array,
    control: Control,
    proceed: () => Promise<boolean>,
  ): Promise<boolean> {
    let before = await this.of([]);
    const add = this.#grow?.();
    for (let place = 0; place < order.length; place++) {
      const looksUp = !add || place % STEPS_PER_CLOCK_CHECK === 0;
      if (looksUp && control.due && !await proceed()) return false;
      let worth: number | Promise<number>;
      if (add) {
        this.evaluations++;
        try {
          worth = add([order[place]]);
          if (typeof worth !== "number") worth = await worth;
        } catch (cause) {
          throw this.#threw(order.subarray(0, place + 1), cause);
        }
        if (!Number.isFinite(worth)) throw this.#returned(order.subarray(0, place + 1), worth);
      } else worth = await this.of(order.subarray(0, place + 1));
      gains[order[place]] = worth - before;
      before = worth;
    }
    return true;
  }
}

import { range, sum } from "../../lib/numeric/arrays.ts";
import { type Game, type Priorities, unanimityGame } from "../../lib/valuation/mod.ts";
import type { Random } from "../../mod.ts";

/** A game on layers whose values are known. */
export interface LayeredGame {
  readonly game: Game;
  readonly priorities: Priorities;
  readonly truth: readonly number[];
}

/**
 * Four prizes per player, each for 2 to 6 players within a span of two layers. A prize is split by
 * weight among its team's members in the last layer that the team touches.
 */
export function layeredGame(size: number, width: number, random: Random): LayeredGame {
  const weights = range(size).map(() => random.uniform(1, 10)), truth = weights.map(() => 0);
  const layerOf = (player: number): number => Math.floor(player / width);
  const span = Math.min(size, 2 * width);
  const prizes = range(4 * size).map(() => {
    const first = random.integer(size - span + 1), worth = random.uniform(0.5, 1.5);
    const team = random.permutation(span).slice(0, 2 + random.integer(5)).map((i) => first + i);
    const last = team.filter((player) => layerOf(player) === layerOf(Math.max(...team)));
    const total = sum(last.map((player) => weights[player]));
    for (const player of last) truth[player] += worth * weights[player] / total;
    return { team, worth };
  });
  const layers = [...Map.groupBy(range(size), layerOf).values()];
  const precedence = layers.slice(1).map((to, index) => ({ from: layers[index], to }));
  return { game: unanimityGame(size, prizes), priorities: { precedence, weights }, truth };
}

import { InputError } from "../../base/errors.ts";
import { range } from "../../numeric/arrays.ts";
import type { Random } from "../../numeric/random.ts";
import { lazySwaps, redrawBetweenClosers, shuffleTwins, slide } from "./moves.ts";
import { type OrderLaw, twinsOf } from "./order_law.ts";
import { SwapState } from "./swap_state.ts";

/** Beyond this the running sums of weights lose their small terms. */
const WIDEST_WEIGHT_RATIO = 1e9;
const MOST_SLIDES = 512;

/** A source of orders. */
export interface OrderStream {
  /** Moves the Markov chains in it, if there are any. */
  advance(steps: number): void;
  /** The next order, valid until the next call. */
  draw(): ArrayLike<number>;
}

/** Opens streams of one law. Odd and even `index` start their chains at opposite extremes. */
export interface OrderSource {
  /** Whether the draws are exact and independent, so that `advance` does nothing. */
  readonly independent: boolean;
  open(random: Random, index: number): OrderStream;
}

/** An order built greedily from its front or its back. The two err in opposite directions. */
function greedyOrder(law: OrderLaw, fromBack: boolean, random: Random): number[] {
  const { cells, weights } = law, links = fromBack ? law.children : law.parents;
  const time = new Float64Array(weights.length), done = new Float64Array(cells.length);
  const sweep = fromBack ? range(cells.length).reverse() : range(cells.length);
  for (const cell of sweep) {
    const start = links[cell].reduce((latest, other) => Math.max(latest, done[other]), 0);
    for (const player of cells[cell]) {
      time[player] = start + random.exponential() / (fromBack ? weights[player] : 1);
      done[cell] = Math.max(done[cell], time[player]);
    }
  }
  const order = sweep.flatMap((cell) => cells[cell]).sort((a, b) => time[a] - time[b]);
  return fromBack ? order.reverse() : order;
}

/** A Markov chain whose step is one lazy swap, or else one round of all the moves. */
export function chainSource(law: OrderLaw, swapsOnly: boolean): OrderSource {
  const { weights, cells } = law, size = weights.length;
  const spread = weights.reduce((a, b) => Math.max(a, b), 0) /
    weights.reduce((a, b) => Math.min(a, b), Infinity);
  if (spread > WIDEST_WEIGHT_RATIO) {
    throw new InputError(
      `The largest weight is ${spread.toExponential(1)} times the smallest, but the chain that ` +
        `this precedence needs allows 1e+9. State so strong a priority as precedence.`,
    );
  }
  const twins = twinsOf(law).filter((members) => members.length > 1);
  // Slides are there to move the closers, and no cell has more than one.
  const slides = Math.min(MOST_SLIDES, size, 2 * cells.length);
  return {
    independent: false,
    open(random, index) {
      const state = new SwapState(law, greedyOrder(law, index % 2 === 0, random));
      return {
        advance(steps) {
          if (swapsOnly) {
            lazySwaps(state, steps, random);
            return state.refresh();
          }
          for (let round = 0; round < steps; round++) {
            lazySwaps(state, size, random);
            for (let i = 0; i < slides; i++) slide(state, random.integer(size), random);
            redrawBetweenClosers(state, random);
            shuffleTwins(state, twins, random);
          }
        },
        draw: () => state.order,
      };
    },
  };
}

import { dot, mean, range } from "../../numeric/arrays.ts";
import { logNormalise } from "../../numeric/log_space.ts";
import type { Random } from "../../numeric/random.ts";
import { GumbelMatcher } from "../../permutation/sinkhorn/gumbel_matching.ts";
import type { AffineFlow, Tile } from "./affine_flow.ts";
import { TILE } from "./masked_networks.ts";
import { type OrderLearner, rowsIn } from "./order_learner.ts";
import type { OslowSettings } from "./settings.ts";

/** Distinct orders, and their Boltzmann weights normalised among them. */
interface Support {
  readonly orders: Int32Array[];
  readonly weights: Float64Array;
}

// Orders are compared with the others that met the same rows, so each share of a batch needs a few.
const FEWEST_RIVALS = 8;

/** OSLow's own learner: exact Boltzmann weights over the distinct Gumbel matchings of a step. */
export class BoltzmannLearner implements OrderLearner {
  readonly #flow: AffineFlow;
  readonly #settings: OslowSettings;
  readonly #random: Random;
  readonly #matcher: GumbelMatcher;
  #scores: Float64Array = new Float64Array();
  #noise = 0;
  #held: Support | undefined;

  constructor(flow: AffineFlow, settings: OslowSettings, random: Random) {
    this.#flow = flow;
    this.#settings = settings;
    this.#random = random;
    this.#matcher = new GumbelMatcher(flow.size, random);
  }

  aim(scores: Float64Array, noise: number): void {
    this.#scores = scores;
    this.#noise = noise;
    this.#held = undefined;
  }

  /** Each tile follows one order drawn by weight: the weighted loss's gradient, without bias. */
  flowStep(batch: readonly Tile[]): number {
    const { orders, weights } = this.#held ??= this.drawSupport(), share = 1 / rowsIn(batch);
    let total = 0;
    for (const tile of batch) {
      this.#flow.networks.setOrder(orders[this.#random.categorical(weights)]);
      total += this.#flow.evaluate(tile, share);
    }
    return total * share;
  }

  orderStep(batch: readonly Tile[], gradient: Float64Array): number {
    const { orders, weights } = this.drawSupport(), { size } = this.#flow;
    const losses = this.#lossesOf(orders, batch), expected = dot(weights, losses);
    orders.forEach((order, index) => {
      const slope = weights[index] * (losses[index] - expected);
      for (let place = 0; place < size; place++) gradient[place * size + order[place]] += slope;
    });
    return expected;
  }

  drawSupport(): Support {
    const { size } = this.#flow, seen = new Set<string>();
    const orders: Int32Array[] = [], energies: number[] = [];
    for (let draw = 0; draw < this.#settings.samples; draw++) {
      const order = this.#matcher.draw(this.#scores, this.#noise);
      const key = String.fromCharCode.apply(null, order as unknown as number[]);
      if (seen.has(key)) continue;
      seen.add(key);
      orders.push(order.slice());
      energies.push(order.reduce((sum, item, place) => sum + this.#scores[place * size + item], 0));
    }
    return { orders, weights: logNormalise(energies).map(Math.exp) };
  }

  /** Deals the batch out in shares, one to each group of orders, and levels the groups' means. */
  #lossesOf(orders: readonly Int32Array[], batch: readonly Tile[]): Float64Array {
    const { samples, rowsPerOrder } = this.#settings, losses = new Float64Array(orders.length);
    const tilesEach = Math.ceil(Math.floor(samples / orders.length) * rowsPerOrder / TILE);
    const groups = Math.max(
      1,
      Math.floor(Math.min(batch.length / tilesEach, orders.length / FEWEST_RIVALS)),
    );
    const members = range(groups).map((group) =>
      range(orders.length).filter((i) => i % groups === group)
    );
    const levels = members.map((indices, group) => {
      const tiles = batch.slice(group * tilesEach, (group + 1) * tilesEach), rows = rowsIn(tiles);
      return mean(indices.map((index) => {
        this.#flow.networks.setOrder(orders[index]);
        for (const tile of tiles) losses[index] += this.#flow.evaluate(tile) / rows;
        return losses[index];
      }));
    });
    const overall = mean(levels);
    return losses.map((loss, index) => loss - levels[index % groups] + overall);
  }
}

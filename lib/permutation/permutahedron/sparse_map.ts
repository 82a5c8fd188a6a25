import { argSort, dot, sum } from "../../numeric/arrays.ts";
import { Cholesky } from "../../numeric/cholesky.ts";
import {
  checkLosses,
  checkScores,
  combineRanks,
  resolveOptions,
  type SparseOrders,
  type SparseOrdersOptions,
} from "./order_distribution.ts";

const TOLERANCE = 1e-10;

/** Affinely independent vertices of the permutahedron, and the weights of a point between them. */
class ActiveSet {
  readonly orders: number[][] = [];
  readonly vertices: number[][] = [];
  readonly weights: number[] = [];
  readonly #factor: Cholesky;
  // A constant added to the Gram matrix changes nothing on the simplex, but makes it definite.
  readonly #lift: number;

  constructor(size: number) {
    this.#factor = new Cholesky(size + 1);
    this.#lift = 1 + size ** 3 / 12;
  }

  /** False if the vertex lies in the affine hull of the others. */
  add(order: number[], weight: number): boolean {
    const vertex = combineRanks([order], [1]);
    const row = this.vertices.map((other) => dot(other, vertex) + this.#lift);
    if (!this.#factor.append(row, dot(vertex, vertex) + this.#lift)) return false;
    this.orders.push(order);
    this.vertices.push(vertex);
    this.weights.push(weight);
    return true;
  }

  /** Drops the vertices without weight. */
  prune(): void {
    for (let index = this.weights.length - 1; index >= 0; index--) {
      if (this.weights[index] > TOLERANCE) continue;
      this.#factor.remove(index);
      for (const list of [this.orders, this.vertices, this.weights]) list.splice(index, 1);
    }
  }

  /** The `x` that minimises `x' G x / 2 - b' x` among those that sum to `total`. */
  solve(b: ArrayLike<number>, total: number): Float64Array {
    const free = this.#factor.solve(b), ones = this.#factor.solve(this.weights.map(() => 1));
    const multiplier = (sum(free) - total) / sum(ones);
    return free.map((value, index) => value - multiplier * ones[index]);
  }

  /** Moves towards the affine hull's nearest point to `target`. False if a weight reached 0 first. */
  approach(target: readonly number[]): boolean {
    const { weights } = this;
    const goal = this.solve(this.vertices.map((vertex) => dot(vertex, target)), 1);
    let share = 1;
    goal.forEach((weight, index) => {
      if (weight < 0) share = Math.min(share, weights[index] / (weights[index] - weight));
    });
    goal.forEach((weight, index) => weights[index] += share * (weight - weights[index]));
    this.prune();
    return share === 1;
  }
}

/**
 * SparseMAP over orders: the projection of the scores on the permutahedron, written as a mixture of
 * at most as many orders as there are items. Found by the active-set method, which only sorts.
 * Items with low scores tend to come first.
 *
 * @example
 * ```ts
 * import { deepStrictEqual, ok } from "node:assert";
 *
 * const { orders, probabilities } = sparseMapOrders([0, 0, 0]);
 * deepStrictEqual(orders, [[0, 1, 2], [2, 1, 0]]);
 * ok(Math.abs(probabilities[0] - 0.5) < 1e-12);
 * ```
 */
export function sparseMapOrders(
  scores: ArrayLike<number>,
  options: SparseOrdersOptions = {},
): SparseOrders {
  const { limit, temperature } = resolveOptions(options);
  checkScores(scores);
  const target = Array.from(scores, (score) => score / temperature);
  const active = new ActiveSet(target.length), { orders, weights } = active;
  active.add(argSort(target), 1);
  let isSettled = true;
  for (let iteration = 1; iteration < limit; iteration++) {
    if (isSettled) {
      const point = combineRanks(orders, weights);
      const pull = target.map((value, item) => value - point[item]), order = argSort(pull);
      const gap = dot(pull, combineRanks([order], [1])) - dot(pull, point);
      if (gap <= TOLERANCE * (1 + target.length ** 3) || !active.add(order, 0)) break;
    }
    isSettled = active.approach(target);
  }
  const total = sum(weights);
  return {
    orders,
    probabilities: weights.map((weight) => weight / total),
    gradient(losses: ArrayLike<number>): number[] {
      checkLosses(losses, orders.length);
      return combineRanks(orders, active.solve(losses, 0)).map((slope) => slope / temperature);
    },
  };
}

import { checkNumber } from "../../base/errors.ts";
import { argSort, range } from "../../numeric/arrays.ts";
import { checkScores } from "./order_distribution.ts";

/** An order and its value: the sum over items of score times rank, with ranks from 1. */
export interface ScoredOrder {
  /** The items from first to last. */
  readonly order: number[];
  /** Largest for the order that sorts the scores upwards. */
  readonly value: number;
}

/** A found order with the neighbours at `place` and `place + 1` yet to be swapped. */
interface Candidate {
  readonly from: readonly number[];
  readonly place: number;
  readonly value: number;
}

/** Keeps the best `room` candidates, best first. Ties keep their order of arrival. */
function offer(queue: Candidate[], candidate: Candidate, room: number): void {
  let low = 0, high = queue.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (queue[middle].value >= candidate.value) low = middle + 1;
    else high = middle;
  }
  if (low >= room) return;
  queue.splice(low, 0, candidate);
  if (queue.length > room) queue.pop();
}

/**
 * The `count` orders of highest value, best first, or all orders if there are fewer.
 *
 * This is the best-first search over adjacent swaps of "DAG Learning on the Permutahedron". Each
 * order is reached only from the one that undoes its first descent, so no repeat has to be looked for.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * deepStrictEqual(topOrders([5, 0, 1], 2), [
 *   { order: [1, 2, 0], value: 17 },
 *   { order: [2, 1, 0], value: 16 },
 * ]);
 * ```
 */
export function topOrders(scores: ArrayLike<number>, count: number): ScoredOrder[] {
  checkScores(scores);
  checkNumber("count", count, { integer: true, min: 1 });
  const items = argSort(scores), sorted = items.map((item) => scores[item]), size = items.length;
  const found: ScoredOrder[] = [], queue: Candidate[] = [];
  // `ranks` indexes `sorted`, so the best order is the identity.
  let ranks = range(size), firstDescent = size - 1;
  let value = sorted.reduce((total, score, place) => total + score * (place + 1), 0);
  while (found.push({ order: ranks.map((rank) => items[rank]), value }) < count) {
    for (let place = 0; place <= firstDescent + 1 && place < size - 1; place++) {
      if (place === firstDescent) continue;
      if (place > firstDescent && ranks[firstDescent] > ranks[place + 1]) continue;
      const drop = sorted[ranks[place + 1]] - sorted[ranks[place]];
      offer(queue, { from: ranks, place, value: value - drop }, count - found.length);
    }
    const next = queue.shift();
    if (!next) break;
    ({ place: firstDescent, value } = next);
    ranks = next.from.slice();
    ranks[firstDescent] = next.from[firstDescent + 1];
    ranks[firstDescent + 1] = next.from[firstDescent];
  }
  return found;
}

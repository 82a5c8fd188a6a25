import type { Control } from "../../base/control.ts";
import type { Parents } from "../../graph/dag.ts";
import { positionsOf } from "../../numeric/arrays.ts";
import type { Score } from "../scores/score.ts";
import { type Family, FamilyCache } from "./family_cache.ts";
import type { Rules } from "./rules.ts";

const NONE = -1;
const CACHE_BYTES = 2 ** 28;

/** An order and a DAG that agrees with it. */
export interface Solution {
  readonly order: readonly number[];
  readonly parents: Parents;
}

/** An order in which every node has fitted parents among its predecessors, and the moves on it. */
export class Ordering {
  readonly size: number;
  readonly order: Int32Array;
  readonly position: Int32Array;
  readonly families: Int32Array;
  readonly cache: FamilyCache;
  readonly rules: Rules;
  /** The change in cost since the last {@linkcode mark}. */
  change = 0;
  /** Nodes that may have a better place, oldest first from `#head`. */
  #queue: number[] = [];
  #head = 0;
  readonly #isQueued: Uint8Array;
  readonly #markedOrder: Int32Array;
  readonly #markedFamilies: Int32Array;

  /** `sharers` is the number of threads that divide the memory allowed for caches. */
  constructor(score: Score, rules: Rules, sharers = 1) {
    const size = this.size = score.size;
    this.rules = rules;
    this.cache = new FamilyCache(score, rules, CACHE_BYTES / sharers);
    this.order = new Int32Array(size);
    this.position = new Int32Array(size);
    this.families = new Int32Array(size);
    this.#isQueued = new Uint8Array(size);
    this.#markedOrder = new Int32Array(size);
    this.#markedFamilies = new Int32Array(size);
  }

  /** Takes over an order, and refits each node from the given parents. */
  load({ order, parents }: Solution): void {
    const { cache, position } = this;
    this.order.set(order);
    order.forEach((node, place) => position[node] = place);
    for (const node of order) {
      this.families[node] = cache.fit(
        cache.find(node, parents[node]),
        position,
        position[node],
        NONE,
        NONE,
      );
    }
  }

  /** A first {@linkcode load}, which is slow enough to need stopping. Returns what it reached. */
  async loadGradually({ order, parents }: Solution, control: Control): Promise<Solution> {
    const { cache } = this, position = positionsOf(order), fitted = [...parents];
    for (const node of order) {
      if (control.due) await control.proceed("first fit", position[node], this.size);
      if (control.shouldStop()) return { order, parents: fitted };
      if (cache.isFull) cache.clear();
      fitted[node] = cache.parents(
        cache.fit(cache.find(node, parents[node]), position, position[node], NONE, NONE),
      );
    }
    this.load({ order, parents: fitted });
    return { order, parents: fitted };
  }

  solution(): Solution {
    return {
      order: Array.from(this.order),
      parents: Array.from(this.families, (family) => this.cache.parents(family)),
    };
  }

  /** Keeps the cache within its bound. Invalidates the mark. */
  trimCache(): void {
    if (!this.cache.isFull) return;
    const solution = this.solution();
    this.cache.clear();
    this.load(solution);
  }

  /** Remembers the present state for {@linkcode rewind}. */
  mark(): void {
    this.#markedOrder.set(this.order);
    this.#markedFamilies.set(this.families);
    this.change = 0;
  }

  /** The nodes whose parents differ from those at the mark. */
  changedNodes(): number[] {
    const { families } = this, marked = this.#markedFamilies, nodes: number[] = [];
    for (let node = 0; node < families.length; node++) {
      if (families[node] !== marked[node]) nodes.push(node);
    }
    return nodes;
  }

  rewind(): void {
    const { order, position } = this;
    order.set(this.#markedOrder);
    this.families.set(this.#markedFamilies);
    for (let place = 0; place < order.length; place++) position[order[place]] = place;
    this.change = 0;
  }

  /** Queues a node for {@linkcode settleNext}. */
  wake(node: number): void {
    if (this.#isQueued[node]) return;
    this.#isQueued[node] = 1;
    this.#queue.push(node);
  }

  /** Moves the longest-waiting node to its best place. False if none was waiting. */
  settleNext(reach: number): boolean {
    if (this.#head === this.#queue.length) {
      this.clearQueue();
      return false;
    }
    const node = this.#queue[this.#head++];
    const place = this.#bestPlace(node, reach);
    if (place !== this.position[node]) this.move(node, place);
    this.#isQueued[node] = 0;
    return true;
  }

  /** Forgets the waiting nodes. */
  clearQueue(): void {
    for (const node of this.#queue) this.#isQueued[node] = 0;
    this.#queue.length = this.#head = 0;
  }

  /** Slides a node towards `target` by adjacent swaps, as far as the rules allow. */
  move(node: number, target: number): void {
    const { order, position, families, cache } = this;
    const step = target > position[node] ? 1 : -1;
    let own = families[node];
    for (let place = position[node]; place !== target; place += step) {
      const other = order[place + step];
      if (step > 0 ? this.rules.holdsBefore(node, other) : this.rules.holdsBefore(other, node)) {
        break;
      }
      order[position[other] = place] = other;
      order[position[node] = place + step] = node;
      if (cache.caresAbout(own, other)) {
        own = cache.fit(
          step > 0 ? own : cache.without(own, other),
          position,
          place + step,
          NONE,
          NONE,
        );
      }
      const theirs = families[other];
      if (cache.caresAbout(theirs, node)) {
        this.#adopt(
          other,
          cache.fit(step > 0 ? cache.without(theirs, node) : theirs, position, place, NONE, NONE),
        );
      }
    }
    this.#adopt(node, own);
  }

  /** Gives a node new parents, and wakes both ends of each edge that changed. */
  #adopt(node: number, family: Family): void {
    const { cache } = this, old = this.families[node];
    if (family === old) return;
    this.change += cache.cost(family) - cache.cost(old);
    this.families[node] = family;
    this.wake(node);
    for (let i = 0; i < cache.parentCount(family); i++) {
      if (!cache.hasParent(old, cache.parent(family, i))) this.wake(cache.parent(family, i));
    }
    for (let i = 0; i < cache.parentCount(old); i++) {
      if (!cache.hasParent(family, cache.parent(old, i))) this.wake(cache.parent(old, i));
    }
  }

  /** Tries a node at every place without moving it. A slide ends once it is `reach` above the best. */
  #bestPlace(node: number, reach: number): number {
    const { order, position, families, cache, rules, size } = this;
    const start = position[node], { tolerance } = cache.score, ownCost = cache.cost(families[node]);
    let bestPlace = start, bestChange = 0;
    for (let step = -1; step <= 1; step += 2) {
      let own = families[node], others = 0;
      for (let place = start + step; place >= 0 && place < size; place += step) {
        const other = order[place], theirs = families[other];
        if (step > 0 ? rules.holdsBefore(node, other) : rules.holdsBefore(other, node)) break;
        const ownCares = cache.caresAbout(own, other), theyCare = cache.caresAbout(theirs, node);
        if (!ownCares && !theyCare) continue;
        if (ownCares) {
          own = step > 0
            ? cache.fit(own, position, place + 1, NONE, NONE)
            : cache.fit(cache.without(own, other), position, place, NONE, NONE);
        }
        if (theyCare) {
          const refitted = step > 0
            ? cache.fit(cache.without(theirs, node), position, place, NONE, node)
            : cache.fit(theirs, position, place, node, NONE);
          others += cache.cost(refitted) - cache.cost(theirs);
        }
        const change = others + cache.cost(own) - ownCost;
        if (change < bestChange - tolerance) {
          bestPlace = place;
          bestChange = change;
        } else if (change > bestChange + reach) break;
      }
    }
    return bestPlace;
  }
}

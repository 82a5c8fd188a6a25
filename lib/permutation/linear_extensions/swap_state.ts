import { sum } from "../../numeric/arrays.ts";
import { classIndex, type OrderLaw } from "./order_law.ts";

/**
 * An order with the running sums that price a swap of neighbours at once.
 *
 * The "frontier" of a prefix is its players that precede nobody in it. A cell leaves the frontier
 * when its first successor arrives, who is said to "close" it.
 */
export class SwapState {
  readonly law: OrderLaw;
  readonly cellOf: Int32Array;
  readonly order: Int32Array;
  readonly position: Int32Array;
  /** The player that closes each cell, or -1. */
  readonly closer: Int32Array;
  /** For each player, the number of players in the cells that it closes. */
  readonly closedSize: Int32Array;
  /** The size and the weight of the frontier, by length of prefix. */
  readonly frontierSize: Int32Array;
  readonly frontierWeight: Float64Array;
  readonly #closedWeight: Float64Array;
  readonly #cellWeight: Float64Array;
  #proposedSize = 0;
  #proposedWeight = 0;

  constructor(law: OrderLaw, order: ArrayLike<number>) {
    const size = order.length;
    this.law = law;
    this.cellOf = classIndex(law.cells);
    this.order = Int32Array.from(order);
    this.position = new Int32Array(size);
    this.closer = new Int32Array(law.cells.length);
    this.closedSize = new Int32Array(size);
    this.frontierSize = new Int32Array(size + 1);
    this.frontierWeight = new Float64Array(size + 1);
    this.#closedWeight = new Float64Array(size);
    this.#cellWeight = Float64Array.from(
      law.cells,
      (members) => sum(members.map((player) => law.weights[player])),
    );
    this.refresh();
  }

  /** Works everything out from `order` again, which also clears rounding drift. */
  refresh(): void {
    const { law, order, closer, frontierSize, frontierWeight } = this;
    const hasArrived = new Uint8Array(closer.length);
    closer.fill(-1);
    for (let place = 0; place < order.length; place++) {
      const player = order[place], cell = this.cellOf[player];
      let size = 0, weight = 0;
      if (!hasArrived[cell]) {
        hasArrived[cell] = 1;
        for (const parent of law.parents[cell]) {
          if (closer[parent] >= 0) continue;
          closer[parent] = player;
          size += law.cells[parent].length;
          weight += this.#cellWeight[parent];
        }
      }
      this.position[player] = place;
      this.closedSize[player] = size;
      this.#closedWeight[player] = weight;
      frontierSize[place + 1] = frontierSize[place] - size + 1;
      frontierWeight[place + 1] = Math.max(0, frontierWeight[place] - weight) + law.weights[player];
    }
  }

  /** The probability of the order with `place` and the next swapped, over that of the present one. */
  swapRatio(place: number): number {
    const { law, closer, cellOf } = this, early = this.order[place], late = this.order[place + 1];
    if (closer[cellOf[early]] === late) return 0;
    let size = this.frontierSize[place] - this.closedSize[late];
    let weight = this.frontierWeight[place] - this.#closedWeight[late];
    if (this.closedSize[early] > 0) {
      for (const parent of law.parents[cellOf[late]]) {
        if (closer[parent] !== early) continue;
        size -= law.cells[parent].length;
        weight -= this.#cellWeight[parent];
      }
    }
    this.#proposedSize = ++size;
    this.#proposedWeight = weight = (weight > 0 ? weight : 0) + law.weights[late];
    return this.frontierWeight[place + 1] * size / (this.frontierSize[place + 1] * weight);
  }

  /** Makes the swap that {@linkcode swapRatio} has just priced. */
  swap(place: number): void {
    const { law, order, closer, closedSize } = this, early = order[place], late = order[place + 1];
    if (closedSize[early] > 0) {
      for (const parent of law.parents[this.cellOf[late]]) {
        if (closer[parent] !== early) continue;
        closer[parent] = late;
        closedSize[early] -= law.cells[parent].length;
        closedSize[late] += law.cells[parent].length;
        this.#closedWeight[early] -= this.#cellWeight[parent];
        this.#closedWeight[late] += this.#cellWeight[parent];
      }
    }
    this.frontierSize[place + 1] = this.#proposedSize;
    this.frontierWeight[place + 1] = this.#proposedWeight;
    order[place] = late;
    order[place + 1] = early;
    this.position[late] = place;
    this.position[early] = place + 1;
  }
}

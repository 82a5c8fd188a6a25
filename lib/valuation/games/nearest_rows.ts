/** One feature of the background rows, prepared for searches. */
export interface Axis {
  /** The distinct values, rising. For categories these are codes. */
  readonly levels: Float64Array;
  /** For each background row, the index of its value in `levels`. */
  readonly ranks: Int32Array;
  /** For each query row, its value. */
  readonly queries: Float64Array;
  readonly isCategorical: boolean;
}

/** The squared distance between two different categories when coded one-hot. */
const MISMATCH = 2;

/** Ranks the background values of one feature. */
export function axisOf(values: Float64Array, queries: Float64Array, isCategorical: boolean): Axis {
  const levels = Float64Array.from(new Set(values)).sort();
  const rankOf = new Map(Array.from(levels, (level, rank) => [level, rank]));
  const ranks = Int32Array.from(values, (value) => rankOf.get(value)!);
  return { levels, ranks, queries, isCategorical };
}

function stableSortBy({ ranks, levels }: Axis, rows: Int32Array): Int32Array {
  const next = new Int32Array(levels.length + 1), sorted = new Int32Array(rows.length);
  for (let row = 0; row < ranks.length; row++) next[ranks[row] + 1]++;
  for (let rank = 1; rank < next.length; rank++) next[rank] += next[rank - 1];
  for (let at = 0; at < rows.length; at++) sorted[next[ranks[rows[at]]]++] = rows[at];
  return sorted;
}

/**
 * Exact nearest neighbours on some features. The rows are sorted by one feature after another,
 * which makes them a trie; a branch is left once it is farther than the k-th best so far.
 */
export class NearestRows {
  readonly #axes: readonly Axis[];
  readonly #rows: Int32Array;
  /** The best rows so far, in a heap with the farthest on top. */
  readonly #best: Int32Array;
  readonly #distances: Float64Array;
  #query = 0;
  #offset = 0;

  /** `rows` lists all background rows, in the order that breaks ties. */
  constructor(axes: readonly Axis[], rows: Int32Array, count: number) {
    this.#axes = axes.toSorted((a, b) => a.levels.length - b.levels.length);
    this.#rows = this.#axes.reduceRight((sorted, axis) => stableSortBy(axis, sorted), rows);
    this.#best = new Int32Array(count);
    this.#distances = new Float64Array(count);
  }

  /** The rows nearest to a query. Among identical rows it starts at the share `offset` of them. */
  find(query: number, offset: number): Int32Array {
    this.#query = query;
    this.#offset = offset;
    this.#distances.fill(Infinity);
    this.#search(0, 0, this.#rows.length, 0);
    return this.#best;
  }

  /** The first place in a sorted stretch whose value is at least `value`, or else its end. */
  #firstFrom({ levels, ranks }: Axis, low: number, high: number, value: number): number {
    while (low < high) {
      const middle = (low + high) >> 1;
      if (levels[ranks[this.#rows[middle]]] < value) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #search(depth: number, low: number, high: number, distance: number): void {
    const rows = this.#rows, distances = this.#distances;
    if (depth === this.#axes.length) {
      const size = high - low, start = Math.floor(this.#offset * size);
      for (let i = 0; i < size && distance < distances[0]; i++) {
        this.#keep(rows[low + (start + i) % size], distance);
      }
      return;
    }
    const axis = this.#axes[depth], { levels, ranks, isCategorical } = axis;
    const target = axis.queries[this.#query];
    // Widens [down, up) by one run of equal values at a time, the nearer side first.
    let up = this.#firstFrom(axis, low, high, target), down = up;
    while (up < high || down > low) {
      const above = up < high ? levels[ranks[rows[up]]] - target : Infinity;
      const below = down > low ? target - levels[ranks[rows[down - 1]]] : Infinity;
      const gap = Math.min(above, below);
      const reach = distance + (isCategorical && gap > 0 ? MISMATCH : gap * gap);
      if (!(reach < distances[0])) return;
      if (above <= below) {
        const from = up;
        up = this.#firstFrom(axis, up + 1, high, levels[ranks[rows[up]] + 1] ?? Infinity);
        this.#search(depth + 1, from, up, reach);
      } else {
        const to = down;
        down = this.#firstFrom(axis, low, down - 1, levels[ranks[rows[down - 1]]]);
        this.#search(depth + 1, down, to, reach);
      }
    }
  }

  /** Replaces the farthest of the best rows. */
  #keep(row: number, distance: number): void {
    const best = this.#best, distances = this.#distances;
    let at = 0;
    for (let child = 1; child < best.length; at = child, child = 2 * at + 1) {
      if (child + 1 < best.length && distances[child + 1] > distances[child]) child++;
      if (distances[child] <= distance) break;
      best[at] = best[child];
      distances[at] = distances[child];
    }
    best[at] = row;
    distances[at] = distance;
  }
}

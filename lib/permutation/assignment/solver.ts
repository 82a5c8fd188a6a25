/**
 * Minimum-cost matching by shortest augmenting paths (Crouse, "On implementing 2D rectangular
 * assignment algorithms"). One solver serves any number of problems of its shape without allocating.
 */
export class AssignmentSolver {
  readonly #rows: number;
  readonly #columns: number;
  // Paths grow from the shorter side, the "agents", to the longer one, the "tasks".
  readonly #taskOf: Int32Array;
  readonly #agentOf: Int32Array;
  readonly #agentPrice: Float64Array;
  readonly #taskPrice: Float64Array;
  readonly #distance: Float64Array;
  readonly #reachedFrom: Int32Array;
  readonly #queue: Int32Array;

  constructor(rows: number, columns: number = rows) {
    const agents = Math.min(rows, columns), tasks = Math.max(rows, columns);
    this.#rows = rows;
    this.#columns = columns;
    this.#taskOf = new Int32Array(agents);
    this.#agentOf = new Int32Array(tasks);
    this.#agentPrice = new Float64Array(agents);
    this.#taskPrice = new Float64Array(tasks);
    this.#distance = new Float64Array(tasks);
    this.#reachedFrom = new Int32Array(tasks);
    this.#queue = new Int32Array(tasks);
  }

  /**
   * The column of each row, or -1 for a row left over, given the costs row after row. The array is
   * the solver's own: the next call overwrites it. Throws a RangeError if no matching is finite.
   */
  solve(costs: ArrayLike<number>, maximise: boolean = false): Int32Array {
    this.#taskOf.fill(-1);
    this.#agentOf.fill(-1);
    this.#agentPrice.fill(0);
    this.#taskPrice.fill(0);
    for (let agent = 0; agent < this.#taskOf.length; agent++) {
      this.#augment(costs, maximise ? -1 : 1, agent);
    }
    return this.#rows <= this.#columns ? this.#taskOf : this.#agentOf;
  }

  /** Dijkstra's search on reduced costs from an unmatched agent to the nearest free task. */
  #augment(costs: ArrayLike<number>, sign: number, source: number): void {
    const taskOf = this.#taskOf, agentOf = this.#agentOf, queue = this.#queue;
    const agentPrice = this.#agentPrice, taskPrice = this.#taskPrice;
    const distance = this.#distance, reachedFrom = this.#reachedFrom, tasks = queue.length;
    const isWide = this.#rows <= this.#columns;
    const agentStride = isWide ? this.#columns : 1, taskStride = isWide ? 1 : this.#columns;
    for (let task = 0; task < tasks; task++) {
      queue[task] = task;
      distance[task] = Infinity;
    }

    let open = tasks, radius = 0, sink = -1;
    for (let agent = source; agent >= 0; agent = agentOf[sink]) {
      const base = radius - agentPrice[agent], start = agent * agentStride;
      let nearest = -1;
      radius = Infinity;
      for (let at = 0; at < open; at++) {
        const task = queue[at];
        const through = base + sign * costs[start + task * taskStride] - taskPrice[task];
        let length = distance[task];
        if (through < length) {
          distance[task] = length = through;
          reachedFrom[task] = agent;
        }
        if (length < radius || (length === radius && agentOf[task] < 0)) {
          radius = length;
          nearest = at;
        }
      }
      if (!Number.isFinite(radius)) throw new RangeError("No matching has a finite cost.");
      sink = queue[nearest];
      queue[nearest] = queue[--open];
      queue[open] = sink;
    }

    agentPrice[source] += radius;
    for (let at = open + 1; at < tasks; at++) {
      const task = queue[at], slack = radius - distance[task];
      agentPrice[agentOf[task]] += slack;
      taskPrice[task] -= slack;
    }
    for (let task = sink; task >= 0;) {
      const agent = agentOf[task] = reachedFrom[task], released = taskOf[agent];
      taskOf[agent] = task;
      task = released;
    }
  }
}

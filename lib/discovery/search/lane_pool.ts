import type { Control } from "../../base/control.ts";
import { mayStartThreads, Thread } from "../../base/threads.ts";
import { range } from "../../numeric/arrays.ts";
import type { Constraints } from "../method.ts";
import type { Recipe } from "../scores/recipes.ts";
import { type Lane, type LaneOutcome, runLane } from "./kicks.ts";
import type { Ordering } from "./ordering.ts";

/** What a worker needs to build its own copy of the search. */
export interface LaneSetup {
  readonly recipe: Recipe;
  readonly constraints: Constraints | undefined;
  readonly maxParents: number | null;
  /** How many threads share the memory allowed for caches. */
  readonly threads: number;
}

const WORKER = new URL("./lane_worker.ts", import.meta.url);
const POLL_MILLISECONDS = 50;

/** Runs lanes on this thread and on workers. A lane's outcome is the same wherever it runs. */
export class LanePool {
  readonly #ordering: Ordering;
  readonly #workers: Thread<LaneSetup | Lane, LaneOutcome>[];

  constructor(ordering: Ordering, setup: LaneSetup) {
    this.#ordering = ordering;
    this.#workers = range(setup.threads > 1 && mayStartThreads(WORKER) ? setup.threads - 1 : 0).map(
      () => {
        const worker = new Thread<LaneSetup | Lane, LaneOutcome>(WORKER);
        // Closing passes the failure on to the first lane that is sent there.
        worker.call(setup).catch((error) => worker.close(error));
        return worker;
      },
    );
  }

  /** The outcomes in the order of the lanes. After a stop, only those that are at hand. */
  async run(lanes: readonly Lane[], control: Control): Promise<LaneOutcome[]> {
    const outcomes: LaneOutcome[] = [], threads = this.#workers.length + 1;
    const remote = Promise.all(lanes.map(async (lane, index) => {
      if (index % threads > 0) {
        outcomes[index] = await this.#workers[index % threads - 1].call(lane);
      }
    }));
    remote.catch(() => {});
    for (let index = 0; index < lanes.length; index += threads) {
      outcomes[index] = await runLane(this.#ordering, lanes[index], control);
    }
    if (threads > 1) {
      const stopped = Promise.withResolvers<void>();
      const poll = setInterval(() => control.shouldStop() && stopped.resolve(), POLL_MILLISECONDS);
      await Promise.race([remote, stopped.promise]).finally(() => clearInterval(poll));
    }
    return outcomes.filter(Boolean);
  }

  close(): void {
    for (const worker of this.#workers) worker.close();
  }
}

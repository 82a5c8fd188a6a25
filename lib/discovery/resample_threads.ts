import { Control } from "../base/control.ts";
import { mayStartThreads, Thread } from "../base/threads.ts";
import { range } from "../numeric/arrays.ts";
import type { ResampleRunner } from "./bootstrap.ts";
import { learnResample, type ResampleJob, type ResampleOutcome } from "./resample.ts";

const WORKER = new URL("./resample_worker.ts", import.meta.url);
/** Workers start only if the resamples are not over by then, as starting one costs about as much. */
const WORKER_DELAY_MILLISECONDS = 50;

/** Runs resamples on this thread and on `threads - 1` workers. */
export function threadRunner(threads: number): ResampleRunner {
  return async (job, count, report, signal) => {
    const workers: Thread<ResampleJob | number, ResampleOutcome>[] = [],
      lanes: Promise<void>[] = [];
    const failure = new AbortController(), ended = AbortSignal.any([signal, failure.signal]);
    let next = 0;
    const lane = async (learn: (index: number) => Promise<ResampleOutcome>): Promise<void> => {
      try {
        while (next < count && !ended.aborted) {
          const index = next++, outcome = await learn(index);
          if (!ended.aborted) report(index, outcome);
        }
      } catch (error) {
        if (!ended.aborted) failure.abort(error);
      }
    };
    const startWorkers = (): void => {
      for (const _ of range(mayStartThreads(WORKER) ? Math.min(threads - 1, count - next) : 0)) {
        const worker = new Thread<ResampleJob | number, ResampleOutcome>(WORKER);
        workers.push(worker);
        // Several calls in flight keep a worker busy while this thread is in a resample of its own.
        const depth = Math.min(8, Math.ceil(count / (8 * threads)));
        lanes.push(
          worker.call(job).then(
            async () =>
              void await Promise.all(range(depth).map(() => lane((index) => worker.call(index)))),
            (error) => ended.aborted ? undefined : failure.abort(error),
          ),
        );
      }
    };
    const closeWorkers = (): void => workers.forEach((worker) => worker.close());
    ended.addEventListener("abort", closeWorkers);
    const timer = setTimeout(startWorkers, WORKER_DELAY_MILLISECONDS);
    const control = new Control({ signal: ended });
    await lane((index) => learnResample(job, index, control));
    clearTimeout(timer);
    await Promise.all(lanes);
    closeWorkers();
    failure.signal.throwIfAborted();
  };
}

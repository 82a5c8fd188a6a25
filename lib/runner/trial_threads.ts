import { Thread } from "../base/threads.ts";
import { range } from "../numeric/arrays.ts";
import type { Experiment } from "./experiment.ts";
import type { PlannedTrial } from "./plan.ts";
import { sharedValues } from "./shared_values.ts";
import { faultOf, runTrial, type TrialEnd, type TrialRunner } from "./trial.ts";

/** What a worker thread needs for one trial. */
export interface TrialRequest {
  readonly url: string;
  readonly folder: string;
  readonly trial: PlannedTrial;
}

const WORKER = new URL("./trial_worker.ts", import.meta.url);

/** Runs trials on this thread, where a debugger or profiler sees them. */
function inlineTrials(experiment: Experiment, folder: string): TrialRunner {
  const shared = sharedValues(folder);
  return async (trials, report, signal) => {
    for (const trial of trials) {
      if (signal.aborted) return;
      await report(trial, await runTrial(experiment, trial, shared));
    }
  };
}

/** Runs trials on `threads` threads, which keep shared values in `folder`. */
export function threadTrials(experiment: Experiment, threads: number, folder: string): TrialRunner {
  if (threads === 1) return inlineTrials(experiment, folder);
  return async (trials, report, signal) => {
    let next = 0;
    const lane = async (): Promise<void> => {
      let thread: Thread<TrialRequest, TrialEnd> | undefined;
      try {
        while (next < trials.length && !signal.aborted) {
          const trial = trials[next++];
          thread ??= new Thread(WORKER);
          const end = await thread.call({ url: experiment.url, folder, trial }).catch((error) => {
            thread?.close();
            thread = undefined;
            return { fault: faultOf(error) };
          });
          await report(trial, end);
        }
      } finally {
        // If this lane failed, the others should end too.
        next = trials.length;
        thread?.close();
      }
    };
    await Promise.all(range(Math.min(threads, trials.length)).map(lane));
  };
}

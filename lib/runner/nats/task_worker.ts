import { indexOfName } from "../../base/errors.ts";
import { serve } from "../../base/threads.ts";
import { resampleTasks } from "./resamples.ts";
import { trialTasks } from "./trials.ts";

/** A thread's first request. Each later one is the number of a task. */
export interface TaskSetUp {
  readonly kind: string;
  readonly job: unknown;
  readonly experiments?: string;
}

/** All that a worker will ever run. */
const REGISTERED = { bootstrap: resampleTasks, experiment: trialTasks };

let runTask: (index: number) => Promise<unknown>;

serve(async (request: TaskSetUp | number) => {
  if (typeof request === "number") return await runTask(request);
  const prepare =
    Object.values(REGISTERED)[indexOfName("task", request.kind, Object.keys(REGISTERED))];
  runTask = await prepare(request.job, request.experiments);
  return undefined;
});

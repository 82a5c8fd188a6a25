import * as v from "valibot";
import { InputError } from "../../base/errors.ts";
import type { ResampleRunner } from "../../discovery/bootstrap.ts";
import { learnResample } from "../../discovery/resample.ts";
import { type ClusterOptions, runBatch } from "./coordinator.ts";
import { validate } from "./messages.ts";
import { INDEX } from "./protocol.ts";

const BYTES = v.instance(Uint8Array);

const JOB = v.strictObject({
  columns: v.array(v.variant("kind", [
    v.object({ kind: v.literal("numeric"), name: v.string(), values: v.instance(Float64Array) }),
    v.object({
      kind: v.literal("categorical"),
      name: v.string(),
      codes: v.instance(Int32Array),
      labels: v.array(v.string()),
    }),
  ])),
  constraints: v.optional(
    v.object({ forbidden: BYTES, required: v.array(v.tuple([INDEX, INDEX])) }),
  ),
  masks: v.array(v.tuple([v.string(), BYTES])),
  method: v.string(),
  settings: v.record(v.string(), v.unknown()),
  seed: v.number(),
});

/** The worker's side of a bootstrap. */
export function resampleTasks(given: unknown): (index: number) => Promise<unknown> {
  const job = validate(JOB, given);
  return (index) => learnResample(job, index);
}

/**
 * Has `permuta worker` processes learn from a bootstrap's resamples. Pass it to `discover` as
 * `resampleRunner`; the result is the same as with threads. The table goes to every worker.
 */
export function clusterRunner(options: ClusterOptions): ResampleRunner {
  return (job, count, report, signal) => {
    const column = v.pipe(INDEX, v.maxValue(job.columns.length - 1));
    const arcs = v.array(v.tuple([column, column]));
    return runBatch(
      {
        kind: "bootstrap",
        job,
        count,
        schema: v.strictObject({ directed: arcs, undirected: arcs }),
        report(index, end): void {
          if ("value" in end) return report(index, end.value);
          const { isInput, message } = end.fault;
          throw new (isInput ? InputError : Error)(`Resample ${index} failed: ${message}`);
        },
      },
      options,
      signal,
    );
  };
}

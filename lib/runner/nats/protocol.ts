// A coordinator queues its tasks, as bare numbers, in a JetStream stream of its own, and announces
// the run for as long as it lives. Workers fetch the job and hand in outcomes by request and reply.
import { setTimeout as delay } from "node:timers/promises";
import * as v from "valibot";

/** How often a task is handed out before it is reported as failed. */
export const TRIES = 3;
export const OFFER_SUBJECT = "permuta.sweeps";
export const OFFER_MILLISECONDS = 250;
export const STREAM_PREFIX = "PERMUTA_SWEEP_";
export const CONSUMER = "workers";

export function streamOf(run: string): string {
  return STREAM_PREFIX + run;
}

export function subjectOf(run: string, topic: "tasks" | "job" | "outcome" | "refusal"): string {
  return `permuta.sweep.${run}.${topic}`;
}

export const INDEX = v.pipe(v.number(), v.integer(), v.minValue(0));
const TEXT = v.pipe(v.string(), v.maxLength(2000));

/** All versions must keep `run` and `version`, and {@linkcode REFUSAL}, to be able to refuse each other. */
export const OFFER = v.object({
  run: v.pipe(v.string(), v.regex(/^[0-9a-f]{16}$/)),
  version: v.pipe(v.string(), v.regex(/^[\w.+-]{1,40}$/)),
});

export const REFUSAL = v.object({ worker: TEXT, reason: TEXT });

/** What a worker learns of a run. `job` is checked by the task's kind. */
export const BRIEF = v.strictObject({
  kind: TEXT,
  job: v.unknown(),
  leaseSeconds: v.pipe(v.number(), v.minValue(0.1)),
});

const FAULT = v.strictObject({
  message: v.string(),
  isInput: v.boolean(),
  stack: v.optional(v.string()),
});

/** A task's end, as its worker hands it in. `value` is checked by the task's kind. */
export const HAND_IN = v.union([
  v.strictObject({ index: INDEX, fault: FAULT }),
  v.strictObject({ index: INDEX, value: v.unknown() }),
]);

/** Waits, but no longer than until `signal` aborts. */
export function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  return delay(milliseconds, undefined, { signal }).catch(() => {});
}

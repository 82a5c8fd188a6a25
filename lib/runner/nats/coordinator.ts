import { randomBytes } from "node:crypto";
import type { NatsConnection } from "@nats-io/transport-node";
import * as v from "valibot";
import { checkNumber, InputError, quote } from "../../base/errors.ts";
import { VERSION } from "../../base/version.ts";
import { encode } from "../codec.ts";
import type { Fault } from "../trial.ts";
import { connect, type ConnectionOptions, describeServer } from "./connection.ts";
import { answer, type Schema, validate } from "./messages.ts";
import {
  HAND_IN,
  OFFER_MILLISECONDS,
  OFFER_SUBJECT,
  pause,
  REFUSAL,
  subjectOf,
} from "./protocol.ts";
import { Queue } from "./queue.ts";

/** Where a sweep runs. */
export interface ClusterOptions extends ConnectionOptions {
  /** How long a silent worker keeps its task. A live one renews the lease. Default: 10. */
  readonly leaseSeconds?: number;
  /** Told when the run waits for workers or for the server, and when a worker refuses it. */
  readonly onNotice?: (message: string) => void;
}

/** Tasks 0 to `count` - 1 of a job whose kind the workers know. */
export interface Batch<T> {
  readonly kind: string;
  readonly job: unknown;
  readonly count: number;
  /** The shape of a task's value. */
  readonly schema: Schema<T>;
  /** Called once per task. If it throws, the run ends with that error. */
  report(index: number, end: { readonly value: T } | { readonly fault: Fault }): unknown;
}

/** How long to be alone before saying so. */
const PATIENCE_MILLISECONDS = 3000;
/** How long a refused run still waits for a worker that accepts it. */
const REFUSED_MILLISECONDS = 10_000;

async function coordinate<T>(
  connection: NatsConnection,
  batch: Batch<T>,
  options: ClusterOptions,
  signal: AbortSignal,
): Promise<void> {
  const { kind, job, count } = batch, { leaseSeconds = 10, onNotice } = options;
  const run = randomBytes(8).toString("hex"), done = new Set<number>();
  const finish = new AbortController(), ended = AbortSignal.any([signal, finish.signal]);
  const reports: Promise<void>[] = [], notices = new Set<string>(), started = performance.now();
  let failure: unknown, hasWorker = false, refusal: { reason: string; time: number } | undefined;
  const fail = (error: unknown): void => {
    failure ??= error;
    finish.abort();
  };
  const tellOnce = (notice: string): void => {
    if (!notices.has(notice)) onNotice?.(notice);
    notices.add(notice);
  };
  await using held = new AsyncDisposableStack();
  const queue = await Queue.open(connection, run, leaseSeconds);
  held.defer(() => queue.remove());
  held.use(
    answer(connection, subjectOf(run, "job"), v.null(), () => ({ kind, job, leaseSeconds })),
  );
  held.use(answer(connection, subjectOf(run, "refusal"), REFUSAL, ({ worker, reason }) => {
    refusal ??= { reason, time: performance.now() };
    tellOnce(`Worker ${quote(worker)} refuses this run: ${reason}`);
  }));
  held.use(answer(connection, subjectOf(run, "outcome"), HAND_IN, async (handed) => {
    const { index } = handed;
    if (index >= count || done.has(index) || ended.aborted) return;
    const end = "fault" in handed ? handed : { value: validate(batch.schema, handed.value) };
    done.add(index);
    reports.push(Promise.try(() => batch.report(index, end)).then(() => {}, fail));
    if (done.size === count) finish.abort();
    // The worker drops the task from the queue only once its outcome is safe.
    await reports.at(-1);
  }));

  for (; !ended.aborted; await pause(OFFER_MILLISECONDS, ended)) {
    if (connection.isClosed()) {
      throw new Error(`The NATS server at ${describeServer(options)} closed the connection.`);
    }
    try {
      hasWorker = await queue.fill(count, done) || hasWorker;
      connection.publish(OFFER_SUBJECT, encode({ run, version: VERSION }));
    } catch (error) {
      tellOnce(`Waiting for the NATS server: ${(error as Error).message}.`);
    }
    if (hasWorker || done.size > 0) continue;
    if (refusal && performance.now() - refusal.time > REFUSED_MILLISECONDS) {
      fail(new InputError(`No worker accepts this run: ${refusal.reason}`));
    } else if (!refusal && performance.now() - started > PATIENCE_MILLISECONDS) {
      tellOnce(
        `Waiting for a free worker. Start one: permuta worker --server ${describeServer(options)}`,
      );
    }
  }
  await Promise.all(reports);
  if (failure) throw failure;
}

/** Has workers run a batch. It resolves when every task is reported, or soon after `signal` aborts. */
export async function runBatch<T>(
  batch: Batch<T>,
  options: ClusterOptions,
  signal: AbortSignal,
): Promise<void> {
  checkNumber("The lease", options.leaseSeconds ?? 1, { min: 0.1, max: 86_400 });
  if (batch.count === 0 || signal.aborted) return;
  const connection = await connect(options, "coordinator");
  await coordinate(connection, batch, options, signal).finally(() => connection.close());
}

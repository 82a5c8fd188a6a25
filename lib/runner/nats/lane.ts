import type { Consumer, JsMsg } from "@nats-io/jetstream";
import type { NatsConnection } from "@nats-io/transport-node";
import * as v from "valibot";
import { Thread } from "../../base/threads.ts";
import { type Fault, faultOf } from "../trial.ts";
import { parseMessage, request, SilenceError } from "./messages.ts";
import type { Offers } from "./offers.ts";
import { BRIEF, INDEX, OFFER_MILLISECONDS, pause, subjectOf, TRIES } from "./protocol.ts";
import { consumerOf, isMissing } from "./queue.ts";
import type { TaskSetUp } from "./task_worker.ts";

/** What the lanes of a worker share. */
export interface Workshop {
  readonly connection: NatsConnection;
  readonly offers: Offers;
  readonly experiments?: string;
  readonly signal: AbortSignal;
  log(message: string): void;
}

/** A thread that is set up for one run. */
interface Station {
  readonly run: string;
  readonly thread: Thread<TaskSetUp | number, unknown>;
  readonly consumer: Consumer;
  readonly leaseSeconds: number;
}

type End = { readonly value: unknown } | { readonly fault: Fault };

const ENTRY = new URL("./task_worker.ts", import.meta.url);
/** The shortest wait for a task that the client allows. */
const PULL_MILLISECONDS = 1000;
/** How long a task waits for a coordinator that is away. */
const ABSENCE_MILLISECONDS = 60_000;

/** Takes one task at a time. It computes on a thread, so that this one can renew the lease. */
export class Lane {
  readonly #shop: Workshop;
  #station: Station | undefined;
  #lastBusy = performance.now();

  constructor(shop: Workshop) {
    this.#shop = shop;
  }

  get idleSeconds(): number {
    return Math.max(0, performance.now() - this.#lastBusy) / 1000;
  }

  /** Serves the offered runs until the signal aborts. */
  async serve(): Promise<void> {
    const { offers, signal } = this.#shop, leave = (): void => this.#leave();
    signal.addEventListener("abort", leave);
    while (!signal.aborted) {
      const runs = offers.live(), current = this.#station?.run;
      if (current && !runs.includes(current)) this.#leave();
      for (const run of runs) {
        // A failure here is the server's or the coordinator's; the next offer brings another try.
        await this.#drain(run).catch(() => offers.forget(run));
      }
      await pause(OFFER_MILLISECONDS / 5, signal);
    }
    this.#leave();
  }

  #leave(): void {
    this.#station?.thread.close();
    this.#station = undefined;
  }

  /** Undefined if the run has no task for us, or is refused. */
  async #stationFor(run: string): Promise<Station | undefined> {
    if (this.#station?.run === run) return this.#station;
    const { connection, offers, experiments, signal } = this.#shop;
    const consumer = await consumerOf(connection, run);
    const { num_pending, num_ack_pending } = await consumer.info(true);
    if (num_pending + num_ack_pending === 0) return undefined;
    const { kind, job, leaseSeconds } = await request(
      connection,
      subjectOf(run, "job"),
      null,
      BRIEF,
      { signal },
    );
    this.#leave();
    const station = this.#station = { run, consumer, leaseSeconds, thread: new Thread(ENTRY) };
    try {
      await station.thread.call({ kind, job, experiments });
      return station;
    } catch (error) {
      this.#leave();
      if (!signal.aborted) offers.refuse(run, (error as Error).message);
      return undefined;
    }
  }

  async #drain(run: string): Promise<void> {
    const { offers, signal } = this.#shop;
    while (!signal.aborted && offers.live().includes(run)) {
      const station = await this.#stationFor(run);
      const message = await station?.consumer.next({ expires: PULL_MILLISECONDS });
      if (!station || !message) return;
      using _ = this.#hold(station, message);
      await this.#settle(station, message);
    }
  }

  /** Renews a task's lease. If the server is there but the coordinator stays away, it ends the task. */
  #hold({ run, leaseSeconds }: Station, message: JsMsg): Disposable {
    const { connection, offers } = this.#shop;
    let wanted = performance.now();
    const stillWanted = (): void => void (wanted = performance.now());
    const renewal = setInterval(() => {
      if (connection.isClosed()) return;
      message.working();
      if (offers.live().includes(run)) stillWanted();
      else if (performance.now() - wanted > ABSENCE_MILLISECONDS) this.#leave();
      else connection.rtt().catch(stillWanted);
    }, 1000 * Math.min(leaseSeconds, 10) / 4);
    this.#lastBusy = Infinity;
    return {
      [Symbol.dispose]: () => {
        clearInterval(renewal);
        this.#lastBusy = performance.now();
      },
    };
  }

  async #settle({ run, thread }: Station, message: JsMsg): Promise<void> {
    const { signal, log } = this.#shop, attempt = message.info.deliveryCount;
    const index = await Promise.try(() => parseMessage(INDEX, message.data)).catch(() => undefined);
    if (index === undefined) return message.term();
    log(`Run ${run}: task ${index}, try ${attempt}.`);
    const end: End = attempt > TRIES
      ? {
        fault: {
          message: `No worker finished it in ${TRIES} tries; it may be what kills them.`,
          isInput: false,
        },
      }
      : await thread.call(index).then(
        (value) => ({ value }),
        (error) => ({ fault: faultOf(error) }),
      );
    if (signal.aborted || !this.#station) return message.nak();
    if ("fault" in end) {
      log(`Run ${run}: task ${index} failed: ${end.fault.message}`);
      // The failure may have ended the thread, or spoilt what it holds.
      if (!end.fault.isInput) this.#leave();
      if (attempt < TRIES) return message.nak();
    }
    await this.#handIn(run, { index, ...end });
    message.ack();
  }

  async #handIn(run: string, outcome: object): Promise<void> {
    const { connection, signal } = this.#shop, deadline = performance.now() + ABSENCE_MILLISECONDS;
    for (;; await pause(OFFER_MILLISECONDS, signal)) {
      try {
        await request(connection, subjectOf(run, "outcome"), outcome, v.unknown(), {
          signal,
          timeout: 3,
        });
        return;
      } catch (error) {
        if (!(error instanceof SilenceError) || performance.now() > deadline) throw error;
        // A coordinator that has removed its queue wants no more.
        if (await consumerOf(connection, run).then(() => false, isMissing)) throw error;
      }
    }
  }
}

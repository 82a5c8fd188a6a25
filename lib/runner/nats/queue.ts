import {
  AckPolicy,
  type Consumer,
  jetstream,
  JetStreamApiError,
  type JetStreamClient,
  type JetStreamManager,
  RetentionPolicy,
  StorageType,
} from "@nats-io/jetstream";
import { nanos, type NatsConnection } from "@nats-io/transport-node";
import { InputError } from "../../base/errors.ts";
import { encode } from "../codec.ts";
import { CONSUMER, STREAM_PREFIX, streamOf, subjectOf } from "./protocol.ts";

/** Tasks beyond these wait with the coordinator, so a huge sweep needs little of the server. */
const MOST_QUEUED = 2000;
/** A queue that nobody has served for so long is left over from a killed coordinator. */
const ABANDONED_MILLISECONDS = 24 * 3600 * 1000;
const NOT_FOUND = 404;

function clientOf(connection: NatsConnection): JetStreamClient {
  // The two packages declare the connection from different releases of their common core.
  return jetstream(connection as unknown as Parameters<typeof jetstream>[0], { timeout: 2000 });
}

/** The workers' side of a run's work queue. */
export function consumerOf(connection: NatsConnection, run: string): Promise<Consumer> {
  return clientOf(connection).consumers.get(streamOf(run), CONSUMER);
}

/** Whether the server has answered that it has no such queue. */
export function isMissing(error: unknown): boolean {
  return error instanceof JetStreamApiError && error.status === NOT_FOUND;
}

/** The coordinator's side of a run's work queue. */
export class Queue {
  readonly #manager: JetStreamManager;
  readonly #run: string;
  readonly #leaseSeconds: number;
  /** Tasks below this number have been published. */
  #next = 0;

  private constructor(manager: JetStreamManager, run: string, leaseSeconds: number) {
    this.#manager = manager;
    this.#run = run;
    this.#leaseSeconds = leaseSeconds;
  }

  static async open(connection: NatsConnection, run: string, leaseSeconds: number): Promise<Queue> {
    if (!connection.info?.jetstream) {
      throw new InputError("The NATS server has no JetStream. Start it with `nats-server -js`.");
    }
    const queue = new Queue(
      await clientOf(connection).jetstreamManager(),
      run,
      leaseSeconds,
    );
    await queue.#removeAbandoned().catch(() => {});
    await queue.#create();
    return queue;
  }

  async #removeAbandoned(): Promise<void> {
    for await (const { config, created, state } of this.#manager.streams.list()) {
      const isOld = Date.now() - Date.parse(created) > ABANDONED_MILLISECONDS;
      if (config.name.startsWith(STREAM_PREFIX) && isOld && state.consumer_count === 0) {
        await this.#manager.streams.delete(config.name);
      }
    }
  }

  async #create(): Promise<void> {
    const { streams, consumers } = this.#manager, name = streamOf(this.#run);
    await streams.add({
      name,
      subjects: [subjectOf(this.#run, "tasks")],
      retention: RetentionPolicy.Workqueue,
      storage: StorageType.File,
    });
    await consumers.add(name, {
      durable_name: CONSUMER,
      ack_policy: AckPolicy.Explicit,
      ack_wait: nanos(1000 * this.#leaseSeconds),
      max_ack_pending: -1,
      inactive_threshold: nanos(ABANDONED_MILLISECONDS),
    });
  }

  /** The numbers of tasks that wait and that workers hold. A queue that is lost is made anew. */
  async #state(): Promise<{ waiting: number; held: number }> {
    try {
      const info = await this.#manager.consumers.info(streamOf(this.#run), CONSUMER);
      return { waiting: info.num_pending, held: info.num_ack_pending };
    } catch (error) {
      if (!isMissing(error)) throw error;
      await this.#create();
      return { waiting: 0, held: 0 };
    }
  }

  /**
   * Tops the queue up with tasks below `count` that are not done, and says whether a worker holds
   * one. After a failure it can be called again.
   */
  async fill(count: number, done: ReadonlySet<number>): Promise<boolean> {
    const { waiting, held } = await this.#state(), length = waiting + held, batch: number[] = [];
    // Whatever is neither done nor queued was lost with the server.
    if (length === 0) this.#next = 0;
    let next = this.#next;
    for (; next < count && length + batch.length < MOST_QUEUED; next++) {
      if (!done.has(next)) batch.push(next);
    }
    const client = this.#manager.jetstream(), subject = subjectOf(this.#run, "tasks");
    await Promise.all(batch.map((index) => client.publish(subject, encode(index))));
    this.#next = next;
    return held > 0;
  }

  async remove(): Promise<void> {
    await this.#manager.streams.delete(streamOf(this.#run)).catch(() => {});
  }
}

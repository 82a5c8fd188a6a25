import { hostname } from "node:os";
import type { NatsConnection } from "@nats-io/transport-node";
import * as v from "valibot";
import { VERSION } from "../../base/version.ts";
import { parseMessage, request } from "./messages.ts";
import { OFFER, OFFER_SUBJECT, subjectOf } from "./protocol.ts";

/** A run that is not announced for so long has ended, or lost its coordinator. */
const LIVE_MILLISECONDS = 3000;

/** The runs that a worker has heard of. */
export class Offers {
  readonly #connection: NatsConnection;
  readonly #log: (message: string) => void;
  readonly #heard = new Map<string, number>();
  readonly #refused = new Set<string>();

  constructor(connection: NatsConnection, log: (message: string) => void) {
    this.#connection = connection;
    this.#log = log;
    connection.subscribe(OFFER_SUBJECT, { callback: (_, message) => this.#hear(message.data) });
  }

  #hear(bytes: Uint8Array): void {
    try {
      const { run, version } = parseMessage(OFFER, bytes);
      if (version === VERSION) this.#heard.set(run, performance.now());
      else this.refuse(run, `The run is of Permuta version ${version}, the worker of ${VERSION}.`);
    } catch {
      // Whatever else is sent here is not meant for us.
    }
  }

  /** The runs to serve, oldest first. */
  live(): string[] {
    for (const [run, time] of this.#heard) {
      if (performance.now() - time > LIVE_MILLISECONDS) this.#heard.delete(run);
    }
    return [...this.#heard.keys()].filter((run) => !this.#refused.has(run));
  }

  /** Leaves a run alone until it is announced again. */
  forget(run: string): void {
    this.#heard.delete(run);
  }

  /** Leaves a run to other workers for good, and tells its coordinator why. */
  refuse(run: string, reason: string): void {
    if (this.#refused.has(run)) return;
    this.#refused.add(run);
    this.#log(`Refused run ${run}: ${reason}`);
    const refusal = { worker: `${hostname()}:${Deno.pid}`, reason: reason.slice(0, 2000) };
    request(this.#connection, subjectOf(run, "refusal"), refusal, v.unknown()).catch(() => {});
  }
}

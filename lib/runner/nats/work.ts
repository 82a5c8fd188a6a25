import { range } from "../../numeric/arrays.ts";
import { connect, type ConnectionOptions, describeServer } from "./connection.ts";
import { Lane } from "./lane.ts";
import { Offers } from "./offers.ts";
import { OFFER_MILLISECONDS, pause } from "./protocol.ts";

/** Options of {@linkcode work}. */
export interface WorkOptions {
  readonly threads: number;
  /** The folder of the experiment scripts that may be run. */
  readonly experiments?: string;
  /** Ends the worker once it has had no task for so long. */
  readonly idleSeconds?: number;
  /** Ends the worker, which gives its tasks back. */
  readonly signal: AbortSignal;
  log(message: string): void;
}

/** Takes tasks from the sweeps on a server until it is stopped. */
export async function work(server: ConnectionOptions, options: WorkOptions): Promise<void> {
  const { threads, experiments, idleSeconds = Infinity, log } = options;
  const connection = await connect(server, "worker"), place = describeServer(server);
  const stop = new AbortController(), signal = AbortSignal.any([options.signal, stop.signal]);
  const offers = new Offers(connection, log);
  const lanes = range(threads).map(() =>
    new Lane({ connection, offers, experiments, signal, log })
  );
  connection.closed().then(() => stop.abort());
  await connection.flush();
  log(`Worker ready on ${place}, with ${threads} ${threads === 1 ? "thread" : "threads"}.`);
  const serving = Promise.all(lanes.map((lane) => lane.serve()));
  while (!signal.aborted) {
    if (lanes.every((lane) => lane.idleSeconds > idleSeconds)) stop.abort();
    await pause(OFFER_MILLISECONDS, signal);
  }
  const wasClosed = connection.isClosed(), grace = new AbortController();
  // The lanes give their tasks back; if the server is away, the leases will see to that.
  await Promise.race([
    serving.then(() => connection.flush()).catch(() => {}),
    pause(3000, grace.signal),
  ]);
  grace.abort();
  await connection.close();
  if (wasClosed) throw new Error(`The NATS server at ${place} closed the connection.`);
}

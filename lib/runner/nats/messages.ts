// Request and reply over NATS: exact typed arrays, any size, and validation on arrival.
import { Buffer } from "node:buffer";
import { createInbox, headers, type Msg, type NatsConnection } from "@nats-io/transport-node";
import * as v from "valibot";
import { InputError, quote } from "../../base/errors.ts";
import { decode, encode } from "../codec.ts";

/** The shape that a message must have. */
export type Schema<T> = v.GenericSchema<unknown, T>;

/** Nobody listens on the subject, or no answer came in time. Asking again may help. */
export class SilenceError extends Error {
  override name = "SilenceError";
}

/** Counts what passes, in bytes of payload. */
export interface Traffic {
  sent: number;
  received: number;
}

/** Options of {@linkcode request}. */
export interface RequestOptions {
  /** The longest silence to bear, in seconds. Default: 10. */
  readonly timeout?: number;
  readonly signal?: AbortSignal;
  readonly traffic?: Traffic;
}

const PART_HEADER = "Permuta-Part";
/** The server's limit also counts headers. */
const HEADER_ROOM = 128;
const LARGEST_MESSAGE = 2 ** 30;
/** Parts of a message whose sender died are dropped after this time. */
const ASSEMBLY_MILLISECONDS = 120_000;
const NO_RESPONDERS = 503;

const REPLY = v.union([
  v.strictObject({ error: v.string(), isInput: v.boolean() }),
  v.strictObject({ value: v.optional(v.unknown()) }),
]);

/** Returns a value that has the schema's shape, and refuses any other. */
export function validate<T>(schema: Schema<T>, value: unknown): T {
  const { success, output, issues } = v.safeParse(schema, value, { abortEarly: true });
  if (success) return output;
  // The offending value is not shown: it may be private, or huge.
  const path = v.getDotPath(issues[0]), { expected, type } = issues[0];
  throw new Error(
    `A message is not valid: ${path ? quote(path) : "it"} should be ${expected ?? type}.`,
  );
}

/** Decodes and validates a whole message. */
export function parseMessage<T>(schema: Schema<T>, bytes: Uint8Array): T {
  let value: unknown;
  try {
    value = decode(bytes);
  } catch (error) {
    const reason = error instanceof SyntaxError ? "it is damaged" : (error as Error).message;
    throw new Error(`A message is not valid: ${reason}.`);
  }
  return validate(schema, value);
}

/** Publishes a value, in parts if it is above the server's limit. Returns its size. */
async function send(
  connection: NatsConnection,
  subject: string,
  value: unknown,
  reply?: string,
): Promise<number> {
  const bytes = encode(value), room = (connection.info?.max_payload ?? 2 ** 20) - HEADER_ROOM;
  if (bytes.length > LARGEST_MESSAGE) {
    throw new InputError(`Cannot send ${bytes.length} bytes in one message; the limit is 1 GiB.`);
  }
  const count = Math.ceil(bytes.length / room), id = crypto.randomUUID();
  if (count === 1) connection.publish(subject, bytes, { reply });
  for (let index = 0; count > 1 && index < count; index++) {
    const part = headers();
    part.set(PART_HEADER, `${id} ${index} ${count}`);
    connection.publish(subject, bytes.subarray(index * room, (index + 1) * room), {
      reply,
      headers: part,
    });
    // Without a pause the whole message would pile up in the server's buffer for the receiver.
    await connection.flush().catch(() => {});
  }
  return bytes.length;
}

/** Returns a function that takes messages, and gives the bytes of each that is now whole. */
export function assembler(): (message: Msg) => Uint8Array | undefined {
  const open = new Map<string, { parts: Uint8Array[]; size: number; touched: number }>();
  return ({ headers, data }) => {
    const label = headers?.get(PART_HEADER), now = performance.now();
    if (!label) return data;
    const [id, index, count] = label.split(" ");
    const draft = open.get(id) ?? { parts: [], size: 0, touched: now };
    for (const [key, { touched }] of open) {
      if (key === id || now - touched > ASSEMBLY_MILLISECONDS) open.delete(key);
    }
    // NATS keeps a sender's order, so a gap means that a part is lost, and the message with it.
    if (Number(index) !== draft.parts.length || (draft.size += data.length) > LARGEST_MESSAGE) {
      return undefined;
    }
    if (draft.parts.push(data) === Number(count)) return Buffer.concat(draft.parts);
    open.set(id, { ...draft, touched: now });
    return undefined;
  };
}

/**
 * Sends a value and returns the validated answer. It rejects with a {@linkcode SilenceError}, with
 * the error that the other side threw, or with the signal's reason.
 */
export async function request<T>(
  connection: NatsConnection,
  subject: string,
  value: unknown,
  schema: Schema<T>,
  { timeout = 10, signal, traffic }: RequestOptions = {},
): Promise<T> {
  signal?.throwIfAborted();
  const { promise, resolve, reject } = Promise.withResolvers<Uint8Array>();
  const inbox = createInbox(), assemble = assembler(), abort = (): void => reject(signal?.reason);
  let timer: ReturnType<typeof setTimeout> | undefined;
  const wait = (): void => {
    clearTimeout(timer);
    timer = setTimeout(
      () => reject(new SilenceError(`No answer in ${timeout} s.`)),
      1000 * timeout,
    );
  };
  const subscription = connection.subscribe(inbox, {
    callback(error, message) {
      if (error) return reject(error);
      if (message.headers?.code === NO_RESPONDERS) {
        return reject(new SilenceError("Nobody listens."));
      }
      const whole = assemble(message);
      if (whole) resolve(whole);
      else wait();
    },
  });
  signal?.addEventListener("abort", abort);
  wait();
  try {
    const [sent, bytes] = await Promise.all([send(connection, subject, value, inbox), promise]);
    if (traffic) {
      [traffic.sent, traffic.received] = [traffic.sent + sent, traffic.received + bytes.length];
    }
    const reply = parseMessage(REPLY, bytes);
    if ("error" in reply) throw new (reply.isInput ? InputError : Error)(reply.error);
    return validate(schema, reply.value);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", abort);
    if (!connection.isClosed()) subscription.unsubscribe();
  }
}

/**
 * Answers the valid requests on a subject until it is disposed of. The message of an error that
 * `handle` throws goes to the caller. `await connection.flush()` makes sure that the server knows.
 */
export function answer<T>(
  connection: NatsConnection,
  subject: string,
  schema: Schema<T>,
  handle: (request: T) => unknown,
): Disposable {
  const assemble = assembler();
  const respond = async (bytes: Uint8Array, inbox: string): Promise<void> => {
    try {
      await send(connection, inbox, { value: await handle(parseMessage(schema, bytes)) });
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      await send(connection, inbox, { error: message, isInput: error instanceof InputError });
    }
  };
  const subscription = connection.subscribe(subject, {
    callback(error, message) {
      const whole = error || !message.reply ? undefined : assemble(message);
      // If the connection has closed, the caller meets silence and deals with that.
      if (whole) respond(whole, message.reply!).catch(() => {});
    },
  });
  return { [Symbol.dispose]: () => void (connection.isClosed() || subscription.unsubscribe()) };
}

import { checkNumber, InputError } from "./errors.ts";

type Reply = { readonly value: unknown } | { readonly error: Error; readonly isInput: boolean };

/** The number of threads to use: the caller's choice, or one per core. */
export function threadCount(threads: number | undefined): number {
  return threads === undefined
    ? navigator.hardwareConcurrency
    : checkNumber("threads", threads, { integer: true, min: 1, max: 1024 });
}

/** Whether this program may load `entry` as a worker without a permission prompt. */
export function mayStartThreads(entry: URL): boolean {
  return entry.protocol !== "file:" || Deno.build.standalone ||
    Deno.permissions.querySync({ name: "read", path: entry }).state === "granted";
}

/** A worker thread whose module calls {@linkcode serve}. It answers requests in the order sent. */
export class Thread<Request, Response> {
  readonly #worker: Worker;
  readonly #waiting: PromiseWithResolvers<Response>[] = [];
  #failure: Error | undefined;

  /** Entry modules are named `*_worker.ts`, which is how the package build finds them. */
  constructor(entry: URL) {
    this.#worker = new Worker(entry, { type: "module" });
    this.#worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      const caller = this.#waiting.shift();
      if ("value" in data) caller?.resolve(data.value as Response);
      else caller?.reject(data.isInput ? new InputError(data.error.message) : data.error);
    };
    this.#worker.onerror = (event) => {
      event.preventDefault();
      this.close(new Error(`A worker thread failed: ${event.message}`));
    };
  }

  /** Sends a copy of `request` and waits for the answer. */
  call(request: Request): Promise<Response> {
    if (this.#failure) return Promise.reject(this.#failure);
    const caller = Promise.withResolvers<Response>();
    this.#worker.postMessage(request);
    this.#waiting.push(caller);
    return caller.promise;
  }

  /** Ends the thread at once. Unanswered calls reject with `reason`. */
  close(reason: Error = new Error("The worker thread was closed.")): void {
    this.#failure ??= reason;
    this.#worker.terminate();
    for (const caller of this.#waiting.splice(0)) caller.reject(reason);
  }
}

/** Answers the calls of a {@linkcode Thread}. Call it before the worker module's first `await`. */
export function serve<Request, Response>(
  handle: (request: Request) => Response | Promise<Response>,
): void {
  const scope = self as unknown as Pick<Worker, "onmessage" | "postMessage">;
  let previous = Promise.resolve();
  scope.onmessage = ({ data }: MessageEvent<Request>) => {
    previous = previous.then(async () => {
      try {
        scope.postMessage({ value: await handle(data) });
      } catch (thrown) {
        const error = thrown instanceof Error ? thrown : new Error(String(thrown));
        scope.postMessage({ error, isInput: error instanceof InputError });
      }
    });
  };
}

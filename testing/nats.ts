import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { scratchFolder } from "./cli.ts";
import { testIf } from "./shared.ts";

// Debian installs the server in /usr/sbin, which is not on an ordinary user's path.
const PROGRAM = [...Deno.env.get("PATH")?.split(delimiter) ?? [], "/usr/sbin"]
  .map((folder) => join(folder, "nats-server")).find((path) => existsSync(path));

/** A real NATS server on a free loopback port, with JetStream. It ends with an `await using` block. */
export interface TestServer extends AsyncDisposable {
  readonly url: string;
  /** Kills the server and starts it on the same port; with `forget`, without its stored streams. */
  restart(options?: { forget?: boolean }): Promise<void>;
}

/** Options of {@linkcode startNats}. */
export interface ServerOptions {
  readonly token?: string;
  /** The largest message, in bytes. Default: 1 MiB. */
  readonly maxPayload?: number;
  /** More lines for the server's configuration file. */
  readonly config?: string;
}

/** Reads a stream to its end. `until` waits for a match in all the text so far. */
export function watchText(
  stream: ReadableStream<Uint8Array>,
): { until(pattern: RegExp): Promise<RegExpMatchArray>; readonly whole: Promise<string> } {
  let text = "", hasEnded = false, change = Promise.withResolvers<void>();
  const whole = (async () => {
    const decoder = new TextDecoder();
    for await (const chunk of stream) {
      text += decoder.decode(chunk, { stream: true });
      change.resolve();
      change = Promise.withResolvers();
    }
    hasEnded = true;
    change.resolve();
    return text;
  })();
  return {
    whole,
    async until(pattern) {
      for (;; await change.promise) {
        const match = text.match(pattern);
        if (match) return match;
        if (hasEnded) throw new Error(`The process ended without printing ${pattern}:\n${text}`);
      }
    },
  };
}

/** Kills a process, unless it has ended, and waits for its end. */
export async function kill(child: Deno.ChildProcess): Promise<void> {
  try {
    child.kill("SIGKILL");
  } catch {
    // It has ended already.
  }
  await child.status;
}

/** Starts a {@linkcode TestServer}. */
export async function startNats(options: ServerOptions = {}): Promise<TestServer> {
  if (!PROGRAM) throw new Error("Cannot find nats-server. Install it: apt install nats-server.");
  const { token, maxPayload = 2 ** 20, config = "" } = options, folder = scratchFolder();
  const login = token ? `authorization { token: ${JSON.stringify(token)} }` : "";
  Deno.writeTextFileSync(folder.path("conf"), `max_payload: ${maxPayload}\n${login}\n${config}\n`);
  let port = "-1", stop: () => Promise<unknown>;
  const launch = async (): Promise<void> => {
    const child = new Deno.Command(PROGRAM, {
      args: [
        "-c",
        folder.path("conf"),
        "-a",
        "127.0.0.1",
        "-p",
        port,
        "-js",
        "-sd",
        folder.path("store"),
      ],
      stdout: "null",
      stderr: "piped",
    }).spawn();
    const log = watchText(child.stderr);
    stop = () => Promise.all([kill(child), log.whole]);
    [, port] = await log.until(/client connections on [\d.]+:(\d+)[^]*Server is ready/);
  };
  await launch();
  return {
    url: `nats://127.0.0.1:${port}`,
    async restart({ forget = false } = {}) {
      await stop();
      if (forget) Deno.removeSync(folder.path("store"), { recursive: true });
      await launch();
    },
    async [Symbol.asyncDispose]() {
      await stop();
      folder[Symbol.dispose]();
    },
  };
}

/** A test that calls {@linkcode startNats}. Without the server it is skipped; in CI it fails. */
export function testWithNats(name: string, fn: () => Promise<void>): void {
  testIf(PROGRAM !== undefined, "nats-server", name, fn);
}

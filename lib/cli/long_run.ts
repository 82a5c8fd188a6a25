import type { Progress, RunOptions } from "../base/control.ts";

/** Short runs show no progress at all. */
const QUIET_MILLISECONDS = 500;
const CLEAR_LINE = "\r\x1b[2K";
const INTERRUPTED = 130;
/** A launcher may pass on the signal that the terminal has just sent too. */
const ECHO_MILLISECONDS = 500;

function show(text: string): void {
  Deno.stderr.writeSync(new TextEncoder().encode(CLEAR_LINE + text));
}

/**
 * Runs a long call with a progress line on a terminal (none when piped), and a signal that the
 * first Ctrl-C aborts. A second Ctrl-C exits at once.
 */
export async function longRun<T>(
  work: (options: Required<Omit<RunOptions, "timeLimit">>) => Promise<T>,
): Promise<T> {
  const controller = new AbortController(), started = performance.now();
  const isTerminal = Deno.stderr.isTerminal();
  let hasShown = false;
  const onProgress = ({ stage, done, total }: Progress): void => {
    const elapsed = performance.now() - started;
    if (!isTerminal || elapsed < QUIET_MILLISECONDS) return;
    hasShown = true;
    show(
      `${stage}: ${done}${total ? ` of ${total}` : ""}, ${
        (elapsed / 1000).toFixed(0)
      } s (Ctrl-C stops)`,
    );
  };
  let interrupted = Infinity;
  const interrupt = (): void => {
    if (performance.now() > interrupted + ECHO_MILLISECONDS) Deno.exit(INTERRUPTED);
    interrupted = Math.min(interrupted, performance.now());
    controller.abort();
  };
  Deno.addSignalListener("SIGINT", interrupt);
  try {
    return await work({ signal: controller.signal, onProgress });
  } finally {
    Deno.removeSignalListener("SIGINT", interrupt);
    if (hasShown) show("");
  }
}

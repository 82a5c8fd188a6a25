import cliProgress from "cli-progress";

const LOG_MILLISECONDS = 15_000;

/** A bar with the time left on a terminal; in a log, a line now and then. */
export function progressBar(name: string, total: number): Disposable & { advance(): void } {
  const bar = new cliProgress.SingleBar({
    format: `${name} {bar} {value}/{total} trials, {duration_formatted}, {eta_formatted} left`,
    barsize: 24,
    // Trials differ too much in length for a short window.
    etaBuffer: total + 1,
    linewrap: true,
    clearOnComplete: true,
  }, cliProgress.Presets.shades_classic);
  const started = performance.now(), isTerminal = Deno.stderr.isTerminal();
  let done = 0, logged = started;
  if (isTerminal) bar.start(total, 0);
  return {
    advance(): void {
      const now = performance.now();
      done++;
      if (isTerminal) return bar.update(done);
      if (now - logged < LOG_MILLISECONDS) return;
      logged = now;
      const left = Math.round((now - started) / 1000 * (total - done) / done);
      console.error("%s: %d of %d trials, about %d s left", name, done, total, left);
    },
    [Symbol.dispose]: () => bar.stop(),
  };
}

import { finish, type Finished, spawnScript } from "./cli.ts";

const SCRIPT = "testing/experiments/probe.ts";

/** Starts the probe experiment on one thread, unless the flags say otherwise. */
export function spawnProbe(
  out: string,
  flags: readonly string[] = [],
  env: Record<string, string> = {},
): Deno.ChildProcess {
  return spawnScript(SCRIPT, ["--out", out, "--threads", "1", ...flags], env);
}

/** Runs the probe experiment to its end. */
export function runProbe(...args: Parameters<typeof spawnProbe>): Promise<Finished> {
  return finish(spawnProbe(...args));
}

/** The trials that a process's log shows it to have begun. */
export function begun(log: string): string[] {
  return [...log.matchAll(/began (\w\d)/g)].map(([, name]) => name);
}

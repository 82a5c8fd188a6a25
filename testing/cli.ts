import { join } from "node:path";
import { ROOT } from "./shared.ts";

/** What a finished process left behind. */
export interface Finished {
  readonly code: number;
  readonly stdout: string;
  readonly stderr: string;
}

/** Starts a script of this project, such as `cli.ts`, as a process with piped streams. */
export function spawnScript(
  script: string,
  args: readonly string[],
  env: Record<string, string> = {},
): Deno.ChildProcess {
  return new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--quiet", join(ROOT, script), ...args],
    env: { NO_COLOR: "1", ...env },
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
}

/** Feeds a process its input and waits for its end. */
export async function finish(
  child: Deno.ChildProcess,
  stdin: string | Uint8Array = "",
): Promise<Finished> {
  const feeding = new Blob([stdin as BlobPart]).stream().pipeTo(child.stdin).catch(() => {});
  const [{ code, stdout, stderr }] = await Promise.all([child.output(), feeding]);
  return {
    code,
    stdout: new TextDecoder().decode(stdout),
    stderr: new TextDecoder().decode(stderr),
  };
}

/** Runs the command line as a user would. */
export function runCli(
  args: readonly string[],
  options: { stdin?: string | Uint8Array; env?: Record<string, string> } = {},
): Promise<Finished> {
  return finish(spawnScript("cli.ts", args, options.env), options.stdin);
}

/** A folder that is removed at the end of a `using` block. */
export function scratchFolder(): Disposable & { path(name?: string): string } {
  const folder = Deno.makeTempDirSync({ prefix: "permuta-" });
  return {
    path: (name = "") => join(folder, name),
    [Symbol.dispose]: () => Deno.removeSync(folder, { recursive: true }),
  };
}

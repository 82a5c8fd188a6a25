import { cpus } from "node:os";

/** The processor, core count and runtime, in one line. */
export function describeHardware(): string {
  const model = cpus()[0]?.model.replace(/\((R|TM)\)/g, "").replace(/\s+/g, " ").trim();
  const cores = navigator.hardwareConcurrency;
  return `${model || Deno.build.arch}, ${cores} cores, Deno ${Deno.version.deno}`;
}

/** The commit that is checked out in `folder`, or `"unknown"`. */
export async function currentCommit(folder: string | URL): Promise<string> {
  try {
    const args = ["rev-parse", "--short=12", "HEAD"];
    const { stdout } = await new Deno.Command("git", { args, cwd: folder }).output();
    return new TextDecoder().decode(stdout).trim() || "unknown";
  } catch {
    return "unknown";
  }
}

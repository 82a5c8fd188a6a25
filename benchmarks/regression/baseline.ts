import { join } from "node:path";
import { Command } from "commander";
import { InputError } from "../../lib/base/errors.ts";
import { quotePath, readBytes } from "../../lib/base/files.ts";
import type { Costs } from "./measure.ts";

/** The contents of `results/benchmarks.json`. */
export interface Baseline {
  readonly schemaVersion: 1;
  readonly commit: string;
  readonly hardware: string;
  readonly costs: Costs;
}

/** The flags that recording and checking share. */
export interface Flags {
  readonly baseline: string;
  readonly folder?: string;
}

export function baselineCommand(name: string, description: string): Command {
  return new Command(`deno task ${name}`)
    .description(description)
    .argument("[pattern]", "only the benchmarks whose `file/group: name` matches")
    .option(
      "--baseline <file>",
      "the baseline",
      join(import.meta.dirname!, "../../results/benchmarks.json"),
    )
    .option("--folder <folder>", "where the *_bench.ts files are (default: benchmarks/)");
}

export async function readBaseline(path: string): Promise<Baseline> {
  const text = new TextDecoder().decode(await readBytes(path));
  const baseline = await Promise.try(() => JSON.parse(text)).catch(() => undefined);
  if (baseline?.schemaVersion === 1 && baseline.costs) return baseline;
  throw new InputError(`${quotePath(path)} is not a baseline of format version 1.`);
}

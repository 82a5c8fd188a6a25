// `deno task bench:record`. See docs/benchmarks.md.
import { existsSync, mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../../lib/base/errors.ts";
import { writeWhole } from "../../lib/base/files.ts";
import { jsonText } from "../../lib/cli/output.ts";
import { quantile } from "../../lib/numeric/arrays.ts";
import { currentCommit, describeHardware } from "../../lib/runner/machine.ts";
import { runCommand } from "../../lib/runner/run_command.ts";
import { filesFor } from "../harness.ts";
import { type Baseline, baselineCommand, type Flags, readBaseline } from "./baseline.ts";
import { type Cost, type Costs, measureFile } from "./measure.ts";

const PROCESSES = 3;

async function record(
  pattern: string | undefined,
  { baseline: path, folder }: Flags,
): Promise<void> {
  const earlier = pattern && existsSync(path) ? (await readBaseline(path)).costs : {};
  const costs: Costs = {};
  for (const file of filesFor(pattern, folder)) {
    const runs: Costs[] = [];
    while (runs.length < PROCESSES) runs.push(await measureFile(file, pattern));
    for (const id of Object.keys(runs[0])) {
      const median = (field: keyof Cost): number =>
        Number(quantile(runs.map((run) => run[id][field]), 0.5).toPrecision(4));
      costs[id] = { ratio: median("ratio"), seconds: median("seconds") };
      console.log("%s: %s times the reference", id, costs[id].ratio);
    }
  }
  if (Object.keys(costs).length === 0) throw new InputError("No benchmark matches.");
  const baseline: Baseline = {
    schemaVersion: 1,
    commit: await currentCommit(import.meta.dirname!),
    hardware: describeHardware(),
    costs: { ...earlier, ...costs },
  };
  mkdirSync(dirname(path), { recursive: true });
  await writeWhole(path, jsonText(baseline));
}

await runCommand(
  baselineCommand(
    "bench:record",
    "Stores what the benchmarks cost. A pattern keeps the other entries.",
  )
    .action(record),
);

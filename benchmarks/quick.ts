// Runs every benchmark once, to show that it works: `deno run -A benchmarks/quick.ts [PATTERN]`.
import { timed } from "../lib/runner/timing.ts";
import { filesFor, loadWorkloads } from "./harness.ts";

const [pattern] = Deno.args;
let count = 0;

function fail(what: string, error: unknown): never[] {
  console.error("FAILED %s:", what, error);
  Deno.exitCode = 1;
  return [];
}

for (const file of filesFor(pattern)) {
  const workloads = await loadWorkloads(file, pattern).catch((error) => fail(file, error));
  for (const { id, prepare } of workloads.filter(({ goal }) => !goal)) {
    count++;
    await timed(async () => await (await prepare())()).then(
      ({ cpuSeconds }) => console.log("ok %s (%s s)", id, cpuSeconds.toFixed(2)),
      (error) => fail(id, error),
    );
  }
}
if (count === 0) fail("the quick check", "no benchmark matches.");

// Runs the long workloads once and prints time and memory beside their goals:
// `deno run -A benchmarks/targets.ts [PATTERN]`. Each has a process, and so a peak memory, of its own.
import process from "node:process";
import { formatNumber } from "../lib/runner/markdown.ts";
import { filesFor, loadWorkloads, type Workload } from "./harness.ts";

function beside(value: number, unit: string, goal: number | undefined): string {
  const verdict = goal === undefined ? "" : ` (goal ${goal}: ${value <= goal ? "met" : "MISSED"})`;
  return `${formatNumber(value, 3)} ${unit}${verdict}`;
}

async function measure({ id, goal = {}, prepare }: Workload): Promise<void> {
  const work = await prepare();
  const before = process.cpuUsage(), started = performance.now();
  const remark = await work();
  const seconds = (performance.now() - started) / 1000, { user, system } = process.cpuUsage(before);
  const facts = [
    beside(seconds, "s", goal.seconds),
    `${formatNumber((user + system) / 1e6, 3)} s of CPU`,
    `peak ${beside(process.resourceUsage().maxRSS / 1024, "MB", goal.megabytes)}`,
  ];
  console.log("%s: %s%s", id, facts.join(", "), typeof remark === "string" ? `; ${remark}` : "");
}

async function measureApart(pattern: string | undefined): Promise<void> {
  let count = 0;
  for (const file of filesFor(pattern)) {
    for (const { id } of (await loadWorkloads(file, pattern)).filter(({ goal }) => goal)) {
      count++;
      const args = ["run", "-A", "--quiet", import.meta.filename!, "--one", file, id];
      const { success } = await new Deno.Command(Deno.execPath(), { args }).spawn().status;
      if (!success) Deno.exitCode = 1;
    }
  }
  if (count > 0) return;
  console.error("error: no target matches.");
  Deno.exitCode = 2;
}

const [first, file, id] = Deno.args;
if (first !== "--one") await measureApart(first);
else await measure((await loadWorkloads(file)).find((one) => one.id === id && one.goal)!);

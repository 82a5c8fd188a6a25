// Times one file's benchmarks against the reference workload. It runs in a fresh process each time,
// because what the compiler makes of a function differs from process to process.
import { quantile } from "../../lib/numeric/arrays.ts";
import { threadSeconds } from "../../lib/runner/timing.ts";
import { loadWorkloads, sink, type Work } from "../harness.ts";
import { referenceWork } from "./reference.ts";

/** What one call of a benchmark costs. */
export interface Cost {
  /** In calls of the reference workload. */
  readonly ratio: number;
  /** CPU time, for the reader only. */
  readonly seconds: number;
}

export type Costs = Record<string, Cost>;

const BATCH_SECONDS = 0.01;
const WARM_UP_SECONDS = 0.1;
const MEASURE_SECONDS = 0.25;
const FEWEST_ROUNDS = 5;

/** CPU seconds per call, over a batch of at least {@linkcode BATCH_SECONDS}. */
async function timeBatch(work: Work, seconds = BATCH_SECONDS): Promise<number> {
  const started = threadSeconds();
  for (let calls = 0, step = 1;; step = Math.ceil(calls / 2)) {
    for (let i = 0; i < step; i++, calls++) {
      sink.value = work();
      if (sink.value instanceof Promise) await sink.value;
    }
    const spent = threadSeconds() - started;
    if (spent >= seconds) return spent / calls;
  }
}

/** The two take turns, so that a slow spell of the machine falls on both. */
async function costOf(work: Work): Promise<Cost> {
  await timeBatch(work, WARM_UP_SECONDS);
  const times: number[] = [], ratios: number[] = [], end = threadSeconds() + MEASURE_SECONDS;
  while (times.length < FEWEST_ROUNDS || threadSeconds() < end) {
    const reference = await timeBatch(referenceWork), time = await timeBatch(work);
    times.push(time);
    ratios.push(time / reference);
  }
  return { ratio: quantile(ratios, 0.5), seconds: quantile(times, 0.5) };
}

/** The costs of a file's benchmarks that match `pattern`, measured in a new process. */
export async function measureFile(file: string, pattern = ""): Promise<Costs> {
  const { success, stdout } = await new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--quiet", import.meta.filename!, file, pattern],
    stderr: "inherit",
  }).output();
  if (!success) throw new Error(`The benchmarks of ${file} failed.`);
  return JSON.parse(new TextDecoder().decode(stdout).trimEnd().split("\n").at(-1)!);
}

if (import.meta.main) {
  const [file, pattern] = Deno.args, costs: Costs = {};
  const workloads = (await loadWorkloads(file, pattern)).filter((one) =>
    !one.goal && !one.baseline
  );
  if (workloads.length > 0) await timeBatch(referenceWork, WARM_UP_SECONDS);
  for (const { id, prepare } of workloads) costs[id] = await costOf(await prepare());
  console.log(JSON.stringify(costs));
}

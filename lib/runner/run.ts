import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { indexOfName, InputError } from "../base/errors.ts";
import { quotePath } from "../base/files.ts";
import { threadCount } from "../base/threads.ts";
import { sum } from "../numeric/arrays.ts";
import type { Experiment, Profile } from "./experiment.ts";
import { formatDuration } from "./markdown.ts";
import { labelOf, type PlannedTrial, planTrials, type Selection, selectTrials } from "./plan.ts";
import { progressBar } from "./progress.ts";
import { writeReport } from "./report.ts";
import { summarise } from "./summary.ts";
import type { Fault, TrialRecord, TrialRunner } from "./trial.ts";
import { TrialStore } from "./trial_store.ts";
import { threadTrials } from "./trial_threads.ts";

/** The flags of an experiment script, parsed. */
export interface RunRequest extends Selection {
  readonly profile: Profile;
  readonly seed: number;
  readonly out?: string;
  readonly threads?: number;
  readonly timeLimit?: number;
  readonly fresh?: boolean;
  readonly reuse?: boolean;
  readonly list?: boolean;
  readonly render?: boolean;
  readonly merge?: true | readonly string[];
  /** Default: threads. */
  readonly runner?: TrialRunner;
}

type Records = Map<string, TrialRecord>;
type Failures = (PlannedTrial & Fault)[];

async function outputFolder(experiment: Experiment, { out, profile }: RunRequest): Promise<string> {
  const committed = join("results", experiment.name);
  if (profile !== "smoke") return out ?? committed;
  if (out === undefined) return await Deno.makeTempDir({ prefix: `permuta-${experiment.name}-` });
  // The script may be run from anywhere, so its own checkout is guarded too.
  const guarded = [
    pathToFileURL(committed),
    new URL(`../results/${experiment.name}`, experiment.url),
  ];
  if (!guarded.some(({ href }) => href === pathToFileURL(resolve(out)).href)) return out;
  throw new InputError(`A smoke run may not overwrite ${quotePath(out)}. Choose another --out.`);
}

async function keptRecords(
  plan: readonly PlannedTrial[],
  store: TrialStore,
  { reuse, render, merge }: RunRequest,
): Promise<Records> {
  const records: Records = new Map();
  let outdated = 0;
  const others = Array.isArray(merge) ? merge.map((out) => new TrialStore(out)) : [];
  for (const source of [store, ...others]) {
    for (const trial of plan) {
      const kept = records.has(trial.key) ? undefined : await source.read(trial);
      if (!kept) continue;
      if (kept.code !== trial.code && !reuse && !render) {
        outdated++;
        continue;
      }
      records.set(trial.key, kept.record);
      if (source !== store || (reuse && kept.code !== trial.code)) {
        await store.write(trial, kept.record);
      }
    }
  }
  if (outdated > 0) {
    console.error("%d kept trials come from other code; --reuse would accept them.", outdated);
  }
  return records;
}

function listCells(trials: readonly PlannedTrial[], records: Records): void {
  for (const [label, repeats] of Map.groupBy(trials, labelOf)) {
    const costs = repeats.flatMap(({ key }) => records.get(key)?.cpuSeconds ?? []);
    const cost = costs.length > 0 ? `, ${formatDuration(sum(costs) / costs.length)} each` : "";
    console.log("%s: %d of %d kept%s", label, costs.length, repeats.length, cost);
  }
}

async function runTrials(
  experiment: Experiment,
  trials: readonly PlannedTrial[],
  { store, records }: { store: TrialStore; records: Records },
  { runner, threads, timeLimit }: RunRequest,
): Promise<Failures> {
  if (trials.length === 0) return [];
  const faults = new Map<string, Fault>(), stop = new AbortController();
  const deadline = performance.now() + 1000 * (timeLimit ?? Infinity);
  const checkClock = (): void => void (performance.now() > deadline && stop.abort());
  const clock = setInterval(checkClock, 250);
  using bar = progressBar(experiment.name, trials.length);
  runner ??= threadTrials(experiment, Math.min(threadCount(threads), trials.length), store.folder);
  await runner(trials, async (trial, end) => {
    if ("record" in end) {
      await store.write(trial, end.record);
      records.set(trial.key, end.record);
    } else faults.set(trial.key, end.fault);
    bar.advance();
    checkClock();
  }, stop.signal).finally(() => clearInterval(clock));
  return trials.flatMap((trial) => {
    const fault = faults.get(trial.key);
    return fault ? [{ ...trial, ...fault }] : [];
  });
}

function printFailures(failures: Failures): void {
  for (const [message, [first, ...rest]] of Map.groupBy(failures, ({ message }) => message)) {
    const others = rest.length > 0 ? ` and ${rest.length} more` : "";
    const detail = first.isInput ? message : first.stack ?? message;
    console.error(
      "error: %s (repeat %d)%s failed: %s",
      labelOf(first),
      first.repeat,
      others,
      detail,
    );
  }
}

/** Runs what is asked for and not yet kept, writes the report, and returns the exit code. */
export async function run(experiment: Experiment, request: RunRequest): Promise<number> {
  const { profile, seed, shard, merge, render } = request;
  const plan = planTrials(experiment, profile, seed), selected = selectTrials(plan, request);
  const tables = typeof experiment.tables === "function"
    ? await experiment.tables(profile)
    : experiment.tables;
  // Mistakes in the tables should show before the trials have used their time.
  summarise(tables, []);
  for (const { table } of plan) indexOfName("table", table, tables.map(({ name }) => name));

  const out = await outputFolder(experiment, request), store = new TrialStore(out);
  if (!request.list) await store.open(request.fresh && !request.only);
  const records = await keptRecords(plan, store, request);
  if (request.list) {
    listCells(selected, records);
    return 0;
  }
  if (request.fresh) selected.forEach(({ key }) => records.delete(key));
  const waiting = selected.filter(({ key }) => !records.has(key));
  if (merge && waiting.length > 0) {
    throw new InputError(
      `Cannot merge: ${waiting.length} of ${selected.length} trials are missing, such as ${
        labelOf(waiting[0])
      }. Run without --merge to finish them, or with --render for a partial report.`,
    );
  }
  const failures = render ? [] : await runTrials(experiment, waiting, { store, records }, request);
  printFailures(failures);
  const code = failures.length === 0 ? 0 : failures.every(({ isInput }) => isInput) ? 2 : 1;
  const tally = `${experiment.name}: ${records.size} of ${plan.length} trials`;
  if (shard) {
    console.error("%s kept. Once all shards have ended, run with --merge.", tally);
    return code;
  }
  if (records.size === 0 && plan.length > 0) {
    console.error("error: no trial has finished, so nothing is written to %s.", quotePath(out));
    return code || 2;
  }
  const { result, figureError } = await writeReport(experiment, {
    profile,
    seed,
    tables,
    plan,
    records,
    failures: failures.map(({ table, setting, method, repeat, message }) => (
      { table, setting, method, repeat, message }
    )),
  }, out);
  console.error("%s, %s of CPU time.", tally, formatDuration(result.cpuSeconds));
  console.log("%s", join(out, "table.md"));
  if (figureError === undefined) return code;
  console.error("error: the tables are written, but the figures failed:", figureError);
  return code || 1;
}

import { InputError, quote } from "../base/errors.ts";
import type { Experiment, FinishedTrial, Metrics, Outcome, Trial } from "./experiment.ts";
import { describeHardware } from "./machine.ts";
import type { PlannedTrial } from "./plan.ts";
import { timed } from "./timing.ts";

/** What is kept of a finished trial. */
export interface TrialRecord
  extends
    Pick<FinishedTrial, "metrics" | "rows" | "notFinite" | "data" | "seconds" | "cpuSeconds"> {
  readonly hardware: string;
}

/** Why a trial did not finish. */
export interface Fault {
  readonly message: string;
  readonly isInput: boolean;
  readonly stack?: string;
}

/** How a trial ended. */
export type TrialEnd = { readonly record: TrialRecord } | { readonly fault: Fault };

/** Runs trials somewhere and reports each as it ends. It starts no more once `signal` aborts. */
export type TrialRunner = (
  trials: readonly PlannedTrial[],
  report: (trial: PlannedTrial, end: TrialEnd) => Promise<void>,
  signal: AbortSignal,
) => Promise<void>;

export function faultOf(error: unknown): Fault {
  return error instanceof Error
    ? { message: error.message, isInput: error instanceof InputError, stack: error.stack }
    : { message: String(error), isInput: false };
}

/** A value as indentless JSON, with typed arrays as plain ones. */
export function plainJson(value: unknown): string {
  return JSON.stringify(
    value,
    (_, item) => ArrayBuffer.isView(item) ? Array.from(item as Float64Array) : item,
  );
}

/** The finite metrics. The names of other numbers are added to `notFinite`. */
export function finiteMetrics(metrics: Metrics, notFinite: string[]): Record<string, number> {
  return Object.fromEntries(
    Object.entries(metrics).filter((entry): entry is [string, number] => {
      const [name, value] = entry;
      if (value === null || value === undefined) return false;
      if (typeof value !== "number") throw new Error(`The metric ${quote(name)} is not a number.`);
      if (!Number.isFinite(value)) notFinite.push(name);
      return Number.isFinite(value);
    }),
  );
}

function checkOutcome(outcome: Outcome): void {
  if (outcome?.metrics || outcome?.rows || outcome?.data !== undefined) return;
  throw new Error("A trial must return an object with `metrics`, `rows` or `data`.");
}

/** Runs one trial on this thread. */
export async function measureTrial(
  experiment: Experiment,
  planned: PlannedTrial,
  shared: Trial<unknown>["shared"],
): Promise<TrialRecord> {
  const { key: _key, code: _code, sweep, ...trial } = structuredClone(planned);
  const { value, seconds, cpuSeconds } = await timed(() =>
    experiment.sweeps[sweep].trial({ ...trial, shared })
  );
  checkOutcome(value);
  const notFinite: string[] = [];
  const record: TrialRecord = {
    metrics: finiteMetrics(value.metrics ?? {}, notFinite),
    rows: (value.rows ?? []).map((row) => ({
      table: row.table ?? trial.table,
      setting: row.setting ?? trial.setting,
      method: row.method ?? trial.method,
      metrics: finiteMetrics(row.metrics, notFinite),
    })),
    notFinite,
    data: value.data,
    seconds,
    cpuSeconds,
    hardware: describeHardware(),
  };
  // A fresh record must be the same as one that is read back.
  return JSON.parse(plainJson(record));
}

/** Like {@linkcode measureTrial}, but a failure is returned, not thrown. */
export function runTrial(...args: Parameters<typeof measureTrial>): Promise<TrialEnd> {
  return measureTrial(...args).then(
    (record) => ({ record }),
    (error) => ({ fault: faultOf(error) }),
  );
}

import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError, listNames, quote } from "../base/errors.ts";
import { writeWhole } from "../base/files.ts";
import { sum } from "../numeric/arrays.ts";
import { toSvg } from "../plot/svg.ts";
import type {
  Experiment,
  Findings,
  FinishedTrial,
  Profile,
  TableDefinition,
} from "./experiment.ts";
import { currentCommit } from "./machine.ts";
import { resultMarkdown } from "./markdown.ts";
import type { PlannedTrial } from "./plan.ts";
import { type ExperimentResult, readResult, type TrialFailure } from "./result.ts";
import { summarise } from "./summary.ts";
import { finiteMetrics, plainJson, type TrialRecord } from "./trial.ts";

/** What a run has to report. */
export interface RunState {
  readonly profile: Profile;
  readonly seed: number;
  readonly tables: readonly TableDefinition[];
  readonly plan: readonly PlannedTrial[];
  /** By the trial's key. */
  readonly records: ReadonlyMap<string, TrialRecord>;
  readonly failures: readonly TrialFailure[];
}

function findingsOf(experiment: Experiment, run: RunState): Findings {
  const trials = run.plan.flatMap(({ key, sweep, table, setting, method, params, repeat }) => {
    const record = run.records.get(key);
    return record ? [{ sweep, table, setting, method, params, repeat, ...record }] : [];
  });
  const derived = (experiment.derive?.(trials) ?? [])
    .map((row) => ({ ...row, metrics: finiteMetrics(row.metrics, []) }));
  const measured = trials.flatMap((trial) => [trial, ...trial.rows]);
  return { profile: run.profile, trials, rows: summarise(run.tables, [...measured, ...derived]) };
}

/** What the reader must know before trusting the means. */
function gapsOf(trials: readonly FinishedTrial[], planned: number): string[] {
  const spoilt = trials.filter(({ notFinite }) => notFinite.length > 0);
  const names = spoilt.flatMap(({ setting, method, notFinite }) =>
    notFinite.map((metric) => `${setting}, ${method}, ${metric}`)
  );
  return [
    trials.length < planned ? `Incomplete: ${trials.length} of ${planned} trials finished.` : "",
    spoilt.length > 0
      ? `${spoilt.length} trials gave values that are not finite, which the means leave out: ${
        listNames([...new Set(names)])
      }.`
      : "",
  ].filter(Boolean);
}

/** Writes the figures and `data.json`, and returns the figures' names. */
async function writeExtras(
  experiment: Experiment,
  findings: Findings,
  out: string,
): Promise<string[]> {
  const figures = await experiment.figures?.(findings) ?? {};
  for (const [name, figure] of Object.entries(figures)) {
    if (!/^\w[\w.-]*$/.test(name)) {
      throw new InputError(`The figure name ${quote(name)} must be letters, digits and "_.-".`);
    }
    const isSvg = typeof figure === "string";
    await writeWhole(join(out, `${name}.svg`), isSvg ? figure : await toSvg(figure));
    if (!isSvg) await writeWhole(join(out, `${name}.vl.json`), `${plainJson(figure)}\n`);
  }
  if (experiment.data) {
    await writeWhole(join(out, "data.json"), `${plainJson(await experiment.data(findings))}\n`);
  }
  return Object.keys(figures);
}

async function removeOldFigures(out: string, current: readonly string[]): Promise<void> {
  const { figures = [] } = await readResult(out).catch(() => ({ figures: [] }));
  for await (const { name } of Deno.readDir(out)) {
    const figure = name.match(/^(.*)\.(svg|vl\.json)$/)?.[1];
    if (figure && figures.includes(figure) && !current.includes(figure)) {
      await Deno.remove(join(out, name));
    }
  }
}

/** One row a line keeps the file short and its changes readable. */
function resultJson({ rows, ...head }: ExperimentResult): string {
  const lines = rows.map((row) => `    ${JSON.stringify(row)}`).join(",\n");
  return `${JSON.stringify(head, null, 2).slice(0, -2)},\n  "rows": [\n${lines}\n  ]\n}\n`;
}

/** Writes the report to `out`. If the figures fail, the tables are still written. */
export async function writeReport(
  experiment: Experiment,
  run: RunState,
  out: string,
): Promise<{ result: ExperimentResult; figureError?: unknown }> {
  const findings = findingsOf(experiment, run), { trials, rows } = findings;
  const { profile, seed, plan, failures } = run;
  let figures: string[] = [], figureError: unknown;
  try {
    figures = await writeExtras(experiment, findings, out);
    await removeOldFigures(out, figures);
  } catch (error) {
    figureError = error;
  }
  const total = (values: number[]): number => Number(sum(values).toFixed(3));
  const machines = new Set([...run.records.values()].map(({ hardware }) => hardware));
  const { name, title, paper, url } = experiment;
  const result: ExperimentResult = {
    schemaVersion: 1,
    experiment: name,
    title,
    paper,
    profile,
    seed,
    commit: url.startsWith("file:") ? await currentCommit(dirname(fileURLToPath(url))) : "unknown",
    hardware: [...machines].sort().join("; "),
    seconds: total(trials.map(({ seconds }) => seconds)),
    cpuSeconds: total(trials.map(({ cpuSeconds }) => cpuSeconds)),
    trials: { planned: plan.length, finished: trials.length },
    deviations: [...experiment.deviations?.(profile) ?? [], ...gapsOf(trials, plan.length)],
    failures,
    tables: run.tables.map(({ published: _published, elsewhere: _elsewhere, ...info }) => info),
    figures,
    rows,
  };
  await writeWhole(join(out, "result.json"), resultJson(result));
  await writeWhole(join(out, "table.md"), resultMarkdown(result));
  return { result, figureError };
}

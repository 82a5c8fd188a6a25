import * as v from "valibot";
import { indexOfName, InputError, quote } from "../../base/errors.ts";
import {
  type Experiment,
  experimentScripts,
  importExperiment,
  type Profile,
  PROFILES,
} from "../experiment.ts";
import { planTrials } from "../plan.ts";
import { sharedValues } from "../shared_values.ts";
import { measureTrial, type TrialRunner } from "../trial.ts";
import { type ClusterOptions, runBatch } from "./coordinator.ts";
import { validate } from "./messages.ts";

/** Only names and digests: the worker plans the trials again from its own copy of the script. */
const JOB = v.strictObject({
  experiment: v.string(),
  profile: v.picklist(PROFILES),
  seed: v.number(),
  trials: v.array(v.strictObject({ key: v.string(), code: v.string() })),
});

const METRICS = v.record(v.string(), v.pipe(v.number(), v.finite()));

const RECORD = v.strictObject({
  metrics: METRICS,
  rows: v.array(
    v.strictObject({
      table: v.string(),
      setting: v.string(),
      method: v.string(),
      metrics: METRICS,
    }),
  ),
  notFinite: v.array(v.string()),
  data: v.optional(v.unknown()),
  seconds: v.number(),
  cpuSeconds: v.number(),
  hardware: v.string(),
});

/** The worker's side of an experiment, which must be one of the scripts in `folder`. */
export async function trialTasks(
  given: unknown,
  folder: string | undefined,
): Promise<(index: number) => Promise<unknown>> {
  const job = validate(JOB, given);
  if (folder === undefined) throw new InputError("It has no experiments; give it --experiments.");
  const scripts = experimentScripts(folder);
  indexOfName("experiment", job.experiment, [...scripts.keys()]);
  const experiment = await importExperiment(scripts.get(job.experiment)!);
  const own = new Map(planTrials(experiment, job.profile, job.seed).map((one) => [one.key, one]));
  const trials = job.trials.map(({ key, code }) => {
    if (own.get(key)?.code === code) return own.get(key)!;
    throw new InputError(`Its copy of the experiment ${quote(job.experiment)} is another version.`);
  });
  const shared = sharedValues();
  return (index) => measureTrial(experiment, trials[index], shared);
}

/** Has workers run an experiment's trials. */
export function clusterTrials(
  { name }: Experiment,
  { profile, seed }: { readonly profile: Profile; readonly seed: number },
  options: ClusterOptions,
): TrialRunner {
  return (trials, report, signal) =>
    runBatch(
      {
        kind: "experiment",
        job: {
          experiment: name,
          profile,
          seed,
          trials: trials.map(({ key, code }) => ({ key, code })),
        },
        count: trials.length,
        schema: RECORD,
        report: (index, end) => report(trials[index], "value" in end ? { record: end.value } : end),
      },
      options,
      signal,
    );
}

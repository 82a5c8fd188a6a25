import { serve } from "../base/threads.ts";
import { importExperiment, type Trial } from "./experiment.ts";
import { sharedValues } from "./shared_values.ts";
import { runTrial } from "./trial.ts";
import type { TrialRequest } from "./trial_threads.ts";

let shared: Trial<unknown>["shared"] | undefined;

serve(async ({ url, folder, trial }: TrialRequest) =>
  runTrial(await importExperiment(url), trial, shared ??= sharedValues(folder))
);

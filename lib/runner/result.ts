import { existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../base/errors.ts";
import { fileError, quotePath, readBytes } from "../base/files.ts";
import { type Chart, chart } from "../plot/chart.ts";
import type { Place, Profile, TableInfo } from "./experiment.ts";

/**
 * How a row stands to the published figure. It is `"matched"` within two published standard
 * deviations, or within 5% where there is none; `"quoted"` if it is not measured or not scored.
 */
export type Verdict = "matched" | "beaten" | "missed" | "quoted" | "elsewhere";

/** One metric of one method in one setting. */
export interface ResultRow extends Place {
  /** The metric's name. */
  readonly metric: string;
  /** Null where the row is only quoted. */
  readonly mean: number | null;
  /** The sample standard deviation; 0 for one run, null for none. */
  readonly sd: number | null;
  /** The number of values behind the mean. */
  readonly runs: number;
  /** The published figure, or the one measured elsewhere. */
  readonly paper: number | null;
  /** The published standard deviation. */
  readonly paperSd?: number;
  /** Absent where nothing is published. */
  readonly verdict?: Verdict;
  /** Where a figure with the verdict `"elsewhere"` was measured. */
  readonly source?: string;
}

/** A trial that threw. */
export interface TrialFailure extends Place {
  /** Counts from 0. */
  readonly repeat: number;
  /** The error's message. */
  readonly message: string;
}

/** The contents of `result.json`. */
export interface ExperimentResult {
  /** The version of this format. */
  readonly schemaVersion: 1;
  /** The script's name. */
  readonly experiment: string;
  /** What it is about. */
  readonly title: string;
  /** The title of the paper that is re-run. */
  readonly paper?: string;
  /** The run's size. */
  readonly profile: Profile;
  /** The seed from which all others derive. */
  readonly seed: number;
  /** The commit that was checked out when the report was written, or `"unknown"`. */
  readonly commit: string;
  /** The machines that ran the trials. */
  readonly hardware: string;
  /** Wall time, summed over the trials. */
  readonly seconds: number;
  /** CPU time, summed over the trials. */
  readonly cpuSeconds: number;
  /** How many trials the profile has, and how many are behind the rows. */
  readonly trials: { readonly planned: number; readonly finished: number };
  /** How this run differs from the paper's. */
  readonly deviations: readonly string[];
  /** The trials that threw in the last run. */
  readonly failures: readonly TrialFailure[];
  /** The tables that the rows belong to. */
  readonly tables: readonly TableInfo[];
  /** The names of the figures beside this file. */
  readonly figures: readonly string[];
  /** The measurements. */
  readonly rows: readonly ResultRow[];
}

function pathIn(folder: string | URL, ...names: string[]): string {
  return join(folder instanceof URL ? fileURLToPath(folder) : folder, ...names);
}

async function readJson(folder: string | URL, name: string): Promise<Record<string, unknown>> {
  const path = pathIn(folder, name);
  const text = new TextDecoder().decode(await readBytes(path));
  try {
    return Object(JSON.parse(text));
  } catch {
    throw new InputError(`Cannot read ${quotePath(path)}: it is not JSON.`);
  }
}

/** Reads `result.json` from an experiment's output folder. */
export async function readResult(folder: string | URL): Promise<ExperimentResult> {
  const result = await readJson(folder, "result.json");
  if (result.schemaVersion === 1 && Array.isArray(result.rows)) {
    return result as unknown as ExperimentResult;
  }
  throw new InputError(`The result in ${quotePath(folder)} is not of format version 1.`);
}

/** Reads the results in all sub-folders of a folder such as `results/`, in the order of their names. */
export async function readResults(folder: string | URL): Promise<ExperimentResult[]> {
  const names = await readdir(folder).catch((error) => {
    throw fileError("read", folder, error);
  });
  const finished = names.sort().filter((name) => existsSync(pathIn(folder, name, "result.json")));
  return await Promise.all(finished.map((name) => readResult(pathIn(folder, name))));
}

/** Reads a chart that an experiment drew, ready to show in a notebook. */
export async function readFigure(folder: string | URL, name: string): Promise<Chart> {
  return chart(await readJson(folder, `${name}.vl.json`));
}

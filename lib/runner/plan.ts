import { createHash } from "node:crypto";
import { checkNumber, InputError, quote } from "../base/errors.ts";
import { VERSION } from "../base/version.ts";
import { Random } from "../numeric/random.ts";
import type { Experiment, Place, Profile } from "./experiment.ts";

/** One trial to run, as plain data. */
export interface PlannedTrial extends Place {
  /** A digest of the fields below. */
  readonly key: string;
  /** A digest of Permuta's version and the trial function's text. */
  readonly code: string;
  readonly sweep: string;
  readonly params: unknown;
  readonly repeat: number;
  readonly seed: number;
  readonly dataSeed: number;
}

/** A short digest of JSON that ignores the order of keys. */
export function digest(value: unknown): string {
  const text = JSON.stringify(value ?? null, (_, item) => {
    if (typeof item === "function" || item instanceof Map || item instanceof Set) {
      throw new InputError("Parameters and keys must be JSON; found a function, Map or Set.");
    }
    if (typeof item === "number" && !Number.isFinite(item)) return { number: `${item}` };
    if (typeof item !== "object" || item === null || Array.isArray(item)) return item;
    return Object.fromEntries(Object.entries(item).sort(([a], [b]) => a < b ? -1 : 1));
  });
  return createHash("sha256").update(text).digest("hex").slice(0, 24);
}

/** The text that `--only` is matched against. */
export function labelOf({ sweep, table, setting, method }: Place & { sweep: string }): string {
  return `${sweep}/${table}/${setting}/${method}`;
}

/** All trials of a profile. First repeats come first, so that a partial run covers every cell. */
export function planTrials(experiment: Experiment, profile: Profile, seed: number): PlannedTrial[] {
  const trials = new Map<string, PlannedTrial>();
  for (const [sweep, definition] of Object.entries(experiment.sweeps)) {
    const code = digest([VERSION, definition.trial.toString().replace(/\s+/g, "")]);
    for (const cell of definition.grid(profile)) {
      const { table, setting, method, params, repeats = 1, dataKey = setting } = cell;
      const label = quote(labelOf({ sweep, ...cell }));
      checkNumber(`The repeats of ${label}`, repeats, { integer: true, min: 0 });
      for (let repeat = 0; repeat < repeats; repeat++) {
        const trial = {
          sweep,
          table,
          setting,
          method,
          params,
          repeat,
          seed: new Random(seed, "method", setting, method, repeat).seed(),
          dataSeed: new Random(seed, "data", dataKey, repeat).seed(),
        };
        const key = digest([experiment.name, trial]);
        if (trials.has(key)) throw new InputError(`The grid lists ${label} twice.`);
        trials.set(key, { key, code, ...trial });
      }
    }
  }
  return [...trials.values()].sort((a, b) => a.repeat - b.repeat);
}

/** A part of a plan. */
export interface Selection {
  readonly only?: RegExp;
  readonly repeats?: number;
  /** Shard `index` of `count`, counting from 1. */
  readonly shard?: { readonly index: number; readonly count: number };
}

/** The selected trials. Shards are dealt by key, so slow cells do not gather in one of them. */
export function selectTrials(plan: readonly PlannedTrial[], selection: Selection): PlannedTrial[] {
  const { only, repeats = Infinity, shard } = selection;
  const chosen = plan.filter((trial) =>
    trial.repeat < repeats && (only?.test(labelOf(trial)) ?? true)
  );
  if (only && chosen.length === 0) {
    throw new InputError(`No trial matches --only ${quote(only.source)}. --list shows the cells.`);
  }
  if (!shard) return chosen;
  const keys = chosen.map(({ key }) => key).sort();
  const dealt = new Set(keys.filter((_, place) => place % shard.count === shard.index - 1));
  return chosen.filter(({ key }) => dealt.has(key));
}

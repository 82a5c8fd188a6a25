import { existsSync } from "node:fs";
import * as v from "valibot";
import { InputError, listNames } from "../../base/errors.ts";
import { quotePath, readBytes, writeWhole } from "../../base/files.ts";
import { fromStoredJson, type StoredFormat, toStoredJson } from "../../base/stored_json.ts";
import type { Agreement } from "../../discovery/darls/across_sites.ts";
import type { Fit } from "../../discovery/darls/fit_store.ts";
import { isWellFormed } from "../../discovery/darls/tasks.ts";
import type { Variable } from "../../discovery/darls/variables.ts";
import { digestOf, EQUATION, finite, VARIABLES, whole } from "./protocol.ts";

/**
 * All the fits that a run has had from its sites, and what they depend on. A resumed run replays
 * its steps from the first, which needs no site until it reaches a fit that is not here.
 */
export interface Checkpoint {
  readonly schemaVersion: 1;
  /** Each with the digest of its summary. */
  readonly sites: readonly { readonly name: string; readonly summary: string }[];
  readonly variables: readonly Variable[];
  readonly required: readonly (readonly number[])[];
  readonly tolerance: number;
  readonly fits: readonly Fit[];
}

const CHECKPOINT_FILE: StoredFormat<Checkpoint> = {
  format: "permuta-darls-checkpoint",
  noun: "DARLS checkpoint",
  version: 1,
  schema: v.object({
    schemaVersion: v.literal(1),
    sites: v.array(v.object({ name: v.string(), summary: v.string() })),
    variables: VARIABLES,
    required: v.array(v.array(whole)),
    tolerance: finite,
    fits: v.array(v.object({
      ...EQUATION,
      loss: finite,
      penalty: finite,
      isConverged: v.boolean(),
      lambda: finite,
      rivals: v.array(whole),
    })),
  }),
  findFault: ({ variables, fits }) =>
    fits.every((fit) =>
        isWellFormed(variables, fit) && fit.rivals.every((i) => i < variables.length)
      )
      ? undefined
      : "a fit does not match the variables",
};

/** The checkpoint of a run that has no fits yet. */
export function emptyCheckpoint(agreement: Agreement, tolerance: number): Checkpoint {
  return {
    schemaVersion: 1,
    sites: agreement.sites.map((site) => ({ name: site.name, summary: digestOf(site) })),
    variables: agreement.variables,
    required: (agreement.constraints?.required ?? []).toSorted((a, b) =>
      a[0] - b[0] || a[1] - b[1]
    ),
    tolerance,
    fits: [],
  };
}

/** The checkpoint in a file, or undefined if there is no such file. */
export async function readCheckpoint(path: string): Promise<Checkpoint | undefined> {
  if (!existsSync(path)) return undefined;
  const text = new TextDecoder().decode(await readBytes(path));
  return fromStoredJson(CHECKPOINT_FILE, text, quotePath(path));
}

/** Writes a checkpoint, whole or not at all. */
export function writeCheckpoint(path: string, checkpoint: Checkpoint): Promise<void> {
  return writeWhole(path, toStoredJson(CHECKPOINT_FILE, checkpoint));
}

/** Refuses a stored checkpoint whose fits do not hold for the present run. */
export function checkResumable(path: string, stored: Checkpoint, present: Checkpoint): void {
  const refuse = (reason: string): never => {
    throw new InputError(
      `Cannot resume from ${quotePath(path)}: ${reason}. ` +
        "To start afresh, delete it or name another checkpoint file.",
    );
  };
  const [before, now] = [stored, present].map(({ sites }) => sites.map(({ name }) => name));
  if (digestOf(before) !== digestOf(now)) {
    refuse(`its sites are ${listNames(before)}, but the study now has ${listNames(now)}`);
  }
  const changed = now.filter((_, k) => stored.sites[k].summary !== present.sites[k].summary);
  if (changed.length > 0) refuse(`the data have changed at ${listNames(changed)}`);
  const [was, is] = [stored, present].map(({ variables, required, tolerance }) =>
    digestOf([variables, required, tolerance])
  );
  if (was !== is) refuse("it was made with other families, required edges or tolerance");
}

import { join } from "node:path";
import { fileError, writeWhole } from "../base/files.ts";
import type { PlannedTrial } from "./plan.ts";
import type { TrialRecord } from "./trial.ts";

/** Finished trials, one file each, so that shards can share a folder and a kill loses nothing. */
export class TrialStore {
  readonly folder: string;

  /** The store of the output folder `out`. */
  constructor(out: string) {
    this.folder = join(out, ".trials");
  }

  /** Makes the folder, hidden from git. With `fresh`, what it held is discarded. */
  async open(fresh = false): Promise<void> {
    try {
      await Deno.mkdir(this.folder, { recursive: true });
      if (fresh) await Deno.remove(this.folder, { recursive: true });
      await Deno.mkdir(this.folder, { recursive: true });
    } catch (error) {
      throw fileError("write", this.folder, error);
    }
    await writeWhole(join(this.folder, ".gitignore"), "*\n");
  }

  /** What is kept for a trial, and the digest of the code that ran it. A damaged file is nothing. */
  async read({ key }: PlannedTrial): Promise<{ code: string; record: TrialRecord } | undefined> {
    try {
      const kept = JSON.parse(await Deno.readTextFile(join(this.folder, `${key}.json`)));
      return kept.schemaVersion === 1 && kept.key === key && kept.record ? kept : undefined;
    } catch {
      return undefined;
    }
  }

  write(trial: PlannedTrial, record: TrialRecord): Promise<void> {
    const text = JSON.stringify({ schemaVersion: 1, ...trial, record });
    return writeWhole(join(this.folder, `${trial.key}.json`), text);
  }
}

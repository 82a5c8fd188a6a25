import { rm } from "node:fs/promises";
import type { NatsConnection } from "@nats-io/transport-node";
import { Control, type RunOptions } from "../../base/control.ts";
import { InputError } from "../../base/errors.ts";
import { quotePath } from "../../base/files.ts";
import { agree, reportOutcome } from "../../discovery/darls/across_sites.ts";
import { coordinate } from "../../discovery/darls/coordinate.ts";
import type { DarlsSettings } from "../../discovery/darls/settings.ts";
import type { AskSites } from "../../discovery/darls/tasks.ts";
import type { Knowledge } from "../../discovery/knowledge.ts";
import type { Discovery } from "../../discovery/result.ts";
import { checkResumable, emptyCheckpoint, readCheckpoint, writeCheckpoint } from "./checkpoint.ts";
import { describeSites, remoteSites } from "./remote_sites.ts";
import { callRoll } from "./roll_call.ts";

/** What a coordinator is to do. */
export interface StudyOptions extends RunOptions {
  readonly study: string;
  /** How many sites the study has. */
  readonly sites: number;
  /** Resumed from if it exists, written while the run lasts, and removed when it has finished. */
  readonly checkpoint: string;
  /** The longest silence of a site to bear, in seconds. */
  readonly timeout: number;
  readonly settings: DarlsSettings;
  readonly knowledge?: Knowledge;
  readonly seed: number;
}

const SAVE_MILLISECONDS = 15_000;

/** Runs DARLS on the sites that serve a study. */
export async function runStudy(
  connection: NatsConnection,
  options: StudyOptions,
): Promise<Discovery> {
  const { study, timeout, settings, seed, checkpoint: path } = options;
  const control = new Control(options), stored = await readCheckpoint(path);
  const link = { connection, study, timeout, control, traffic: { sent: 0, received: 0 } };
  const expected = stored?.sites.map(({ name }) => name);
  const names = await callRoll(connection, { ...link, count: options.sites, expected });
  const run = { settings, seed, control, started: performance.now() };
  const agreement = agree(await describeSites(link, names), settings, options.knowledge);
  const present = emptyCheckpoint(agreement, settings.tolerance);
  if (stored) {
    checkResumable(path, stored, present);
    agreement.warn(`Resumed from ${quotePath(path)}, with ${stored.fits.length} fits.`);
  }

  const fits = [...stored?.fits ?? []];
  let savedAt = performance.now();
  /** Returns a sentence on how the saving went, which must not hide why the run ended. */
  const save = (): Promise<string> => {
    savedAt = performance.now();
    return writeCheckpoint(path, { ...present, fits }).then(
      () => `The work so far is in ${quotePath(path)}; the same command resumes from it.`,
      (error) => `The work so far is not saved. ${error.message}`,
    );
  };
  const askSites = remoteSites(link, agreement.sites, agreement.variables);
  const ask: AskSites = async (tasks) => {
    if (performance.now() - savedAt > SAVE_MILLISECONDS) await save();
    return await askSites(tasks);
  };
  const outcome = await coordinate({ ...agreement, ...run, ask, fits }).catch(async (error) => {
    const Kind = error instanceof InputError ? InputError : Error;
    throw new Kind(`${error.message} ${await save()}`, { cause: error });
  });
  if (control.reason) agreement.warn(await save());
  else await rm(path, { force: true }).catch(() => {});
  const { sent: bytesSent, received: bytesReceived } = link.traffic;
  const details = { ...outcome.details, bytesSent, bytesReceived };
  return reportOutcome(agreement, { ...outcome, details }, run);
}

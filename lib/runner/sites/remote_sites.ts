import { setTimeout as sleep } from "node:timers/promises";
import type { NatsConnection } from "@nats-io/transport-node";
import type { Control } from "../../base/control.ts";
import { InputError, listNames, quote } from "../../base/errors.ts";
import { Stopped } from "../../discovery/darls/coordinate.ts";
import type { SiteSummary } from "../../discovery/darls/summary.ts";
import { answerLength, type AskSites, meanAnswers } from "../../discovery/darls/tasks.ts";
import type { Variable } from "../../discovery/darls/variables.ts";
import { sum } from "../../numeric/arrays.ts";
import { request, type Schema, SilenceError, type Traffic } from "../nats/messages.ts";
import { ANSWERS, digestOf, siteSubject, SUMMARY } from "./protocol.ts";

/** The way to a study's sites. */
export interface Link {
  readonly connection: NatsConnection;
  readonly study: string;
  /** The longest silence to bear, in seconds. */
  readonly timeout: number;
  readonly control: Control;
  readonly traffic: Traffic;
}

/** A request that a dying site or server swallowed is sent again after this many seconds. */
const RESEND_SECONDS = 2;
const RETRY_MILLISECONDS = 100;

/** Asks one site again and again until it answers. Requests are safe to repeat. */
async function insist<T>(
  link: Link,
  site: string,
  message: unknown,
  schema: Schema<T>,
): Promise<T> {
  const { connection, study, control, traffic } = link;
  const deadline = performance.now() + 1000 * link.timeout;
  for (;;) {
    const timeout = Math.min(RESEND_SECONDS, link.timeout);
    try {
      return await request(connection, siteSubject(study, site), message, schema, {
        timeout,
        traffic,
      });
    } catch (error) {
      if (!(error instanceof SilenceError) || performance.now() > deadline) throw error;
    }
    if (control.shouldStop()) throw new Stopped("The run was stopped while a site was silent.");
    control.report(`waiting for site ${quote(site)}`, 0);
    await sleep(RETRY_MILLISECONDS);
  }
}

/** Every site's answer, or an error that names the sites at fault. No site is ever left out. */
async function fromAll<T>(
  link: Link,
  names: readonly string[],
  askOne: (name: string, index: number) => Promise<T>,
): Promise<T[]> {
  const results = await Promise.allSettled(names.map(askOne));
  const failures = results.flatMap((result, k) =>
    result.status === "rejected" ? [{ name: names[k], error: result.reason as Error }] : []
  );
  if (failures.length === 0) return results.map((result) => (result as { value: T }).value);
  const fault = failures.find(({ error }) => !(error instanceof SilenceError));
  if (fault?.error instanceof Stopped) throw fault.error;
  if (link.connection.isClosed()) throw new Error("The NATS server closed the connection.");
  if (fault) {
    // The text comes from another machine, so it gets no say over the terminal.
    const reason = fault.error.message.replace(/\p{Cc}/gu, " ").slice(0, 300);
    const Kind = fault.error instanceof InputError ? InputError : Error;
    throw new Kind(`Site ${quote(fault.name)} failed: ${reason}`);
  }
  const silent = listNames(failures.map(({ name }) => name), 30);
  throw new Error(
    `${failures.length > 1 ? `Sites ${silent} have` : `Site ${silent} has`} been silent for ` +
      `${link.timeout} s.${failures.length === names.length ? " The server may be down." : ""}`,
  );
}

/** What each site says of its table. */
export function describeSites(link: Link, names: readonly string[]): Promise<SiteSummary[]> {
  return fromAll(link, names, async (name) => {
    const summary = await insist(link, name, { kind: "describe" }, SUMMARY);
    if (summary.name === name) return summary;
    throw new Error(`It describes itself as ${quote(summary.name)}.`);
  });
}

/** Sites in other processes. One that has restarted is set up again on the way. */
export function remoteSites(
  link: Link,
  sites: readonly SiteSummary[],
  variables: readonly Variable[],
): AskSites {
  const names = sites.map(({ name }) => name), rows = sites.map((site) => site.rows);
  const setups = sites.map((summary) => ({ summary: digestOf(summary), variables }));
  const plans = setups.map(digestOf), run = crypto.randomUUID().slice(0, 8);
  let round = 0;
  return async (tasks) => {
    const id = `${run}.${round++}`, lengths = tasks.map((task) => answerLength(variables, task));
    const answers = await fromAll(link, names, async (name, k) => {
      const message = { kind: "tasks", id, plan: plans[k], tasks };
      const first = await insist(link, name, message, ANSWERS);
      const all = first === "unprepared"
        ? await insist(link, name, { ...message, setup: setups[k] }, ANSWERS)
        : first;
      if (all === "unprepared" || all.length !== sum(lengths) || !all.every(Number.isFinite)) {
        throw new Error("Its answer does not fit the question.");
      }
      let end = 0;
      return lengths.map((length) => all.subarray(end, end += length));
    });
    return meanAnswers(answers, rows);
  };
}

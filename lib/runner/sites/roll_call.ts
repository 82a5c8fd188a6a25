import { setTimeout as sleep } from "node:timers/promises";
import { createInbox, type NatsConnection } from "@nats-io/transport-node";
import type * as v from "valibot";
import type { Control } from "../../base/control.ts";
import { InputError, listNames, quote } from "../../base/errors.ts";
import { byText } from "../../discovery/darls/summary.ts";
import { parseMessage } from "../nats/messages.ts";
import { PRESENCE, PROTOCOL, rollSubject } from "./protocol.ts";

type Presence = v.InferOutput<typeof PRESENCE>;

/** Whom a coordinator waits for, and how long. */
export interface RollCall {
  readonly study: string;
  readonly count: number;
  /** The names, if an earlier run has told them. */
  readonly expected?: readonly string[];
  /** In seconds. */
  readonly timeout: number;
  readonly control: Control;
}

/** One round lasts long enough for a site too many to be heard as well. */
const ROUND_MILLISECONDS = 300;

function checkPresent(present: readonly Presence[], { study, count }: RollCall): void {
  const names = present.map(({ name }) => name),
    other = present.find((p) => p.protocol !== PROTOCOL);
  if (other) {
    throw new InputError(
      `Site ${quote(other.name)} speaks protocol ${other.protocol}, and this coordinator ` +
        `${PROTOCOL}. Run the same version of Permuta everywhere.`,
    );
  }
  const twin = names.find((name, i) => names.indexOf(name) < i);
  if (twin !== undefined) {
    throw new InputError(`Two sites are named ${quote(twin)}. Stop one, or give it another name.`);
  }
  if (names.length > count) {
    throw new InputError(
      `Study ${quote(study)} has ${names.length} sites, not ${count}: ${listNames(names, 30)}. ` +
        "Ask for all of them, or stop those that do not belong.",
    );
  }
}

function absence(
  names: readonly string[],
  { study, count, expected, timeout, control }: RollCall,
): Error {
  const absent = expected?.filter((name) => !names.includes(name)) ?? [];
  const when = control.reason ? "before the run was stopped" : `in ${timeout} s`;
  return new Error(
    `${names.length} of ${count} sites of study ${quote(study)} answered ${when}${
      names.length > 0 ? `: ${listNames(names, 30)}` : ""
    }.${absent.length > 0 ? ` Silent: ${listNames(absent, 30)}.` : ""}`,
  );
}

/** Waits for exactly the given number of sites, and returns their names in order. */
export async function callRoll(connection: NatsConnection, call: RollCall): Promise<string[]> {
  const subject = rollSubject(call.study), inbox = createInbox();
  const deadline = performance.now() + 1000 * call.timeout;
  // Twins must answer in the same round, or a site that restarts would be taken for one.
  const heard = new Map<string, Presence & { round: number }>();
  let round = 0;
  const subscription = connection.subscribe(inbox, {
    callback(error, message) {
      try {
        if (error) return;
        const presence = parseMessage(PRESENCE, message.data);
        heard.set(presence.instance, { ...presence, round });
      } catch {
        // The server's note that nobody listens, or a stranger's message: neither is a site.
      }
    },
  });
  try {
    for (;; round++) {
      connection.publish(subject, undefined, { reply: inbox });
      await sleep(ROUND_MILLISECONDS);
      const present = [...heard.values()].filter((presence) => presence.round === round);
      checkPresent(present, call);
      const names = [...new Set([...heard.values()].map(({ name }) => name))].sort(byText);
      if (present.length === call.count) return present.map(({ name }) => name).sort(byText);
      // Distant or busy sites may never all answer within the same round.
      if (names.length === call.count) return names;
      call.control.report("waiting for sites", names.length, call.count);
      if (call.control.shouldStop() || performance.now() > deadline) throw absence(names, call);
    }
  } finally {
    if (!connection.isClosed()) subscription.unsubscribe();
  }
}

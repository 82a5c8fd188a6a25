import type { NatsConnection } from "@nats-io/transport-node";
import type * as v from "valibot";
import { InputError, quote } from "../../base/errors.ts";
import type { Table } from "../../data/table.ts";
import { Site } from "../../discovery/darls/site.ts";
import { prepareRows, type SiteRows } from "../../discovery/darls/site_rows.ts";
import { isWellFormed } from "../../discovery/darls/tasks.ts";
import { MAX_CATEGORIES, type Variable } from "../../discovery/darls/variables.ts";
import { sum } from "../../numeric/arrays.ts";
import { encode } from "../codec.ts";
import { answer } from "../nats/messages.ts";
import { digestOf, PROTOCOL, REQUEST, rollSubject, siteSubject } from "./protocol.ts";

type TasksRequest = Extract<v.InferOutput<typeof REQUEST>, { kind: "tasks" }>;

/** Sums over fewer rows are too close to the rows themselves. */
const MIN_ROWS = 10;

/** A site's complete rows. Tables whose very summary would give rows away are refused. */
export function rowsToServe(name: string, table: Table): SiteRows {
  const rows = prepareRows(name, table, MIN_ROWS);
  for (const column of rows.summary.columns) {
    const most = Math.min(MAX_CATEGORIES, rows.summary.rows / 2);
    if (column.kind === "numeric" || column.labels.length <= most) continue;
    throw new InputError(
      `Column ${quote(column.name)} has ${column.labels.length} different labels in ` +
        `${rows.summary.rows} rows. Labels are sent to the coordinator, and so many could ` +
        "identify rows. Merge them, or leave the column out.",
    );
  }
  return rows;
}

function joined(vectors: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(sum(vectors.map(({ length }) => length)));
  let at = 0;
  for (const vector of vectors) {
    all.set(vector, at);
    at += vector.length;
  }
  return all;
}

function taskHandler(
  { table, summary }: SiteRows,
  onJoin?: () => void,
): (request: TasksRequest) => Float64Array | "unprepared" {
  let current: { plan: string; variables: readonly Variable[]; site: Site } | undefined;
  let last: { id: string; answers: Float64Array } | undefined;
  return ({ id, plan, setup, tasks }) => {
    // A slow answer is asked for again, and must not be worked out again.
    if (last?.id === id) return last.answers;
    if (current?.plan !== plan) {
      if (!setup) return "unprepared";
      if (setup.summary !== digestOf(summary)) {
        throw new InputError("Its data are not those that the run began with.");
      }
      current = { plan, variables: setup.variables, site: new Site(table, setup.variables) };
      onJoin?.();
    }
    const { site, variables } = current;
    if (!tasks.every((task) => isWellFormed(variables, task))) {
      throw new Error("A task does not fit the agreed variables.");
    }
    last = { id, answers: joined(tasks.map((task) => site.answer(task))) };
    return last.answers;
  };
}

/** Serves some rows to the coordinators of a study, until the result is disposed of. */
export async function serveSite(
  connection: NatsConnection,
  study: string,
  rows: SiteRows,
  onJoin?: () => void,
): Promise<Disposable> {
  const { name } = rows.summary, handleTasks = taskHandler(rows, onJoin);
  const presence = encode({ name, instance: crypto.randomUUID(), protocol: PROTOCOL });
  const service = answer(
    connection,
    siteSubject(study, name),
    REQUEST,
    (request) => request.kind === "describe" ? rows.summary : handleTasks(request),
  );
  const roll = connection.subscribe(rollSubject(study), {
    callback: (error, message) => void (error || message.respond(presence)),
  });
  await connection.flush();
  return {
    [Symbol.dispose]() {
      service[Symbol.dispose]();
      if (!connection.isClosed()) roll.unsubscribe();
    },
  };
}

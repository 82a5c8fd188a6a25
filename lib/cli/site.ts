import { hostname } from "node:os";
import { parse } from "node:path";
import { type Command, Option } from "commander";
import { InputError, quote } from "../base/errors.ts";
import { connect, describeServer } from "../runner/nats/connection.ts";
import { digestOf, siteSubject } from "../runner/sites/protocol.ts";
import { rowsToServe, serveSite } from "../runner/sites/serve_site.ts";
import { examples } from "../base/flags.ts";
import { connectionOf, natsFlags } from "../runner/nats/flags.ts";
import { printWarnings } from "./output.ts";
import { addTableFlags, loadTable, type TableFlags } from "./table_input.ts";

interface SiteFlags extends TableFlags {
  readonly study: string;
  readonly name?: string;
}

/** The same after a restart, and different for a file of the same name somewhere else. */
function defaultName(path: string): string {
  if (path === "-") throw new InputError("A site that reads standard input needs --name.");
  const place = digestOf([hostname(), Deno.realPathSync(path)]).slice(0, 6);
  return `${parse(path).name.slice(0, 80).toWellFormed()}-${place}`;
}

async function serve(path: string, flags: SiteFlags): Promise<void> {
  const server = connectionOf(flags), { study } = flags;
  if (!server) throw new InputError("A site needs --server, the address of a NATS server.");
  const table = await loadTable(path, flags), name = flags.name ?? defaultName(path);
  const subject = siteSubject(study, name), rows = rowsToServe(name, table);
  const { rows: count, incompleteRows } = rows.summary;
  printWarnings(table.warnings);
  if (incompleteRows > 0) printWarnings([`Rows left out for missing values: ${incompleteRows}.`]);

  const connection = await connect(server, `site ${name}`);
  const stop = (): void => void connection.close();
  const signals = Deno.build.os === "windows"
    ? ["SIGINT"] as const
    : ["SIGINT", "SIGTERM"] as const;
  for (const signal of signals) Deno.addSignalListener(signal, stop);
  try {
    using _service = await serveSite(connection, study, rows, () => console.error("Joined a run."));
    console.error(
      "%s",
      `Site ${quote(name)} is ready: it serves ${count} rows of ${table.names.length} columns to ` +
        `study ${quote(study)} at ${describeServer(server)}, on ${subject}. Ctrl-C stops it.`,
    );
    const failure = await connection.closed();
    if (failure) throw new Error(`The NATS server closed the connection: ${failure.message}.`);
  } finally {
    for (const signal of signals) Deno.removeSignalListener(signal, stop);
    await connection.close();
  }
}

/** Adds `permuta site`. */
export function register(program: Command): void {
  const command = program.command("site")
    .description("serve a private table to a DARLS study; its rows stay here")
    .argument("<data>", "this site's table")
    .addOption(new Option("--study <name>", "the study to join").makeOptionMandatory())
    .option("--name <name>", "this site's name (default: from the file's name and place)")
    .addHelpText(
      "after",
      examples(
        "site north.csv --server nats://hub:4222 --study trial --name north",
        "discover --method darls --server nats://hub:4222 --study trial --sites 3",
      ),
    )
    .action(serve);
  for (const flag of natsFlags("the NATS server that the coordinator uses")) {
    command.addOption(flag);
  }
  addTableFlags(command);
}

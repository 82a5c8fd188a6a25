import type { Command } from "commander";
import { InputError } from "../base/errors.ts";
import { quotePath } from "../base/files.ts";
import { farmExample } from "../data/example.ts";
import type { Table } from "../data/table.ts";
import { discover, type DiscoverOptions } from "../discovery/discover.ts";
import type { Discovery } from "../discovery/result.ts";
import { commandLine } from "./command_line.ts";
import {
  addDiscoverFlags,
  columnsToRead,
  type DiscoverFlags,
  discoverOptionsOf,
  loadKnowledge,
  methodOptionsOf,
} from "./discover_flags.ts";
import { addSiteFlags, discoverAcrossSites, type SiteFlags } from "./discover_sites.ts";
import { choiceFlag, examples, numberFlag, outputFlag } from "../base/flags.ts";
import { formatOfPath, renderResult, RESULT_FORMATS, type ResultFormat } from "./graph_output.ts";
import { longRun } from "./long_run.ts";
import { connectionOf, natsFlags } from "../runner/nats/flags.ts";
import { checkOutput, printWarnings, writeOutput } from "./output.ts";
import { addTableFlags, loadTable, type TableFlags } from "./table_input.ts";

interface Flags extends DiscoverFlags, TableFlags, SiteFlags {
  readonly example?: boolean;
  readonly bootstrap?: number;
  readonly consensus?: boolean;
  readonly server?: string;
  readonly format?: ResultFormat;
  readonly output?: string;
}

async function tableOf(path: string | undefined, flags: Flags): Promise<Table> {
  if ((path === undefined) !== Boolean(flags.example)) {
    throw new InputError("Give either a data file (- for standard input) or --example.");
  }
  if (path !== undefined) return await loadTable(path, flags, { columns: columnsToRead(flags) });
  const { table } = farmExample();
  return table.select(flags.columns ?? table.names).exclude(flags.exclude ?? []);
}

async function fromTable(path: string | undefined, flags: Flags): Promise<Discovery> {
  const { bootstrap, consensus, sites } = flags, server = connectionOf(flags);
  if (server && !bootstrap) {
    throw new InputError("With a data file, --server runs resamples, so it needs --bootstrap N.");
  }
  if (sites !== undefined && flags.method !== "darls") {
    throw new InputError("--sites needs --method darls.");
  }
  if ([flags.study, flags.checkpoint, flags.siteTimeout].some((value) => value !== undefined)) {
    throw new InputError(
      "--study, --checkpoint and --site-timeout are for coordinating sites: give --server and no data file.",
    );
  }
  const table = await tableOf(path, flags), learning = await discoverOptionsOf(flags, table);
  const options: DiscoverOptions = {
    ...learning,
    settings: { ...learning.settings, ...(sites && { sites }) },
    bootstrap,
    consensus,
    resampleRunner: server &&
      (await import("../runner/nats/mod.ts")).clusterRunner({
        ...server,
        onNotice: (notice) => console.error("%s", notice),
      }),
  };
  try {
    return await longRun((run) => discover(table, { ...options, ...run }));
  } catch (error) {
    const isAboutFile = error instanceof InputError && path !== undefined && path !== "-";
    throw isAboutFile ? new InputError(`${quotePath(path)}: ${error.message}`) : error;
  }
}

async function fromSites(flags: Flags): Promise<Discovery> {
  if (flags.method !== "darls") {
    throw new InputError(
      "Without a data file, --server coordinates sites, so it needs --method darls.",
    );
  }
  const { bootstrap, consensus } = flags;
  const knowledge = flags.knowledge === undefined
    ? undefined
    : await loadKnowledge(flags.knowledge, flags.columns);
  const interventions = flags.interventionColumn ??
    (flags.intervene && Object.fromEntries(flags.intervene));
  const options = { ...methodOptionsOf(flags), bootstrap, consensus, knowledge, interventions };
  return await longRun((run) => discoverAcrossSites(flags, { ...options, ...run }));
}

async function run(path: string | undefined, flags: Flags): Promise<void> {
  checkOutput(flags.output, [path, flags.knowledge]);
  const format = flags.format ?? formatOfPath(flags.output) ?? "text";
  if (!flags.format && /\.(png|jpe?g|pdf|xlsx)$/i.test(flags.output ?? "")) {
    throw new InputError(
      `Cannot write ${
        quotePath(flags.output!)
      }: use .svg or .html for a picture, and .csv for a table.`,
    );
  }
  const isCoordinator = path === undefined && !flags.example && flags.server !== undefined;
  const result = await (isCoordinator ? fromSites(flags) : fromTable(path, flags));
  printWarnings(result.warnings);
  await writeOutput(
    flags.output,
    await renderResult(result, format, { command: commandLine(Deno.args) }),
  );
}

/** Adds `discover`. */
export function register(program: Command): void {
  const command = program.command("discover")
    .description("Learn a causal order and graph from a table")
    .argument("[data]", "a CSV, text, Excel, JSON or NumPy file, or - for standard input")
    .option("--example", "use a simulated survey of farms instead of a file")
    .addOption(
      numberFlag("--bootstrap <n>", "give each edge a confidence from n resamples", {
        integer: true,
        min: 0,
        max: 1e6,
      }),
    )
    .option("--consensus", "show the resamples' consensus graph")
    .addOption(
      choiceFlag("--format <name>", "default: by the output's extension, or text", RESULT_FORMATS),
    )
    .addOption(outputFlag());
  addSiteFlags(addTableFlags(addDiscoverFlags(command)));
  for (const flag of natsFlags("a NATS server, for bootstrap workers or the sites of darls")) {
    command.addOption(flag);
  }
  command.addHelpText(
    "after",
    examples(
      "discover --example",
      "discover cells.csv --bootstrap 200 -o report.html",
      "discover cells.csv --knowledge tiers.json --exclude batch --format dot",
      "discover genes.csv.gz --transpose --time-limit 60 -o graph.json",
      "discover trial.csv --method search --intervention-column target",
    ),
  ).action(run);
}

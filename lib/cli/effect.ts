import { type Command, Option } from "commander";
import { effect } from "../discovery/effect/mod.ts";
import { effectReport } from "../report/effect.ts";
import {
  addDiscoverFlags,
  columnsToRead,
  type DiscoverFlags,
  discoverOptionsOf,
} from "./discover_flags.ts";
import { choiceFlag, examples, numberFlag, outputFlag } from "../base/flags.ts";
import { loadGraph } from "./graph_input.ts";
import { formatOfPath } from "./graph_output.ts";
import { longRun } from "./long_run.ts";
import { checkOutput, jsonText, printWarnings, writeOutput } from "./output.ts";
import { addTableFlags, loadTable, type TableFlags } from "./table_input.ts";

interface Flags extends DiscoverFlags, TableFlags {
  readonly from: string;
  readonly to: string;
  readonly graph?: string;
  readonly level?: number;
  readonly format?: string;
  readonly output?: string;
}

async function run(path: string, flags: Flags): Promise<void> {
  checkOutput(flags.output, [path, flags.graph, flags.knowledge]);
  const table = await loadTable(path, flags, { columns: columnsToRead(flags) }),
    learning = await discoverOptionsOf(flags, table);
  const graph = flags.graph === undefined ? undefined : await loadGraph(flags.graph, table.names);
  const question = {
    from: flags.from.normalize(),
    to: flags.to.normalize(),
    level: flags.level,
    graph,
  };
  const result = await longRun((running) =>
    effect(table, { ...learning, ...question, ...running })
  );
  printWarnings(result.warnings);
  const isJson = (flags.format ?? formatOfPath(flags.output)) === "json";
  await writeOutput(flags.output, isJson ? jsonText(result) : effectReport(result));
}

/** Adds `effect`. */
export function register(program: Command): void {
  const command = program.command("effect")
    .description("estimate the total linear effect of one variable on another")
    .argument("<data>", "a table; - is standard input")
    .requiredOption("--from <column>", "the variable to change")
    .requiredOption("--to <column>", "the outcome")
    .addOption(
      new Option("--graph <file>", "use this graph instead of learning one")
        .conflicts(["method", "score", "penalty", "set", "knowledge"]),
    )
    .addOption(
      numberFlag("--level <share>", "the confidence level (default: 0.95)", {
        above: 0,
        max: 0.999999,
      }),
    )
    .addOption(choiceFlag("--format <name>", "the form of the result", ["text", "json"]))
    .addOption(outputFlag());
  addTableFlags(addDiscoverFlags(command))
    .addHelpText(
      "after",
      examples(
        "effect data.csv --from dose --to pulse",
        "effect data.csv --from dose --to pulse --graph model.dot --format json",
      ),
    )
    .action(run);
}

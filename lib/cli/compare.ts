import type { Command } from "commander";
import { alignColumns } from "../base/align.ts";
import { InputError, listNames } from "../base/errors.ts";
import { readTable } from "../data/read_table.ts";
import { isolatedIn } from "../graph/formats/builder.ts";
import type { Graph } from "../graph/graph.ts";
import { compare, type Comparison, type EdgeCounts } from "../graph/metrics.ts";
import { choiceFlag, examples, outputFlag } from "../base/flags.ts";
import { isNameless, loadGraph } from "./graph_input.ts";
import { formatOfPath } from "./graph_output.ts";
import { checkOutput, jsonText, printWarnings, writeOutput } from "./output.ts";

const ROWS: readonly (readonly [string, keyof EdgeCounts])[] = [
  ["correct edges", "truePositives"],
  ["wrong direction", "reversed"],
  ["extra", "falsePositives"],
  ["missing", "missing"],
  ["SHD", "shd"],
  ["precision", "precision"],
  ["recall", "recall"],
  ["F1", "f1"],
  ["Jaccard", "jaccard"],
];
const COUNT_ROWS = 5;

function describe(result: Comparison): string {
  const rows = ROWS.map(([label, field], row) => [
    label,
    ...[result, result.cpdag, result.skeleton].map((counts) =>
      counts[field].toFixed(row < COUNT_ROWS ? 0 : 3)
    ),
  ]);
  return [
    `Edges: ${result.trueEdges} true, ${result.estimatedEdges} estimated.`,
    "",
    ...alignColumns([["", "DAG", "CPDAG", "skeleton"], ...rows], "lrrr"),
    "",
    `SID (ordered pairs whose effect would be misjudged): ${result.sid}`,
    `Share of true edges that the order reverses: ${result.reversedShare.toFixed(3)}\n`,
  ].join("\n");
}

/** A mistyped name would otherwise count quietly as missing and extra edges. */
function warnOfStrangers(role: string, graph: Graph, other: Graph): void {
  const known = new Set([...other.variables, ...isolatedIn(graph)]);
  const strangers = graph.variables.filter((name) => !known.has(name));
  if (strangers.length === 0) return;
  printWarnings([
    `Only the ${role} names ${
      listNames(strangers)
    }; the other graph is taken to have no edges there.`,
  ]);
}

async function run(
  truthPath: string,
  estimatePath: string,
  flags: { names?: string; format?: string; output?: string },
): Promise<void> {
  if (truthPath === "-" && estimatePath === "-") {
    throw new InputError("Only one graph can come from standard input.");
  }
  checkOutput(flags.output, [truthPath, estimatePath, flags.names]);
  const names = flags.names === undefined ? undefined : (await readTable(flags.names)).names;
  const truth = await loadGraph(truthPath, names), estimate = await loadGraph(estimatePath, names);
  if (
    isNameless(truth) !== isNameless(estimate) &&
    !truth.variables.some((name) => estimate.variables.includes(name))
  ) {
    throw new InputError(
      "The graphs share no variable: one has only x0, x1, ... Give it the names of a table's columns with --names TABLE.",
    );
  }
  const result = compare(truth, estimate);
  warnOfStrangers("truth", truth, estimate);
  warnOfStrangers("estimate", estimate, truth);
  const isJson = (flags.format ?? formatOfPath(flags.output)) === "json";
  await writeOutput(flags.output, isJson ? jsonText(result) : describe(result));
}

/** Adds `compare`. */
export function register(program: Command): void {
  program.command("compare")
    .description("measure how far an estimated graph is from the true one")
    .argument(
      "<truth>",
      "a from,to CSV, an adjacency matrix, BIF, or any text that discover writes",
    )
    .argument("<estimate>", "likewise; - is standard input")
    .option("--names <table>", "name the rows of a bare matrix after the columns of this table")
    .addOption(choiceFlag("--format <name>", "the form of the result", ["text", "json"]))
    .addOption(outputFlag())
    .addHelpText(
      "after",
      examples(
        "compare truth.csv found.json",
        "discover data.csv | permuta compare truth.dot - --format json",
      ),
    )
    .action(run);
}

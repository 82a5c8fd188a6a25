import { type Command, Option } from "commander";
import { alignColumns } from "../base/align.ts";
import { InputError } from "../base/errors.ts";
import { quotePath } from "../base/files.ts";
import { formatCsv } from "../data/format_csv.ts";
import { decodeText } from "../data/read/encoding.ts";
import { parseFile } from "../data/read_table.ts";
import { cellOf, type Table } from "../data/table.ts";
import {
  fitFlow,
  type FitFlowOptions,
  type Flow,
  type FlowScore,
  formatFlow,
  parseFlow,
  sampleFlow,
  scoreFlow,
} from "../flows/mod.ts";
import { shownName } from "../graph/formats/text.ts";
import { argSort } from "../numeric/arrays.ts";
import { choiceFlag, examples, numberFlag, outputFlag, seedFlag } from "../base/flags.ts";
import { longRun } from "./long_run.ts";
import { checkOutput, jsonText, printWarnings, writeOutput } from "./output.ts";
import { addTableFlags, loadTable, type TableFlags } from "./table_input.ts";

interface OutputFlags {
  readonly output?: string;
  readonly format?: string;
}

const SHOWN_ROWS = 10;
const SHOWN_COLUMNS = 8;
const WHOLE = { integer: true, min: 0 };

async function loadFlow(path: string): Promise<Flow> {
  return parseFlow(await parseFile(path, decodeText), quotePath(path));
}

function describeFit({ trees, columns, training }: Flow): string {
  const { rows, depth, nll, validationNll } = training;
  const size = trees.length === 0
    ? "the base distribution alone"
    : `${trees.length} ${trees.length === 1 ? "tree" : "trees"} of depth ${depth}`;
  const heldOut = validationNll === undefined
    ? ""
    : `, ${validationNll.toFixed(4)} on held-out rows`;
  return `Fitted ${size} to ${rows} rows of ${columns.length} columns. ` +
    `NLL in nats: ${nll.toFixed(4)} in training${heldOut}.`;
}

async function fit(path: string, flags: FitFlowOptions & TableFlags & OutputFlags): Promise<void> {
  const { trees, depth, split, sets, base, minRows, pseudoCount, seed, timeLimit } = flags;
  const options = { trees, depth, split, sets, base, minRows, pseudoCount, seed, timeLimit };
  checkOutput(flags.output, [path]);
  const table = await loadTable(path, flags, { categorical: true });
  const flow = await longRun((run) => fitFlow(table, { ...options, ...run }));
  printWarnings(flow.training.warnings);
  await writeOutput(flags.output, formatFlow(flow));
  console.error(describeFit(flow));
}

function scoreText({ nll, perRow }: FlowScore, table: Table): string {
  const columns = table.columns.slice(0, SHOWN_COLUMNS);
  const more = table.columns.length > columns.length ? ["..."] : [];
  const unusual = argSort(perRow.map((value) => -value)).slice(0, SHOWN_ROWS).map((row) => [
    `${row + 1}`,
    perRow[row].toFixed(2),
    ...columns.map((column) => shownName(`${cellOf(column, row) ?? "NA"}`)),
    ...more,
  ]);
  const header = ["row", "NLL", ...columns.map(({ name }) => shownName(name)), ...more];
  return [
    `Mean NLL: ${nll.toFixed(4)} nats over ${perRow.length} rows.`,
    "",
    "The most unusual rows (--format csv lists all):",
    ...alignColumns([header, ...unusual], "rr".padEnd(header.length, "l")),
    "",
  ].join("\n");
}

async function score(model: string, path: string, flags: TableFlags & OutputFlags): Promise<void> {
  if (model === "-" && path === "-") {
    throw new InputError("Only one of the model and the data can come from standard input.");
  }
  checkOutput(flags.output, [model, path]);
  const flow = await loadFlow(model), table = await loadTable(path, flags, { categorical: true });
  const result = scoreFlow(flow, table), { nll, perRow, unseenRows, warnings } = result;
  printWarnings(warnings);
  const text = flags.format === "json"
    ? jsonText({ schemaVersion: 1, nll, rows: perRow.length, perRow, unseenRows, warnings })
    : flags.format === "csv"
    ? `row,nll\n${perRow.map((value, row) => `${row + 1},${value}\n`).join("")}`
    : scoreText(result, table);
  await writeOutput(flags.output, text);
}

async function sample(
  model: string,
  flags: OutputFlags & { readonly rows: number; readonly seed?: number },
): Promise<void> {
  checkOutput(flags.output, [model]);
  const table = sampleFlow(await loadFlow(model), flags.rows, { seed: flags.seed });
  await writeOutput(flags.output, flags.format === "json" ? jsonText(table) : formatCsv(table));
}

/** Adds `permuta flow`. */
export function register(program: Command): void {
  const flow = program.command("flow")
    .description("model a categorical table: likelihoods, unusual rows and samples")
    .addHelpText(
      "after",
      examples(
        "flow fit survey.csv -o model.json",
        "flow score model.json new.csv",
        "flow sample model.json -n 1000 -o synthetic.csv",
      ),
    );
  addTableFlags(
    flow.command("fit")
      .description("fit a discrete tree flow; every value of a column is a category")
      .argument("<data>", "the table, or - for standard input")
      .addOption(outputFlag())
      .addOption(numberFlag("--trees <n>", "the most trees (default: by validation)", WHOLE))
      .addOption(numberFlag("--depth <n>", "the trees' depth (default: by validation)", WHOLE))
      .addOption(choiceFlag("--split <rule>", "how nodes split", ["greedy", "random"]))
      .addOption(new Option("--no-sets", "send one category left at a split, as the paper does"))
      .addOption(choiceFlag("--base <name>", "the base distribution", ["independent", "chow-liu"]))
      .addOption(
        numberFlag("--min-rows <n>", "rows that a node needs to split (default: 20)", {
          integer: true,
          min: 2,
        }),
      )
      .addOption(
        numberFlag("--pseudo-count <x>", "added to each count (default: 0.5)", { above: 0 }),
      )
      .addOption(numberFlag("--time-limit <seconds>", "then keep the best so far", { above: 0 }))
      .addOption(seedFlag())
      .action(fit),
  );
  addTableFlags(
    flow.command("score")
      .description("the negative log-likelihood of each row, and their mean, in nats")
      .argument("<model>", "a file from flow fit")
      .argument("<data>", "the table, or - for standard input")
      .addOption(choiceFlag("--format <name>", "the output", ["text", "json", "csv"]))
      .addOption(outputFlag())
      .action(score),
  );
  flow.command("sample")
    .description("draw new rows from a model")
    .argument("<model>", "a file from flow fit")
    .addOption(numberFlag("-n, --rows <n>", "how many rows", WHOLE).default(100))
    .addOption(choiceFlag("--format <name>", "the output", ["csv", "json"]))
    .addOption(seedFlag())
    .addOption(outputFlag())
    .action(sample);
}

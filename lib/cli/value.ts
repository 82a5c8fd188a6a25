import { extname } from "node:path";
import { type Command, Option } from "commander";
import { InputError } from "../base/errors.ts";
import type { Table } from "../data/table.ts";
import { argSort, positionsOf, range, sum } from "../numeric/arrays.ts";
import { textsOf } from "../valuation/games/features.ts";
import {
  banzhaf,
  type BudgetOptions,
  type Game,
  groupGame,
  knnGame,
  type KnnOptions,
  knnShapley,
  leaveOneOut,
  linearGame,
  logisticGame,
  type Priorities,
  shapley,
  type Valuation,
} from "../valuation/mod.ts";
import { choiceFlag, examples, numberFlag, outputFlag, seedFlag } from "../base/flags.ts";
import { longRun } from "./long_run.ts";
import { checkOutput, printWarnings, writeOutput } from "./output.ts";
import { addTableFlags } from "./table_input.ts";
import {
  type Cast,
  loadPrecedence,
  loadValueInput,
  loadWeights,
  type ValueInput,
  type ValueTableFlags,
} from "./value_input.ts";
import { renderValues, VALUE_FORMATS, type ValueReport } from "./value_output.ts";

/** A logistic model is refitted for every row, so it gets far fewer orders. */
const MODELS = {
  knn: {
    game: (train: Table, test: Table, options: KnnOptions): Game =>
      knnGame(train, test, { ...options, score: "votes" }),
    utility: "share of right votes",
    samples: 20_000,
  },
  "knn-accuracy": { game: knnGame, utility: "test accuracy", samples: 20_000 },
  logistic: { game: logisticGame, utility: "test accuracy", samples: 500 },
  linear: { game: linearGame, utility: "test R²", samples: 20_000 },
};
const METHODS = { shapley, banzhaf, "leave-one-out": leaveOneOut };

const DEFAULT_RELATIVE_ERROR = 0.05;

interface Flags
  extends
    ValueTableFlags,
    Pick<BudgetOptions, "samples" | "targetError" | "relativeError" | "timeLimit"> {
  readonly sumRows?: boolean;
  readonly precedence?: string;
  readonly weights?: string;
  readonly model?: keyof typeof MODELS;
  readonly method?: keyof typeof METHODS;
  readonly neighbours?: number;
  readonly penalty?: number;
  readonly seed?: number;
  readonly format?: typeof VALUE_FORMATS[number];
  readonly output?: string;
  readonly chart?: string;
}

/** Refuses flags that would otherwise be ignored without a word. */
function checkFlags(path: string, flags: Flags): void {
  const { method = "shapley", model = "knn", group, sumRows, neighbours, penalty } = flags;
  const inputs = [path, flags.test, flags.precedence, flags.weights];
  const clashes: [unknown, string][] = [
    [
      inputs.filter((input) => input === "-").length > 1,
      "Only one file can come from standard input.",
    ],
    [
      method !== "shapley" && (flags.precedence ?? flags.weights),
      "--precedence and --weights need --method shapley.",
    ],

    [sumRows && group === undefined, "--sum-rows needs --group."],
    [neighbours && !model.startsWith("knn"), "--neighbours needs --model knn or knn-accuracy."],
    [penalty && model.startsWith("knn"), "--penalty needs --model logistic or linear."],
    [
      flags.chart && !/\.svg$/i.test(flags.chart),
      "--chart writes SVG: end its file name with .svg.",
    ],
  ];
  for (const [clash, message] of clashes) if (clash) throw new InputError(message);
  checkOutput(flags.output, inputs);
  checkOutput(flags.chart, [...inputs, flags.output]);
}

/** The priorities of the files, passed on from each named player to its `members` in the game. */
async function loadPriorities(
  flags: Flags,
  cast: Cast,
  members: readonly (readonly number[])[],
): Promise<Priorities> {
  const rules = flags.precedence === undefined ? [] : await loadPrecedence(flags.precedence, cast);
  const named = flags.weights === undefined ? [] : await loadWeights(flags.weights, cast);
  const weights = members.flat().fill(1);
  named.forEach((weight, index) => members[index].forEach((member) => weights[member] = weight));
  return {
    weights,
    precedence: rules.map(([from, to]) => ({ from: members[from], to: members[to] })),
  };
}

function budgetOf(
  { samples, targetError, relativeError, timeLimit, model = "knn" }: Flags,
): BudgetOptions {
  return (samples ?? targetError ?? relativeError) === undefined
    ? { relativeError: DEFAULT_RELATIVE_ERROR, samples: MODELS[model].samples, timeLimit }
    : { samples, targetError, relativeError, timeLimit };
}

/** Values the named players: rows, providers as single players, or providers as sums of rows. */
async function valuate(
  { train, test, players }: ValueInput,
  cast: Cast,
  flags: Flags,
): Promise<Valuation & Pick<ValueReport, "utility">> {
  const { method = "shapley", model = "knn", neighbours, penalty, seed } = flags;
  const rows = [...players.values()], isGrouped = cast.kind === "provider";
  // Keys that cannot be taken for a row's index, nor be reordered as whole numbers are.
  const groups = isGrouped
    ? Object.fromEntries(rows.map((list, i) => [`provider ${i + 1}`, list]))
    : {};
  const asOne = isGrouped && !flags.sumRows, hasPriorities = flags.precedence ?? flags.weights;
  if (method === "shapley" && model === "knn" && !asOne && hasPriorities === undefined) {
    const result = knnShapley(train, test, { neighbours, groups });
    const utility = {
      name: MODELS.knn.utility,
      total: sum(result.values.map(({ value }) => value)),
    };
    return { ...result, values: isGrouped ? result.groups : result.values, utility };
  }
  const priorities = await loadPriorities(flags, cast, asOne ? rows.map((_, i) => [i]) : rows);
  const game = MODELS[model].game(train, test, { neighbours, penalty });
  const result = await longRun((run) =>
    METHODS[method](asOne ? groupGame(game, groups) : game, {
      ...run,
      ...priorities,
      ...budgetOf(flags),
      groups: asOne ? {} : groups,
      seed,
    })
  );
  const utility = { name: MODELS[model].utility, total: await game.utility(range(train.rowCount)) };
  return { ...result, values: flags.sumRows ? result.groups : result.values, utility };
}

async function run(path: string, flags: Flags): Promise<void> {
  checkFlags(path, flags);
  const { method = "shapley", model = "knn", seed = 0, output, chart } = flags;
  const input = await loadValueInput(path, flags), labels = textsOf(input.train.columns.at(-1)!);
  const cast: Cast = {
    kind: flags.group === undefined ? "row" : "provider",
    names: [...input.players.keys()],
  };
  const { values, groups: _, ...rest } = await valuate(input, cast, flags);
  const places = positionsOf(argSort(values.map(({ value }) => -value)));
  const report: ValueReport = {
    schemaVersion: 1,
    method,
    model,
    seed,
    players: cast.kind,
    ...rest,
    values: cast.names.map((player, i) => ({
      ...values[i],
      player,
      rank: places[i] + 1,
      ...cast.kind === "row" ? { label: labels[i]! } : { rows: input.players.get(player)!.length },
    })),
  };
  printWarnings(report.warnings);
  const byExtension = VALUE_FORMATS.find((name) =>
    `.${name}` === extname(output ?? "").toLowerCase()
  );
  await writeOutput(output, await renderValues(report, flags.format ?? byExtension ?? "text"));
  if (chart !== undefined) await writeOutput(chart, await renderValues(report, "svg"));
}

/** Adds `value`. */
export function register(program: Command): void {
  const command = program.command("value")
    .description("rank training rows or their providers by what they add to a model")
    .argument("<train>", "the table to value; - is standard input")
    .requiredOption("--test <file>", "the table on which models are judged")
    .requiredOption("--label <column>", "the column to predict");
  const flags = [
    new Option("--group <column>", "value the providers that this column names, not the rows"),
    new Option("--sum-rows", "let a provider's rows arrive one by one, and add up their values"),
    new Option("--precedence <file>", "who comes before whom: a from,to CSV or any graph file"),
    new Option(
      "--weights <file>",
      "a player,weight CSV; a heavier player comes later (default: 1)",
    ),
    choiceFlag("--model <name>", "the model (default: knn)", Object.keys(MODELS)),
    numberFlag("--neighbours <k>", "voters of the knn models (default: 5)", {
      integer: true,
      min: 1,
    }),
    numberFlag("--penalty <x>", "ridge penalty of the other models (default: 1)", { min: 1e-6 }),
    choiceFlag("--method <name>", "the value (default: shapley)", Object.keys(METHODS)),
    numberFlag("--samples <n>", "the most orders to draw", { integer: true, min: 2 }),
    numberFlag("--target-error <x>", "stop once no standard error is above this", { above: 0 }),
    numberFlag(
      "--relative-error <x>",
      `or above this share of the largest value (default: ${DEFAULT_RELATIVE_ERROR})`,
      { above: 0 },
    ),
    numberFlag("--time-limit <seconds>", "stop then, with the values so far", { above: 0 }),
    seedFlag(),
    choiceFlag("--format <name>", "the form of the result", VALUE_FORMATS),
    new Option("--chart <file>", "also draw the ranking in this SVG file"),
    outputFlag(),
  ];
  for (const flag of flags) command.addOption(flag);
  addTableFlags(command).addHelpText(
    "after",
    examples(
      "value train.csv --test test.csv --label disease --chart values.svg",
      "value train.csv --test test.csv --label disease --group clinic --precedence sources.csv",
    ),
  ).action(run);
}

import { type Command, Option } from "commander";
import { checkNumber, InputError, quote } from "../base/errors.ts";
import { writeWhole } from "../base/files.ts";
import { parseBif } from "../data/bif.ts";
import { csvPieces } from "../data/format_csv.ts";
import { type BayesianNetwork, sampleNetwork } from "../data/network.ts";
import { joinBytes } from "../data/read/encoding.ts";
import { parseFile } from "../data/read_table.ts";
import { loadNetwork } from "../data/sets/registry.ts";
import type { NetworkName } from "../data/sets/types.ts";
import { simulate, type SimulateOptions, type Simulation } from "../data/simulate.ts";
import { Table } from "../data/table.ts";
import { GRAPH_FORMATS, type GraphFormat } from "../graph/formats/write.ts";
import { range } from "../numeric/arrays.ts";
import {
  choiceFlag,
  examples,
  numberFlag,
  outputFlag,
  pairsFlag,
  seedFlag,
} from "../base/flags.ts";
import { loadGraph } from "./graph_input.ts";
import { formatOfPath, renderGraph } from "./graph_output.ts";
import { checkOutput, writeOutput } from "./output.ts";

interface Flags extends Omit<SimulateOptions, "graph" | "weights"> {
  readonly graph?: string;
  readonly network?: string;
  readonly weightRange?: readonly [number, number];
  readonly addIntervention?: readonly string[][];
  readonly output?: string;
  readonly truth?: string;
  readonly truthFormat?: GraphFormat;
}

const TARGET_COLUMN = "intervention";
/** About what fits in the 2 GiB that can be read back. */
const MAX_CELLS = 1e8;

function rangeFlag(flags: string, help: string): Option {
  return new Option(flags, help).argParser((text: string) => {
    const ends = text.split(",").map((end) => end.trim() === "" ? NaN : Number(end));
    if (ends.length <= 2 && ends.every(Number.isFinite)) return [ends[0], ends.at(-1)];
    throw new InputError(
      `${flags.split(" ")[0]} takes LOW,HIGH or one number; found ${quote(text)}.`,
    );
  });
}

function checkSize(rows: number, variables: number): void {
  if (rows * variables <= MAX_CELLS) return;
  throw new InputError(
    `Cannot write ${rows} rows of ${variables} variables: the limit is ${MAX_CELLS} cells.`,
  );
}

/** The observed rows, then a block of rows per intervention, with a column that says which. */
function fromNetwork(
  network: BayesianNetwork,
  { rows = 1000, addIntervention: intervene = [], seed }: Flags,
): Simulation {
  const counts = intervene.map(([name, text]) =>
    checkNumber(`The rows for ${quote(name)}`, /^\d+$/.test(text) ? Number(text) : text, {
      integer: true,
      min: 1,
    })
  );
  checkSize(counts.reduce((total, count) => total + count, rows), network.variables.length);
  const labels = ["none", ...new Set(intervene.map(([name]) => name))];
  const codes = Int32Array.from(
    [
      Array(rows).fill(0),
      ...intervene.map(([name], block) => Array(counts[block]).fill(labels.indexOf(name))),
    ].flat(),
  );
  const interventions = Object.fromEntries(
    labels.slice(1).map((
      name,
      index,
    ) => [name, range(codes.length).filter((row) => codes[row] === index + 1)]),
  );
  const { table, truth } = sampleNetwork(network, { rows: codes.length, interventions, seed });
  if (intervene.length === 0) return { table, truth };
  return {
    table: new Table([...table.columns, {
      kind: "categorical",
      name: TARGET_COLUMN,
      codes,
      labels,
    }]),
    truth,
  };
}

async function draw(flags: Flags): Promise<Simulation> {
  const { network, graph = "erdos-renyi", rows = 1000 } = flags;
  if (network !== undefined) {
    const isFile = /[./\\]|^-$/.test(network);
    return fromNetwork(
      await (isFile ? parseFile(network, parseBif) : loadNetwork(network as NetworkName)),
      flags,
    );
  }
  if (flags.addIntervention) throw new InputError("--add-intervention needs --network.");
  const isFile = /[./\\]|^-$/.test(graph) ||
    await Deno.stat(graph).then(({ isFile }) => isFile, () => false);
  if (!isFile) {
    checkSize(rows, flags.variables ?? 10);
    return simulate({ ...flags, weights: flags.weightRange, graph: graph as "erdos-renyi" });
  }
  if (flags.variables !== undefined || flags.degree !== undefined) {
    throw new InputError(
      "--variables and --degree describe a random graph, so they do not go with a graph file.",
    );
  }
  const given = await loadGraph(graph);
  if (given.variables.length === 0) throw new InputError("The graph has no variables.");
  if ("nodes" in given && !flags.mechanism && !flags.noise) {
    return fromNetwork(given as BayesianNetwork, flags);
  }
  checkSize(rows, given.variables.length);
  return simulate({ ...flags, weights: flags.weightRange, graph: given });
}

async function run(flags: Flags): Promise<void> {
  const { output = "-", graph, network } = flags;
  if (flags.truth === "-" && output === "-") {
    throw new InputError(
      "The data and the truth cannot both go to standard output. Use -o for the data.",
    );
  }
  checkOutput(output, [graph, network, flags.truth]);
  checkOutput(flags.truth, [graph, network]);
  const format = flags.truthFormat ?? formatOfPath(flags.truth) ?? "json";
  if (format === "html") {
    throw new InputError("The truth has no HTML report. For a picture, end its name in .svg.");
  }
  const { table, truth } = await draw(flags), encoder = new TextEncoder();
  if (flags.truth !== undefined) await writeOutput(flags.truth, await renderGraph(truth, format));
  if (output !== "-") {
    return await writeWhole(
      output,
      joinBytes(Array.from(csvPieces(table), (piece) => encoder.encode(piece))),
    );
  }
  for (const piece of csvPieces(table)) await writeOutput(output, piece);
}

/** Adds `simulate`. */
export function register(program: Command): void {
  const equationFlags = [
    new Option(
      "--graph <kind|file>",
      "erdos-renyi (default), scale-free, or a graph file, whose weights are kept",
    ),
    numberFlag("--variables <n>", "the size of a random graph (default: 10)", {
      integer: true,
      min: 1,
    }),
    numberFlag(
      "--degree <n>",
      "its average number of edges per variable, in plus out (default: 2)",
      { min: 0 },
    ),
    new Option(
      "--mechanism <name>",
      "linear (default), additive, location-scale, logistic or mixed",
    ),
    new Option(
      "--noise <name>",
      "gaussian (default), laplace, gumbel, logistic, t, uniform or exponential",
    ),
    rangeFlag(
      "--weight-range <low,high>",
      "the sizes of the weights; signs are random (default: 0.25,1)",
    ),
    rangeFlag("--noise-variance <low,high>", "the variances of the noise (default: 0.5,2)"),
    new Option("--no-standardise", "keep the raw scales, which give the order away"),
  ];
  const command = program.command("simulate")
    .description("draw a CSV table from a known causal model, with its columns in random order")
    .addOption(
      numberFlag("-n, --rows <n>", "the number of rows (default: 1000)", { integer: true, min: 1 }),
    );
  for (const flag of equationFlags) command.addOption(flag.conflicts("network"));
  command
    .option(
      "--network <name|file>",
      "sample a Bayesian network instead: a BIF file, or a name such as alarm",
    )
    .addOption(
      pairsFlag(
        "--add-intervention <name=rows>",
        `add rows with a network's variable set at random, marked in a column "${TARGET_COLUMN}"`,
      ),
    )
    .option("--truth <file>", "also write the true graph, in the format of the file's extension")
    .addOption(choiceFlag("--truth-format <name>", "or in this format", GRAPH_FORMATS))
    .addOption(seedFlag())
    .addOption(outputFlag())
    .addHelpText(
      "after",
      examples(
        "simulate --variables 20 --degree 4 --noise laplace -o data.csv --truth truth.json",
        "simulate --graph model.dot --rows 5000 | permuta discover -",
        "simulate --network asia --add-intervention smoke=200 -o asia.csv",
      ),
    )
    .action(run);
}

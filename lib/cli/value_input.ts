import { checkNumber, indexOfName, InputError, listNames, quote } from "../base/errors.ts";
import { quotePath } from "../base/files.ts";
import { withoutNonVariables } from "../data/non_variables.ts";
import { gunzipIfNeeded, isZip } from "../data/read/archive.ts";
import { decodeText } from "../data/read/encoding.ts";
import { parseJson } from "../data/read/json.ts";
import { parseFile, parseTable } from "../data/read_table.ts";
import { cellOf, Table } from "../data/table.ts";
import { range } from "../numeric/arrays.ts";
import { textsOf } from "../valuation/games/features.ts";
import { loadGraph } from "./graph_input.ts";
import { printWarnings } from "./output.ts";
import { loadTable, type TableFlags } from "./table_input.ts";

/** The flags of `value` that say what is in its tables. */
export interface ValueTableFlags extends TableFlags {
  readonly test: string;
  readonly label: string;
  readonly group?: string;
}

/** The tables of a valuation, and who is to be valued. */
export interface ValueInput {
  /** The features and the label. */
  readonly train: Table;
  readonly test: Table;
  /** Each provider's name with its rows; without providers, each row's number from 1. */
  readonly players: ReadonlyMap<string, readonly number[]>;
}

function playersOf(table: Table, group: string | undefined): Map<string, number[]> {
  const rows = range(table.rowCount);
  if (group === undefined) return new Map(rows.map((row) => [`${row + 1}`, [row]]));
  const providers = textsOf(table.column(group)), gap = providers.indexOf(null);
  if (gap >= 0) throw new InputError(`Row ${gap + 1} of the training data has no ${quote(group)}.`);
  return Map.groupBy(rows, (row) => providers[row]!.normalize());
}

/** Reads both tables. The test table needs only the label and the features that are used. */
export async function loadValueInput(path: string, flags: ValueTableFlags): Promise<ValueInput> {
  const label = flags.label.normalize(), group = flags.group?.normalize();
  if (label === group) throw new InputError("--label and --group name the same column.");
  const providers = group === undefined ? [] : [group];
  const given = await loadTable(path, flags, {
    columns: flags.columns && [...flags.columns, label, ...providers],
    ...String(flags.categorical) !== "all" &&
      { categorical: [...flags.categorical as string[] ?? [], ...providers] },
  });
  const features = withoutNonVariables(given.exclude([label, ...providers]));
  const train = new Table([...features.columns, given.column(label)], features.warnings);
  const test = await loadTable(flags.test, flags, {
    columns: train.names,
    exclude: undefined,
    categorical: train.columns.filter(({ kind }) => kind === "categorical").map(({ name }) => name),
  }).catch((error) => {
    if (!(error instanceof InputError && error.message.includes("Unknown column"))) throw error;
    throw new InputError(
      `${error.message} The test table needs the label and every feature; name any other ` +
        "training column in --group or --exclude.",
    );
  });
  return { train, test, players: playersOf(given, group) };
}

/** Who may be named in a file of priorities, and what they are called in a message. */
export interface Cast {
  readonly kind: "row" | "provider";
  readonly names: readonly string[];
}

function indexIn(path: string, { kind, names }: Cast, name: string): number {
  try {
    if (kind === "provider") return indexOfName(kind, name.normalize(), names);
    if (names[Number(name) - 1] === name) return Number(name) - 1;
    throw new InputError(
      `It names ${quote(name)}, but the players are the rows 1 to ${names.length}. ` +
        "To value providers, name their column with --group.",
    );
  } catch (error) {
    throw new InputError(`Cannot use ${quotePath(path)}. ${(error as Error).message}`);
  }
}

/** Reads who precedes whom, from a graph file of any format, as pairs of indices. */
export async function loadPrecedence(path: string, cast: Cast): Promise<[number, number][]> {
  const { edges, variables } = await loadGraph(path);
  if (edges.length === 0) printWarnings([`${quotePath(path)} puts nobody before anybody.`]);
  const indices = new Map(variables.map((name) => [name, indexIn(path, cast, name)]));
  return edges.map(({ from, to, directed }) => {
    if (directed !== false) return [indices.get(from)!, indices.get(to)!];
    throw new InputError(
      `Cannot use ${quotePath(path)}. ${quote(from)} and ${quote(to)} form a cycle or an ` +
        "undirected edge. Say which of them comes first.",
    );
  });
}

async function parseWeights(bytes: Uint8Array): Promise<(readonly [string, unknown])[]> {
  const text = isZip(bytes) ? "" : decodeText(await gunzipIfNeeded(bytes));
  if (/^\s*\{/.test(text)) {
    const parsed = parseJson(text);
    if (!Array.isArray(parsed)) return Object.entries(parsed as object);
  }
  const { names } = await parseTable(bytes, { categorical: true });
  const weight = names.find((name) => /^weights?$/i.test(name)) ?? names[1];
  const player = names.find((name) => name !== weight);
  if (!weight || !player || (names.length > 2 && !/^weights?$/i.test(weight))) {
    throw new InputError(`It needs the columns player,weight; found ${listNames(names)}.`);
  }
  const table = await parseTable(bytes, { columns: [player, weight], categorical: [player] });
  const notes = table.warnings.filter((warning) => !warning.includes("--header"));
  printWarnings(notes.map((warning) => `In the weights: ${warning}`));
  return textsOf(table.column(player)).map((name, row) => {
    const value = cellOf(table.column(weight), row);
    if (name !== null && value !== null) return [name, value];
    throw new InputError(`Row ${row + 1} has no ${name === null ? "player" : "weight"}.`);
  });
}

/** Reads a `player,weight` table or a JSON object. Players that it leaves out weigh 1. */
export async function loadWeights(path: string, cast: Cast): Promise<number[]> {
  const entries = await parseFile(
    path,
    async (bytes) =>
      (await parseWeights(bytes)).map(([name, weight]) =>
        [name, checkNumber(`The weight of ${quote(name)}`, weight, { above: 0 })] as const
      ),
  );
  const weights = new Map<number, number>();
  for (const [name, weight] of entries) {
    const index = indexIn(path, cast, name);
    if ((weights.get(index) ?? weight) !== weight) {
      throw new InputError(`Cannot use ${quotePath(path)}. It gives ${quote(name)} two weights.`);
    }
    weights.set(index, weight);
  }
  return cast.names.map((_, index) => weights.get(index) ?? 1);
}

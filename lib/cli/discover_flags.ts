import type { Command } from "commander";
import { InputError, quote } from "../base/errors.ts";
import { quotePath, readBytes } from "../base/files.ts";
import type { Table } from "../data/table.ts";
import type { DiscoverOptions } from "../discovery/discover.ts";
import type { Interventions } from "../discovery/interventions.ts";
import { type Knowledge, withoutVariables } from "../discovery/knowledge.ts";
import { METHOD_NAMES } from "../discovery/methods.ts";
import { SCORE_NAMES } from "../discovery/scores/settings.ts";
import { range } from "../numeric/arrays.ts";
import { choiceFlag, numberFlag, pairsFlag, seedFlag } from "../base/flags.ts";

/** The values of the flags that {@linkcode addDiscoverFlags} adds. */
export interface DiscoverFlags
  extends Pick<DiscoverOptions, "method" | "score" | "seed" | "threads" | "timeLimit" | "missing"> {
  readonly exclude?: readonly string[];
  readonly columns?: readonly string[];
  readonly penalty?: number;
  readonly set?: readonly (readonly [string, string])[];
  readonly knowledge?: string;
  readonly intervene?: readonly (readonly [string, string])[];
  readonly interventionColumn?: string;
}

/** Adds the flags that say how to learn a graph. */
export function addDiscoverFlags(command: Command): Command {
  return command
    .optionsGroup("Learning:")
    .addOption(
      choiceFlag("--method <name>", "how to learn the graph (default: auto)", METHOD_NAMES),
    )
    .addOption(choiceFlag("--score <name>", "for auto, search and exact", SCORE_NAMES))
    .addOption(
      numberFlag(
        "--penalty <cost>",
        "the cost of an edge; higher gives fewer (default: ln n + 3 ln p)",
        { min: 0 },
      ),
    )
    .addOption(
      pairsFlag("--set <name=value>", "a setting of the method; `permuta methods NAME` lists them"),
    )
    .option(
      "--knowledge <file>",
      "tiers, required and forbidden edges, as JSON or in Tetrad's format",
    )
    .addOption(
      pairsFlag(
        "--intervene <variable=rows>",
        "the data rows in which a variable was set: 1-100,205 or a 0/1 column",
      ),
    )
    .option("--intervention-column <name>", "a column that names the variables set in each row")
    .addOption(
      choiceFlag("--missing <treatment>", "what to do about gaps (default: auto)", [
        "auto",
        "drop",
        "impute",
      ]),
    )
    .addOption(seedFlag())
    .addOption(
      numberFlag("--threads <n>", "the result does not depend on it (default: all cores)", {
        integer: true,
        min: 1,
        max: 1024,
      }),
    )
    .addOption(
      numberFlag("--time-limit <seconds>", "then stop, with the best graph so far", { above: 0 }),
    )
    .optionsGroup("Options:");
}

const ROW_LIST = /^[\d\s,-]+$/;

/** The columns to read: those of `--columns`, and those that describe interventions. */
export function columnsToRead(
  { columns, intervene = [], interventionColumn }: DiscoverFlags,
): string[] | undefined {
  const markers = intervene.map(([, rows]) => rows).filter((rows) => !ROW_LIST.test(rows));
  return columns &&
    [
      ...new Set([
        ...columns,
        ...markers,
        ...(interventionColumn === undefined ? [] : [interventionColumn]),
      ]),
    ];
}

/** Rows counted from 1, as `1-100,205`, to indices counted from 0. */
function rowIndices(text: string, rowCount: number): number[] {
  return text.split(",").flatMap((part) => {
    const [first, last = first, ...more] = part.split("-").map(Number);
    if (more.length === 0 && 1 <= first && first <= last && last <= rowCount) {
      return range(last - first + 1).map((offset) => first - 1 + offset);
    }
    throw new InputError(`--intervene takes rows from 1 to ${rowCount}; found ${quote(part)}.`);
  });
}

function interventionsOf(
  { intervene, interventionColumn }: DiscoverFlags,
  table: Table,
): Interventions | undefined {
  if (!intervene) return interventionColumn;
  if (interventionColumn !== undefined) {
    throw new InputError("Use --intervene or --intervention-column, not both.");
  }
  const targets = new Map<string, number[] | string>();
  for (const [variable, rows] of intervene) {
    if (targets.has(variable)) {
      throw new InputError(
        `--intervene names ${quote(variable)} twice. List its rows once: 1-100,205.`,
      );
    }
    targets.set(variable, ROW_LIST.test(rows) ? rowIndices(rows, table.rowCount) : rows);
  }
  return Object.fromEntries(targets);
}

/** Reads a knowledge file. Wildcards in it are matched against `names`. */
export async function loadKnowledge(
  path: string,
  names: readonly string[] = [],
): Promise<Knowledge> {
  const [{ parseKnowledge }, bytes] = await Promise.all([
    import("../discovery/knowledge_file.ts"),
    readBytes(path),
  ]);
  try {
    return parseKnowledge(bytes, names);
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`${quotePath(path)}: ${error.message}`)
      : error;
  }
}

/** The options that need no table. */
export function methodOptionsOf(flags: DiscoverFlags): DiscoverOptions {
  const { method, score, seed, threads, timeLimit, missing, penalty, set = [] } = flags;
  const settings = { ...Object.fromEntries(set), ...(penalty !== undefined && { penalty }) };
  return { method, score, seed, threads, timeLimit, missing, settings };
}

/** The options of `discover` that the flags stand for. */
export async function discoverOptionsOf(
  flags: DiscoverFlags,
  table: Table,
): Promise<DiscoverOptions> {
  const { exclude = [] } = flags;
  return {
    ...methodOptionsOf(flags),
    knowledge: flags.knowledge === undefined ? undefined : withoutVariables(
      await loadKnowledge(flags.knowledge, [...table.names, ...exclude]),
      exclude,
    ),
    interventions: interventionsOf(flags, table),
  };
}

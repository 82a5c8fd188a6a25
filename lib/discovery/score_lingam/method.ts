import { indexOfName, InputError } from "../../base/errors.ts";
import { choiceSetting, numberSetting, type Setting } from "../../base/settings.ts";
import { parentsFromArcs } from "../../graph/dag.ts";
import { standardise } from "../../numeric/arrays.ts";
import { Random } from "../../numeric/random.ts";
import { precedenceOf } from "../knowledge.ts";
import type { Method, Problem } from "../method.ts";
import { parseIfJson, usableNames } from "../named_settings.ts";
import { inRows } from "../scores/samples.ts";
import { checkNeighbourhoods, type Neighbourhoods, numberNeighbourhoods } from "./given.ts";
import { findNeighbours, type NeighbourhoodRule, RULES } from "./neighbourhoods.ts";
import { parentsAlong } from "./parents.ts";
import { checkRoomForAll, SORT_SETTINGS, sortColumns, type SortSettings } from "./sort.ts";

type Source = "auto" | "all" | NeighbourhoodRule | Neighbourhoods;

interface Settings extends SortSettings {
  readonly neighbourhoods: Source;
  readonly neighbours: number;
  readonly holdOut: number;
  readonly pruning: "adaptive-lasso" | "none";
}

const WORDS = ["auto", "all", ...RULES] as const;

const NEIGHBOURHOODS_SETTING: Setting<Source> = {
  fallback: "auto",
  help: `Whom each variable is regressed on: ${WORDS.join(", ")}, or lists by name as JSON`,
  read(name, given) {
    const value = parseIfJson(name, given);
    return typeof value === "string"
      ? WORDS[indexOfName(name, value, WORDS)]
      : checkNeighbourhoods(value);
  },
};

function chooseSource({ size, rowCount }: Problem): "all" | NeighbourhoodRule {
  if (rowCount >= 20 * size && size <= 500) return "all";
  return size <= 2000 ? "lasso" : "correlated";
}

/** The rows that estimate neighbourhoods and those that sort; undefined means all. */
function splitRows({ rowCount, seed }: Problem, holdOut: number): (Int32Array | undefined)[] {
  if (holdOut === 0) return [];
  const rows = new Int32Array(new Random(seed, "score-lingam").permutation(rowCount));
  const cut = Math.round(holdOut * rowCount);
  if (Math.min(cut, rowCount - cut) >= 3) return [rows.slice(0, cut), rows.slice(cut)];
  throw new InputError(
    `A holdOut of ${holdOut} leaves a part with fewer than 3 of ${rowCount} rows.`,
  );
}

function viewOf(
  problem: Problem,
  rows?: Int32Array,
): Pick<Problem, "standardised" | "observedRows"> {
  if (!rows) return problem;
  return {
    standardised: problem.standardised.map((values) => standardise(inRows(values, rows))),
    observedRows: problem.observedRows.map((observed) => {
      const isObserved = new Set(observed);
      return observed &&
        rows.map((row, at) => isObserved.has(row) ? at : -1).filter((at) => at >= 0);
    }),
  };
}

async function neighboursOf(
  problem: Problem,
  source: Exclude<Source, "auto" | "all">,
  count: number,
  rows?: Int32Array,
): Promise<number[][]> {
  const { size, table, constraints, control } = problem;
  if (typeof source === "object") {
    usableNames(problem, "neighbourhoods", Object.entries(source).flat(2));
  }
  const neighbours = typeof source === "object"
    ? numberNeighbourhoods(source, table.names, true)
    : await findNeighbours(viewOf(problem, rows).standardised, source, count, control);
  return parentsFromArcs(size, constraints?.required ?? [])
    .map((required, node) => [...new Set([...neighbours[node], ...required])]);
}

/**
 * ScoreLiNGAM ("Sequentially learning the topological ordering of directed acyclic graphs with
 * likelihood ratio scores").
 */
export const method: Method<Settings> = {
  assumptions: "No hidden common causes and no feedback. Effects are linear, and all noise terms " +
    "have about the same shape, with heavier tails than the Gaussian.",
  handles: ["knowledge", "interventions"],
  maxVariables: 20_000,
  settings: {
    ...SORT_SETTINGS,
    neighbourhoods: NEIGHBOURHOODS_SETTING,
    neighbours: numberSetting(10, "Neighbours under correlated", { integer: true, min: 1 }),
    holdOut: numberSetting(
      0,
      "The share of rows that estimate neighbourhoods and do not sort; 0 uses all for both",
      { min: 0, max: 1 },
    ),
    pruning: choiceSetting(["adaptive-lasso", "none"], "How earlier neighbours become parents"),
  },

  async learn(problem, settings) {
    const { size, rowCount, constraints, control } = problem;
    const source = settings.neighbourhoods === "auto"
      ? chooseSource(problem)
      : settings.neighbourhoods;
    if (source === "all") checkRoomForAll(rowCount, size);
    const isEstimated = typeof source === "string" && source !== "all";
    const [heldOut, sorting] = splitRows(problem, isEstimated ? settings.holdOut : 0);
    const neighbours = source === "all"
      ? undefined
      : await neighboursOf(problem, source, settings.neighbours, heldOut);
    const { standardised: columns, observedRows } = viewOf(problem, sorting);
    const precedence = constraints && precedenceOf(constraints, size);
    const input = { columns, neighbours, precedence, observedRows };
    const order = await sortColumns(input, settings, control);
    return {
      parents: await parentsAlong(problem, order, neighbours, settings.pruning !== "none"),
      order,
      isIdentified: () => true,
      details: { neighbourhoods: typeof source === "string" ? source : "given" },
    };
  },
};

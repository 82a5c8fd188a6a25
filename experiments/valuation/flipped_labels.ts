/** Real tables with a tenth of their labels flipped, and the valuations that look for those. */
import { argSort, mean, range } from "../../lib/numeric/arrays.ts";
import {
  banzhaf,
  type Game,
  knnGame,
  knnShapley,
  leaveOneOut,
  shapley,
  type Valuation,
} from "../../lib/valuation/mod.ts";
import { type CategoricalColumn, loadDataSet, Random, Table } from "../../mod.ts";

/** The two-class label of each table. */
export const LABELS: Readonly<Record<string, string>> = { mushroom: "class", adult: "income" };

export interface FlippedProblem {
  readonly train: Table;
  readonly test: Table;
  readonly label: string;
  readonly flipped: ReadonlySet<number>;
}

type Detector = (
  problem: FlippedProblem,
  options: { samples: number; seed: number },
) => number[] | Promise<number[]>;

export async function loadLabelled(name: string): Promise<Table> {
  return name === "adult"
    ? (await loadDataSet("adult")).train.exclude(["fnlwgt"])
    : await loadDataSet("mushroom");
}

export function flipLabels(
  table: Table,
  label: string,
  { rows, tests }: { rows: number; tests: number },
  random: Random,
): FlippedProblem {
  const drawn = random.permutation(table.rowCount), clean = table.takeRows(drawn.slice(0, rows));
  const flipped = new Set(random.permutation(rows).slice(0, rows / 10));
  const column = clean.column(label) as CategoricalColumn;
  const codes = column.codes.map((code, row) => flipped.has(row) ? 1 - code : code);
  const train = new Table([...clean.exclude([label]).columns, { ...column, codes }]);
  return { train, test: table.takeRows(drawn.slice(rows, rows + tests)), label, flipped };
}

const gameOf = ({ train, test, label }: FlippedProblem): Game => knnGame(train, test, { label });
const numbersIn = ({ values }: Valuation): number[] => values.map(({ value }) => value);

/** Each gives a value per training row; the lowest are the suspects. */
export const DETECTORS: Readonly<Record<string, Detector>> = {
  "Shapley on accuracy": async (problem, options) =>
    numbersIn(await shapley(gameOf(problem), options)),
  "KNN-Shapley (the command's default)": ({ train, test, label }) =>
    numbersIn(knnShapley(train, test, { label })),
  "Banzhaf": async (problem, options) => numbersIn(await banzhaf(gameOf(problem), options)),
  "leave-one-out": async (problem) => numbersIn(await leaveOneOut(gameOf(problem))),
  "random": ({ train }, { seed }) => new Random(seed).shuffle(range(train.rowCount)),
};

/** The share of flipped rows among as many of the lowest values. */
export function shareFound(values: readonly number[], { flipped }: FlippedProblem): number {
  return mean(argSort(values).slice(0, flipped.size).map((row) => Number(flipped.has(row))));
}

import { loadDataSet, Random, Table } from "../../mod.ts";
import { simulateCopula, simulateEightGaussians } from "../../lib/flows/mod.ts";
import { range } from "../../lib/numeric/arrays.ts";

/** A data set, with the paper's folds and its [trees, depth] for each split rule. */
export interface Benchmark {
  load(): Table | Promise<Table>;
  readonly folds: number;
  readonly greedy: readonly [number, number];
  readonly random: readonly [number, number];
  readonly isBinary: boolean;
}

const PIXELS = 784;
const COPULA = { folds: 5, greedy: [2, 2], random: [10, 2], isBinary: true } as const;
const SNP = { folds: 3, greedy: [6, 3], random: [20, 3], isBinary: true } as const;

async function mnist(): Promise<Table> {
  const { train, validation, test } = await loadDataSet("mnist-binarized");
  const parts = [train, validation, test], rows = train.count + validation.count + test.count;
  const columns = range(PIXELS).map(() => new Int32Array(rows));
  let row = 0;
  for (const { count, pixels } of parts) {
    for (let at = 0; at < count * PIXELS; row++) {
      for (const codes of columns) codes[row] = pixels[at++];
    }
  }
  const labels = ["0", "1"];
  return new Table(
    columns.map((codes, j) => ({ kind: "categorical", name: `p${j}`, labels, codes })),
  );
}

/** People in random order. Each keeps both haplotypes side by side, and so in one fold. */
async function shuffledSnp(): Promise<Table> {
  const table = await loadDataSet("snp805");
  const people = new Random(0, "snp").permutation(table.rowCount / 2);
  return table.takeRows(people.flatMap((person) => [2 * person, 2 * person + 1]));
}

export const SYNTHETIC: Readonly<Record<string, Benchmark>> = {
  "8-Gaussian": {
    load: simulateEightGaussians,
    folds: 5,
    greedy: [9, 2],
    random: [10, 8],
    isBinary: false,
  },
  "COP-H": { ...COPULA, load: async () => (await loadDataSet("copula")).high },
  "COP-M": { ...COPULA, load: async () => (await loadDataSet("copula")).moderate },
  "COP-W": { ...COPULA, load: async () => (await loadDataSet("copula")).weak },
  "COP-H, our generator": { ...COPULA, load: () => simulateCopula({ totalCorrelation: 100 }) },
  "COP-M, our generator": { ...COPULA, load: () => simulateCopula({ totalCorrelation: 10 }) },
  "COP-W, our generator": { ...COPULA, load: () => simulateCopula({ totalCorrelation: 1 }) },
};

export const REAL: Readonly<Record<string, Benchmark>> = {
  "Mushroom": {
    load: async () => (await loadDataSet("mushroom")).exclude(["stalk-root"]),
    folds: 5,
    greedy: [8, 6],
    random: [10, 7],
    isBinary: false,
  },
  "SNP": { ...SNP, load: shuffledSnp },
  "SNP, in file order": { ...SNP, load: () => loadDataSet("snp805") },
  "MNIST": { load: mnist, folds: 3, greedy: [21, 10], random: [30, 3], isBinary: true },
};

/** One of the contiguous folds of a table, and the other rows. */
export function foldOf(table: Table, fold: number, folds: number): { train: Table; test: Table } {
  const rows = range(table.rowCount);
  const [start, end] = [fold, fold + 1].map((k) => 2 * Math.round(k * rows.length / folds / 2));
  return {
    train: table.takeRows(rows.toSpliced(start, end - start)),
    test: table.takeRows(rows.slice(start, end)),
  };
}

/** The paper's settings, apart from the size. */
export const PAPER_OPTIONS = { sets: false, minRows: 201, pseudoCount: 0.001 } as const;

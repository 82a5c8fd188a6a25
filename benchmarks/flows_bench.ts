import { encodeTraining } from "../lib/flows/codes.ts";
import { ItemRows } from "../lib/flows/counts.ts";
import {
  fitFlow,
  sampleFlow,
  scoreFlow,
  simulateCopula,
  simulateEightGaussians,
} from "../lib/flows/mod.ts";
import { PairCounter } from "../lib/flows/pair_counts.ts";
import { range } from "../lib/numeric/arrays.ts";
import { Random, Table } from "../mod.ts";
import { foldOf, PAPER_OPTIONS, REAL, SYNTHETIC } from "../experiments/tree-flows/data.ts";
import { bench, target } from "./harness.ts";

const PAIRS = "pair counts, 2,000 rows of 100 bits", FIT = "flow, 8,000 rows";

function randomBits(): ItemRows {
  const random = new Random(),
    columns = range(100).map(() => range(2000).map(() => random.integer(2)));
  return new ItemRows(encodeTraining(Table.fromColumns(columns)).codes);
}

bench("bit sets", { group: PAIRS }, () => {
  const data = randomBits(), rows = data.allRows(), counts = data.count(rows);
  const counter = new PairCounter(data);
  return () => counter.count(rows, counts);
});

bench("a loop over rows", { group: PAIRS, baseline: true }, () => {
  const { values, sizes: { length: width } } = randomBits().codes;
  return () => {
    const counts = new Int32Array(width * width);
    for (let at = 0; at < values.length; at += width) {
      for (let a = 0; a < width; a++) {
        for (let b = 0; b <= a; b++) counts[a * width + b] += values[at + a] & values[at + b];
      }
    }
    return counts;
  };
});

bench("fit the independent model to the copula", { group: FIT, baseline: true }, () => {
  const table = simulateCopula({ rows: 8000 });
  return () => fitFlow(table, { trees: 0 });
});

bench("fit the copula", { group: FIT }, () => {
  const table = simulateCopula({ rows: 8000 });
  return () => fitFlow(table, { ...PAPER_OPTIONS, trees: 2, depth: 2 });
});

bench("fit 8-Gaussian", { group: FIT }, () => {
  const table = simulateEightGaussians({ rows: 8000 });
  return () => fitFlow(table, { ...PAPER_OPTIONS, trees: 9, depth: 2 });
});

bench("sample and score 8-Gaussian", { group: FIT }, async () => {
  const flow = await fitFlow(simulateEightGaussians({ rows: 8000 }), { trees: 3, depth: 2 });
  return () => scoreFlow(flow, sampleFlow(flow, 8000));
});

const GOALS = { "COP-H": 0.01, "8-Gaussian": 0.2, "Mushroom": 0.3, "SNP": 5, "MNIST": 150 };

for (const [name, seconds] of Object.entries(GOALS)) {
  target(`greedy flow on ${name}`, { seconds }, async () => {
    const { load, folds, greedy: [trees, depth] } = SYNTHETIC[name] ?? REAL[name];
    const { train } = foldOf(await load(), 0, folds), options = { ...PAPER_OPTIONS, trees, depth };
    // At a few milliseconds, a first call would time the compiler.
    for (let run = 0; run < 5 && seconds < 0.1; run++) await fitFlow(train, options);
    return async () => `training NLL ${(await fitFlow(train, options)).training.nll.toFixed(2)}`;
  });
}

// Table 3's protocol on the full Sachs set: the likelihood of held-out cells under each graph.
import { type Graph, loadDataSet, Random, Table } from "../../mod.ts";
import { numbersOf } from "../../lib/data/table.ts";
import { darls } from "../../lib/discovery/darls/mod.ts";
import type { Parents } from "../../lib/graph/dag.ts";
import { dagOf } from "../../lib/graph/graph.ts";
import { consistentExtension } from "../../lib/graph/pdag.ts";
import { mean, range, sum } from "../../lib/numeric/arrays.ts";
import {
  type FinishedTrial,
  type Metrics,
  type Place,
  type Sweep,
  sweep,
} from "../../lib/runner/mod.ts";
import { splitRows } from "./generators.ts";
import { LEARNERS, localGraphs, vote } from "./voting.ts";

export const HELD_OUT_TABLE = "DARLS Table 3, on Sachs";

const FOLDS = 10;
const EDGES = { sparse: 17, moderate: 29 };
const LAMBDAS = [0.04, 0.02, 0.01, 0.005, 0.0025];
const PSEUDO_COUNT = 0.5;

/** Low and high, cut by two-means on the logarithm. The cells are shuffled across conditions. */
async function binarySachs(): Promise<Table> {
  const { table } = await loadDataSet("sachs-full");
  const columns = table.columns.map((column) => {
    const logs = numbersOf(column).map(Math.log);
    let cut = mean(logs);
    for (let round = 0; round < 20; round++) {
      cut = (mean(logs.filter((x) => x <= cut)) + mean(logs.filter((x) => x > cut))) / 2;
    }
    return logs.map((x) => Number(x > cut));
  });
  return Table.fromColumns(columns, table.names).takeRows(
    new Random(0).permutation(table.rowCount),
  );
}

function asCategories({ columns }: Table): Table {
  return new Table(columns.map((column) => (
    {
      kind: "categorical",
      name: column.name,
      labels: ["0", "1"],
      codes: new Int32Array(numbersOf(column)),
    }
  )));
}

/** A graph's fit as a multinomial network. */
function judge(parents: Parents, train: Table, test: Table): Metrics {
  const nodes = parents.map((family, node) => {
    const [seen, unseen] = [train, test].map((table) => {
      const columns = [...family, node].map((j) => numbersOf(table.columns[j]));
      const counts = Array<number>(2 ** columns.length).fill(0);
      for (let row = 0; row < table.rowCount; row++) {
        counts[columns.reduce((cell, values) => 2 * cell + values[row], 0)]++;
      }
      return counts;
    });
    const logLikelihood = (counts: number[], prior: number): number =>
      sum(
        counts.map((count, cell) =>
          count &&
          count * Math.log((seen[cell] + prior) / (seen[cell] + seen[cell ^ 1] + 2 * prior))
        ),
      );
    const bic = -2 * logLikelihood(seen, 0) + Math.log(train.rowCount) * 2 ** family.length;
    return { bic, test: logLikelihood(unseen, PSEUDO_COUNT) };
  });
  return {
    edges: parents.flat().length,
    "test log-likelihood": sum(nodes.map(({ test }) => test)),
    bic: sum(nodes.map(({ bic }) => bic)),
    "training rows": train.rowCount,
  };
}

/** For each number of edges, the graph of the largest penalty that has as many, less its weakest. */
async function darlsGraphs(sites: Table[], steps: number, seed: number): Promise<Graph[]> {
  const path = [], graphs: Graph[] = [];
  for (const size of Object.values(EDGES)) {
    while (path.length < LAMBDAS.length && (path.at(-1)?.edges.length ?? 0) < size) {
      path.push(await darls(sites, { lambda: LAMBDAS[path.length], threshold: 0, steps, seed }));
    }
    const { variables, edges } = path.at(-1)!;
    const strongest = edges.toSorted((a, b) => Math.abs(b.weight!) - Math.abs(a.weight!));
    graphs.push({
      variables,
      edges: strongest.slice(0, size).map(({ from, to }) => ({ from, to })),
    });
  }
  return graphs;
}

export const heldOut: Sweep = sweep({
  grid: (profile) =>
    ["DARLS", ...Object.keys(LEARNERS), "empty graph"].map((method) => ({
      table: HELD_OUT_TABLE,
      setting: "combined",
      method,
      repeats: profile === "smoke" ? 1 : FOLDS,
      params: profile === "smoke" ? { sites: 2, steps: 10 } : { sites: 20, steps: 1000 },
    })),
  async trial({ params: { sites, steps }, method, repeat, seed, shared }) {
    const table = await shared("binary sachs", binarySachs), { names } = table;
    const [train, test] = [false, true].map((isHeld) =>
      table.takeRows(range(table.rowCount).filter((row) => (row % FOLDS === repeat) === isHeld))
    );
    let graphs: Parents[] = range(3).map(() => names.map(() => []));
    if (method === "DARLS") {
      const apart = await darlsGraphs(splitRows(train, sites), steps, seed);
      graphs = [await darls([train], { steps, seed }), ...apart].map((graph) =>
        dagOf(graph, names)
      );
    } else if (method in LEARNERS) {
      const [pooled] = await localGraphs([asCategories(train)], method);
      const locals = await localGraphs(splitRows(asCategories(train), sites), method);
      const voted = Object.values(EDGES).map((mostEdges) => vote(locals, names, { mostEdges }));
      graphs = [dagOf(pooled, names), ...voted.map((graph) => consistentExtension(graph, true))];
    }
    const [metrics, ...apart] = graphs.map((parents) => judge(parents, train, test));
    return {
      metrics,
      rows: Object.keys(EDGES).map((setting, i) => ({ setting, metrics: apart[i] })),
    };
  },
});

/** Each row's gaps to the best row of its fold, as the paper reports them. */
export function gapsToBest(trials: readonly FinishedTrial[]): (Place & { metrics: Metrics })[] {
  const folds = Map.groupBy(
    trials.filter(({ table }) => table === HELD_OUT_TABLE),
    (t) => t.repeat,
  );
  return [...folds.values()].flatMap((fold) => {
    const rows = fold.flatMap((trial) => [trial, ...trial.rows]);
    const highest = Math.max(...rows.map(({ metrics }) => metrics["test log-likelihood"]));
    const lowest = Math.min(...rows.map(({ metrics }) => metrics.bic));
    return rows.map(({ table, setting, method, metrics }) => ({
      table,
      setting,
      method,
      metrics: {
        "log-likelihood gap": metrics["test log-likelihood"] - highest,
        "bic gap": metrics.bic - lowest,
        nlr: Math.exp((lowest - metrics.bic) / (2 * metrics["training rows"])),
      },
    }));
  });
}

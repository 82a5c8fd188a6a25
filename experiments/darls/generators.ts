// The paper's three ways to draw discrete data on a network's graph.
import {
  type BayesianNetwork,
  type Graph,
  type NetworkNode,
  Random,
  sampleNetwork,
  Table,
} from "../../mod.ts";
import { topologicalOrder } from "../../lib/graph/dag.ts";
import { dagOf } from "../../lib/graph/graph.ts";
import { argSort, mean, range, sum } from "../../lib/numeric/arrays.ts";

const PILOT_ROWS = 20_000;
const MAX_STATES = 3;
const MIN_SHARE = 0.1;
const TILTS = 30;

function binaryTable(names: readonly string[], columns: Int32Array[], random: Random): Table {
  const labels = ["0", "1"];
  return new Table(random.shuffle(
    columns.map((codes, j) => ({ kind: "categorical" as const, name: names[j], labels, codes })),
  ));
}

/** Fills each node from the weighted sum of its parents, with weights of either sign in `sizes`. */
function propagate(
  network: Graph,
  rows: number,
  sizes: readonly [number, number],
  random: Random,
  draw: (total: number, isRoot: boolean) => number,
): Float64Array[] {
  const parents = dagOf(network), columns = parents.map(() => new Float64Array(rows));
  for (const node of topologicalOrder(parents)) {
    const totals = new Float64Array(rows);
    for (const parent of parents[node]) {
      const weight = random.sign() * random.uniform(...sizes);
      for (let row = 0; row < rows; row++) totals[row] += weight * columns[parent][row];
    }
    columns[node] = totals.map((total) => draw(total, parents[node].length === 0));
  }
  return columns;
}

/** Logistic nodes without intercepts. */
export function logisticData(network: Graph, rows: number, seed: number): Table {
  const random = new Random(seed, "logistic");
  const columns = propagate(
    network,
    rows,
    [0.8, 1.5],
    random,
    (total) => +(random.logistic() < total),
  );
  return binaryTable(network.variables, columns.map((values) => new Int32Array(values)), random);
}

/** Linear Gaussian equations with two-humped roots, each column cut at its mean. */
export function thresholdData(network: Graph, rows: number, seed: number): Table {
  const random = new Random(seed, "threshold");
  const draw = (total: number, isRoot: boolean): number =>
    (isRoot ? random.sign() : total) + random.normal();
  const columns = propagate(network, rows, [0.8, 1.2], random, draw).map((values) => {
    const cut = mean(values);
    return new Int32Array(values.map((value) => Number(value > cut)));
  });
  return binaryTable(network.variables, columns, random);
}

/** Joins the rarest state to its rarer neighbour until at most three are left, and none is rare. */
function mergedStates(shares: readonly number[]): number[] {
  const groups = shares.map((_, state) => [state]);
  while (groups.length > 2) {
    const totals = groups.map((group) => sum(group.map((state) => shares[state])));
    const [rarest] = argSort(totals);
    if (groups.length <= MAX_STATES && totals[rarest] >= MIN_SHARE) break;
    const first = (totals[rarest - 1] ?? 2) < (totals[rarest + 1] ?? 2) ? rarest - 1 : rarest;
    groups.splice(first, 2, [...groups[first], ...groups[first + 1]]);
  }
  return shares.map((_, state) => groups.findIndex((group) => group.includes(state)));
}

function normalised(weights: readonly number[]): number[] {
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

/** Raises the odds of rare states by the same factor in every row, which keeps the odds ratios. */
function tilted(table: number[][], frequencies: readonly number[]): number[][] {
  for (let round = 0; round < TILTS; round++) {
    const shares = table[0].map((_, s) => sum(table.map((row, i) => row[s] * frequencies[i])));
    table = table.map((row) =>
      normalised(row.map((p, s) => p * Math.max(1, MIN_SHARE / shares[s])))
    );
  }
  return table;
}

/** The same graph with at most three states per node, each with a share of about a tenth or more. */
export function simplifiedNetwork(network: BayesianNetwork): BayesianNetwork {
  const { table } = sampleNetwork(network, { rows: PILOT_ROWS }), parents = dagOf(network);
  const random = new Random(0, "simplified"), nodes: NetworkNode[] = [];
  const merged: Int32Array[] = [], redrawn: Int32Array[] = [];
  const sharesOf = (codes: Int32Array, size: number): number[] => {
    const shares = Array<number>(size).fill(0);
    for (const code of codes) shares[code] += 1 / codes.length;
    return shares;
  };
  for (const node of topologicalOrder(parents)) {
    const { name, states } = network.nodes[node], column = table.column(name);
    const codes = column.kind === "categorical" ? column.codes : new Int32Array();
    const groupOf = mergedStates(sharesOf(codes, states.length)), size = Math.max(...groupOf) + 1;
    merged[node] = codes.map((code) => groupOf[code]);
    const combinations = parents[node].reduce((count, p) => count * nodes[p].states.length, 1);
    const combine = (columns: Int32Array[]): Int32Array =>
      codes.map((_, row) =>
        parents[node].reduce((at, p) => at * nodes[p].states.length + columns[p][row], 0)
      );
    // A trace of the marginal fills the combinations that the pilot sample never met.
    const prior = sharesOf(merged[node], size).map((share) => share / 100);
    const counts = range(combinations).map(() => [...prior]);
    combine(merged).forEach((at, row) => counts[at][merged[node][row]]++);
    const present = combine(redrawn);
    const probabilities = tilted(counts.map(normalised), sharesOf(present, combinations));
    redrawn[node] = present.map((at) => random.categorical(probabilities[at]));
    const family = parents[node].map((parent) => network.variables[parent]);
    nodes[node] = { name, states: range(size).map(String), parents: family, probabilities };
  }
  return { variables: network.variables, edges: network.edges, nodes };
}

/** Cuts a table of exchangeable rows into equal parts. */
export function splitRows(table: Table, sites: number): Table[] {
  const rows = range(table.rowCount);
  return range(sites).map((site) => table.takeRows(rows.filter((row) => row % sites === site)));
}

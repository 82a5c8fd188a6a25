// The graphs and data of the ARCS, RRCF and ScoreLiNGAM experiments.
import { type Graph, loadNetwork, type NetworkName, Random, Table } from "../../mod.ts";
import { topologicalOrder } from "../../lib/graph/dag.ts";
import { dagOf, namedGraph } from "../../lib/graph/graph.ts";
import { erdosRenyi } from "../../lib/data/random_graph.ts";
import { range, standardise } from "../../lib/numeric/arrays.ts";

/** Side-by-side copies of a published network, or a uniform random graph. */
export type GraphSpec =
  | { readonly network: NetworkName; readonly copies?: number }
  | { readonly variables: number; readonly edges: number };

const NOISES = {
  gaussian: (random: Random): number => random.normal(),
  laplace: (random: Random): number => random.laplace(),
  logistic: (random: Random): number => random.logistic(),
  t: (random: Random): number => random.studentT(10),
};

export interface Model {
  readonly rows: number;
  /** The range of the weights' sizes. */
  readonly weights: readonly [number, number];
  readonly noise?: keyof typeof NOISES;
  /** The range of the noise's scale parameter. */
  readonly scales?: readonly [number, number];
  /** The rows in which a variable is set to a standard normal value. */
  readonly interventions?: Readonly<Record<string, readonly number[]>>;
}

function withNames(parents: readonly (readonly number[])[]): Graph {
  return namedGraph(parents.map((_, node) => `x${node}`), parents);
}

export async function graphOf(spec: GraphSpec, seed: number): Promise<Graph> {
  if ("variables" in spec) {
    const degree = 2 * spec.edges / spec.variables;
    return withNames(erdosRenyi(spec.variables, degree, new Random(seed, "graph")));
  }
  const parents = dagOf(await loadNetwork(spec.network));
  return withNames(
    range(spec.copies ?? 1).flatMap((copy) =>
      parents.map((family) => family.map((parent) => parent + copy * parents.length))
    ),
  );
}

/** The first 5% of the variables are roots; each other has one or two earlier parents. */
export function rootedGraph(size: number, seed: number): Graph {
  const random = new Random(seed, "graph"), roots = Math.max(2, size / 20);
  return withNames(
    range(size).map((node) => {
      const family = new Set<number>(), wanted = node < roots ? 0 : 1 + random.integer(2);
      while (family.size < wanted) family.add(random.integer(node));
      return [...family];
    }),
  );
}

/** Linear data on a graph, with the columns shuffled and standardised. */
export function drawLinear(graph: Graph, model: Model, seed: number): Table {
  const { rows, weights, noise = "gaussian", scales = [1, 1], interventions } = model;
  const random = new Random(seed, "data"), parents = dagOf(graph), draw = NOISES[noise];
  const columns = parents.map(() => new Float64Array(rows));
  for (const node of topologicalOrder(parents)) {
    const values = columns[node], scale = random.uniform(...scales);
    for (let row = 0; row < rows; row++) values[row] = scale * draw(random);
    for (const parent of parents[node]) {
      const weight = random.sign() * random.uniform(...weights);
      for (let row = 0; row < rows; row++) values[row] += weight * columns[parent][row];
    }
    for (const row of interventions?.[graph.variables[node]] ?? []) values[row] = random.normal();
  }
  for (const values of columns) values.set(standardise(values));
  return Table.fromColumns(columns, graph.variables).select(random.shuffle([...graph.variables]));
}

/** The rows in consecutive parts of these sizes, and the rest; shuffled first if `random` is given. */
export function splitRows(table: Table, sizes: readonly number[], random?: Random): Table[] {
  const rows = random?.permutation(table.rowCount) ?? range(table.rowCount);
  return [...sizes.map((size) => rows.splice(0, size)), rows].map((part) => table.takeRows(part));
}

/** The share of the true edges that point backwards in an order of names. */
export function orderError(truth: Graph, order: readonly string[]): number {
  const place = new Map(order.map((name, index) => [name, index]));
  return truth.edges.filter(({ from, to }) => place.get(from)! > place.get(to)!).length /
    truth.edges.length;
}

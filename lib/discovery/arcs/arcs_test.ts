import { deepStrictEqual, ok, rejects, strictEqual, throws } from "node:assert";
import { simulate } from "../../data/simulate.ts";
import { Table } from "../../data/table.ts";
import { topologicalOrder } from "../../graph/dag.ts";
import { dagOf } from "../../graph/graph.ts";
import { compare } from "../../graph/metrics.ts";
import { mean, range, sum } from "../../numeric/arrays.ts";
import { Cholesky } from "../../numeric/cholesky.ts";
import { fromRows } from "../../numeric/matrix.ts";
import { gram } from "../../numeric/products.ts";
import { Random } from "../../numeric/random.ts";
import { discover } from "../discover.ts";
import { heldOutFit } from "../held_out_fit.ts";
import { precisionMatrix, refineGraph } from "./mod.ts";

const arcs = (table, settings, options) =>
  discover(table, { method: "arcs", settings, ...options });
const draw = (rows) => simulate({ variables: 10, degree: 2.4, rows, weights: [0.5, 0.8], seed: 4 });

Deno.test("ARCS recovers the equivalence class from a random order as the rows grow", async () => {
  const distances = [];
  for (const rows of [25, 4000]) {
    const { table, truth } = draw(rows);
    const result = await arcs(table, { start: "random", steps: 5000 });
    ok(result.details.score < result.details.startScore);
    distances.push(compare(truth, result).cpdagShd);
  }
  ok(distances[0] > 0);
  strictEqual(distances[1], 0);
});

Deno.test("ARCS starts from an order or a graph, as values or as text", async () => {
  const { table, truth } = draw(2000);
  const order = topologicalOrder(dagOf(truth)).map((node) => truth.variables[node]);
  for (const start of [order, order.join(), JSON.stringify(order)]) {
    deepStrictEqual((await arcs(table, { start, steps: 0 })).order, order);
  }
  for (const start of [truth, JSON.stringify(truth)]) {
    strictEqual(compare(truth, await arcs(table, { start, steps: 0 })).shd, 0);
  }
  await rejects(arcs(table, { start: [...order, "ghost"] }), /Unknown variable in start: "ghost"/);
  await rejects(arcs(table, { start: order.slice(1) }), new RegExp(`leaves out "${order[0]}"`));
  await rejects(arcs(table, { start: [...order, order[2]] }), /repeats/);
  await rejects(arcs(table, { start: "randm" }), /must be ges, random/);
  await rejects(arcs(table, { start: "[1," }), /not valid JSON/);
});

Deno.test("interventions let ARCS turn a chain that observations cannot orient", async () => {
  const random = new Random(5), rows = range(900), interventions = {};
  let previous = rows.map(() => 0);
  const columns = ["a", "b", "c"].map((name, k) => {
    interventions[name] = rows.filter((row) => row % 3 === k);
    return previous = rows.map((row) => (row % 3 === k ? 0 : previous[row]) + random.normal());
  });
  const table = Table.fromColumns(columns, ["a", "b", "c"]);
  const { edges } = await arcs(table, { start: "c,b,a", steps: 200 }, { interventions });
  deepStrictEqual(edges.map(({ from, to, directed }) => [from, to, directed]), [
    ["a", "b", true],
    ["b", "c", true],
  ]);
});

Deno.test("refinement cuts at the closed-form p-value, and tests the latest parent first", () => {
  // Orthogonal columns with a correlation of exactly 0.2 in 100 rows: z = 1.997, p = 0.0459.
  const a = range(100).map((i) => i % 2 ? 1 : -1), e = range(100).map((i) => i % 4 < 2 ? 1 : -1);
  const b = a.map((value, i) => 0.2 * value + Math.sqrt(0.96) * e[i]);
  const pair = { variables: ["x0", "x1"], edges: [{ from: "x0", to: "x1" }] };
  const kept = (alpha) => refineGraph(Table.fromColumns([a, b]), pair, { alpha }).edges.length;
  deepStrictEqual([kept(0.045), kept(0.047)], [0, 1]);

  const random = new Random(6), noisy = (size) => a.map((value) => value + size * random.normal());
  const twins = Table.fromColumns([noisy(0.01), noisy(0.01), noisy(1)]);
  const edges = [{ from: "x0", to: "x2" }, { from: "x1", to: "x2" }];
  const survivor = (order) => refineGraph(twins, { variables: twins.names, edges, order }).edges;
  deepStrictEqual(survivor(["x0", "x1", "x2"]), [edges[0]]);
  deepStrictEqual(survivor(["x1", "x0", "x2"]), [edges[1]]);
});

Deno.test("a complete graph gives the inverse covariance and the Gaussian likelihood", () => {
  const { table } = simulate({ variables: 5, rows: 80, standardise: false }), { names } = table;
  const edges = names.flatMap((to, k) => names.slice(0, k).map((from) => ({ from, to })));
  const centred = table.columns.map(({ values }) => values.map((value) => value - mean(values)));
  const factor = Cholesky.of(gram(centred)), graph = { variables: names, edges };
  const { values } = fromRows(precisionMatrix(table, graph));
  factor.inverse().values.forEach((value, at) => ok(Math.abs(value - values[at]) < 1e-9));
  const likelihood = sum(heldOutFit(table, table, graph).map(({ gaussian }) => gaussian));
  ok(
    Math.abs(likelihood + (5 * Math.log(2 * Math.PI * Math.E) + factor.logDeterminant()) / 2) <
      1e-9,
  );
});

Deno.test("the precision matrix names a column that it cannot use", () => {
  const graph = { variables: ["x0", "x1"], edges: [] };
  throws(() => precisionMatrix([[1, 2], [1, 3]], graph), /"x0" is constant/);
  throws(() => precisionMatrix([[1, 2], [2, NaN]], graph), /"x1" has a missing .* row 2/);
});

import { deepStrictEqual, match, ok, rejects, strictEqual } from "node:assert";
import { runCli, scratchFolder } from "../../../testing/cli.ts";
import { formatCsv, simulate, Table } from "../../data/mod.ts";
import { arcsOf, childrenOf, findCycle, parentsFromArcs, reachable } from "../../graph/dag.ts";
import { dagOf } from "../../graph/graph.ts";
import { cpdag, topologicalSort } from "../../graph/mod.ts";
import { cpdagOf } from "../../graph/pdag.ts";
import { range } from "../../numeric/arrays.ts";
import { Random } from "../../numeric/random.ts";
import { adjustedSlope } from "./adjusted_slope.ts";
import { effect } from "./mod.ts";

const near = (a, b, tolerance) => ok(Math.abs(a - b) <= tolerance, `${a} is not near ${b}`);
const graphOf = (...edges) => ({
  variables: [...new Set(edges.flatMap(([from, to]) => [from, to]))],
  edges: edges.map(([from, to, weight]) => ({ from, to, weight })),
});
const sample = (graph, rows = 4000) => simulate({ graph, rows, standardise: false }).table;

/** The sum over all paths of the product of their weights. */
function totalEffect({ edges }, from, to) {
  if (from === to) return 1;
  return edges.filter((edge) => edge.from === from)
    .reduce((total, edge) => total + edge.weight * totalEffect({ edges }, edge.to, to), 0);
}

Deno.test("the standard error is that of leaving out each row in turn", () => {
  const { table } = simulate({ variables: 4, degree: 3, rows: 25, noise: "t", standardise: false });
  const slope = (rows) => adjustedSlope(table, "x0", "x1", ["x2", "x3"], rows), all = range(25);
  const shifts = all.map((out) => slope(all.filter((row) => row !== out)).value - slope(all).value);
  near(slope(all).standardError, Math.hypot(...shifts), 1e-10);
});

Deno.test("95% intervals cover the true effect 95% of the time", async () => {
  for (const [rows, noise] of [[40, "gaussian"], [300, "exponential"]]) {
    let covered = 0;
    for (const seed of range(600)) {
      const { table, truth } = simulate({ variables: 6, degree: 3, rows, noise, seed });
      const order = topologicalSort(truth), [from, to] = [order[2], order[5]];
      const { interval: [low, high] } = await effect(table, { from, to, graph: truth });
      if (low <= totalEffect(truth, from, to) && totalEffect(truth, from, to) <= high) covered++;
    }
    near(covered / 600, 0.95, 0.025);
  }
});

Deno.test("the possibilities are the effects of all DAGs that the marks allow", async () => {
  for (const seed of range(40)) {
    const { table, truth } = simulate({ variables: 5, degree: 2.4, rows: 4000, seed });
    const { variables } = truth, dag = dagOf(truth), arcs = arcsOf(dag), random = new Random(seed);
    const known = arcs.filter(() => random.uniform() < 0.15).map(String);
    const marks = cpdagOf(dag, (from, to) => known.includes(String([from, to])));
    const classOf = (parents) => String(cpdagOf(parents).directedArcs().sort());
    const members = range(2 ** arcs.length)
      .map((bits) =>
        parentsFromArcs(5, arcs.map((arc, i) => bits >> i & 1 ? arc.toReversed() : arc))
      )
      .filter((parents) =>
        !findCycle(parents) && classOf(parents) === classOf(dag) &&
        known.every((arc) => arcsOf(parents).map(String).includes(arc))
      );
    const [from, to] = variables;
    const wanted = members.map((parents) =>
      reachable(childrenOf(parents), [0])[1]
        ? adjustedSlope(table, from, to, parents[0].map((node) => variables[node]), range(4000))
          .value
        : 0
    );
    const edges = arcs.map(([a, b]) => ({
      from: variables[a],
      to: variables[b],
      directed: marks.parents[b].has(a),
    }));
    const { possibilities } = await effect(table, { from, to, graph: { variables, edges } });
    const found = possibilities.map((one) => one.hasPath ? one.effect : 0);
    for (const [these, those] of [[wanted, found], [found, wanted]]) {
      for (const value of these) {
        ok(those.some((other) => Math.abs(value - other) < 0.06), `seed ${seed}`);
      }
    }
  }
});

Deno.test("an undetermined edge off every causal path leaves the effect determined", async () => {
  const graph = graphOf(["a", "x", 1], ["x", "y", 2], ["b", "y", 1]);
  const result = await effect(sample(graph), { from: "x", to: "y", graph: cpdag(graph) });
  near(result.effect, 2, 0.06);
});

Deno.test("a learned chain gives a range, which knowledge narrows to one value", async () => {
  const table = sample(graphOf(["a", "b", 0.8], ["b", "c", -1.5]));
  const options = { from: "a", to: "c", method: "search" }, open = await effect(table, options);
  deepStrictEqual([open.determined, open.effect], [false, null]);
  near(open.range[0], -1.2, 0.1);
  near(open.range[1], 0, 0.1);
  near(
    (await effect(table, { ...options, knowledge: { required: [["a", "b"]] } })).effect,
    -1.2,
    0.1,
  );
});

Deno.test("gaps, two categories and rows with another variable set are handled", async () => {
  const random = new Random(1), graph = graphOf(["arm", "m"], ["m", "y"]), set = range(1000);
  const data = range(4000).map((row) => {
    const arm = random.integer(2), m = row < 1000 ? 5 : 2 * arm + random.normal();
    return { arm: ["control", "treated"][arm], m, y: row % 10 ? 3 * m + random.normal() : null };
  });
  const result = await effect(data, { from: "arm", to: "y", graph, interventions: { m: set } });
  near(result.effect, 6, 0.3);
  strictEqual(result.possibilities[0].rows, 2700);
  match(result.warnings.join(), /"control" as 0.*1000 rows.*300 of 3000/);
});

Deno.test("questions without an answer are refused by name", async () => {
  const graph = graphOf(["age", "dose", 1], ["dose", "pulse", 1]), table = sample(graph, 50);
  const ask = (data, more) => effect(data, { from: "dose", to: "pulse", graph, ...more });
  const replaced = (values) =>
    new Table([...table.exclude(["dose"]).columns, { kind: "numeric", name: "dose", values }]);
  await rejects(ask(table, { from: "dos" }), /Did you mean "dose"/);
  await rejects(ask(table, { to: "dose" }), /two different/);
  await rejects(ask(table.exclude(["age"])), /lack "age"/);
  await rejects(ask(replaced(new Float64Array(50))), /"dose" is constant/);
  await rejects(ask(replaced(table.column("age").values)), /determined by its causes "age"/);
  await rejects(ask(table.takeRows([0, 1, 2])), /too few/);
  await rejects(
    ask(table, { graph: graphOf(["age", "dose"], ["dose", "pulse"], ["pulse", "age"]) }),
    /cycle/,
  );
});

Deno.test("the command prints a range, or one value given a graph", async () => {
  using scratch = scratchFolder();
  const stdin = formatCsv(sample(graphOf(["a", "b", 2]))),
    args = ["effect", "-", "--from", "a", "--to", "b"];
  match(
    (await runCli([...args, "--method", "search"], { stdin })).stdout,
    /between 0 and (1\.9|2\.0)/,
  );
  Deno.writeTextFileSync(scratch.path("g.txt"), "a -> b\n");
  const { stdout } = await runCli([...args, "--graph", scratch.path("g.txt"), "--format", "json"], {
    stdin,
  });
  near(JSON.parse(stdout).effect, 2, 0.06);
});

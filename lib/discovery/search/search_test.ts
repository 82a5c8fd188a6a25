import { deepStrictEqual, ok, rejects, strictEqual } from "node:assert";
import { problemOf } from "../../../testing/problem.ts";
import { testWithReference } from "../../../testing/shared.ts";
import { Control } from "../../base/control.ts";
import { readTable } from "../../data/read_table.ts";
import { simulate } from "../../data/simulate.ts";
import { findCycle } from "../../graph/dag.ts";
import { compare } from "../../graph/metrics.ts";
import { range } from "../../numeric/arrays.ts";
import { Random } from "../../numeric/random.ts";
import { discover } from "../discover.ts";
import { GaussianScore } from "../scores/gaussian.ts";
import { gaussianStatistics } from "../scores/samples.ts";
import { graphCost } from "../scores/score.ts";
import { runLane } from "./kicks.ts";
import { Ordering } from "./ordering.ts";
import { Rules } from "./rules.ts";

const gaussianOf = (table) => new GaussianScore(gaussianStatistics(problemOf(table), 8));

Deno.test("exact finds the best of all 543 DAGs on four variables", async () => {
  const subsets = (node) =>
    range(16).filter((set) => !(set >> node & 1)).map((set) =>
      range(4).filter((j) => set >> j & 1)
    );
  const dags = range(8 ** 4).map((code) =>
    range(4).map((node) => subsets(node)[code >> 3 * node & 7])
  )
    .filter((parents) => !findCycle(parents));
  strictEqual(dags.length, 543);
  for (const seed of range(5)) {
    const { table } = simulate({ variables: 4, degree: 2.5, rows: 80, seed }),
      score = gaussianOf(table);
    const { details } = await discover(table, { method: "exact", settings: { penalty: 8 } });
    ok(Math.abs(details.cost - Math.min(...dags.map((dag) => graphCost(score, dag)))) < 1e-6);
  }
});

Deno.test("search reaches the cost that exact proves best", async () => {
  const cases = [
    ...range(30).map((
      seed,
    ) => [
      { variables: 6 + seed % 8, degree: 2 + seed % 4, rows: seed % 2 ? 200 : 1000, seed },
      {},
    ]),
    [{ variables: 9, degree: 4 }, {
      knowledge: { tiers: [["x0", "x1"], ["x2", "x3"]], required: [["x4", "x5"]] },
    }],
    [{ variables: 7, noise: "laplace" }, { score: "non-gaussian" }],
    [{ variables: 5, mechanism: "location-scale" }, { score: "location-scale" }],
    [{ variables: 7, mechanism: "logistic" }, { score: "categorical" }],
    [{ variables: 7, mechanism: "mixed" }, { score: "mixed" }],
  ];
  for (const [model, options] of cases) {
    const { table } = simulate(model);
    const [found, best] = await Promise.all(
      ["search", "exact"].map((method) => discover(table, { method, ...options })),
    );
    ok(
      Math.abs(found.details.cost - best.details.cost) < 1e-2,
      JSON.stringify([model, options, found.details, best.details]),
    );
  }
});

Deno.test("exact refuses what it cannot finish", async () => {
  await rejects(
    discover(simulate({ variables: 23 }).table, { method: "exact" }),
    /at most 22 variables; found 23/,
  );
  await rejects(
    discover(simulate({ variables: 20 }).table, { method: "exact", score: "non-gaussian" }),
    /Set maxParents to 4/,
  );
});

Deno.test("after any moves, each node's parents precede it and no single change helps", () => {
  const score = gaussianOf(simulate({ variables: 12, degree: 4, rows: 200 }).table),
    random = new Random(1);
  const ordering = new Ordering(score, new Rules(12, undefined, null));
  ordering.load({ order: range(12), parents: range(12).map(() => []) });
  const before = graphCost(score, ordering.solution().parents);
  for (let step = 0; step < 50; step++) {
    ordering.move(random.integer(12), random.integer(12));
    const { order, parents } = ordering.solution();
    ok(Math.abs(before + ordering.change - graphCost(score, parents)) < 1e-6);
    order.forEach((node, place) => {
      const earlier = order.slice(0, place), own = parents[node];
      ok(own.every((parent) => earlier.includes(parent)));
      for (const other of earlier) {
        const toggled = own.includes(other) ? own.filter((j) => j !== other) : [...own, other];
        ok(score.cost(node, toggled) >= score.cost(node, own));
      }
    });
  }
});

Deno.test("a cache that keeps overflowing changes nothing", async () => {
  const score = gaussianOf(simulate({ variables: 25, degree: 4 }).table),
    rules = new Rules(25, undefined, null);
  const lane = {
    start: { order: range(25), parents: rules.required },
    nodes: range(25),
    seed: 1,
    round: 0,
  };
  const [roomy, tight] = await Promise.all(
    [1, 1e5].map((sharers) => runLane(new Ordering(score, rules, sharers), lane, new Control())),
  );
  deepStrictEqual(tight, roomy);
});

Deno.test("a large problem gives the same accurate result on one thread and on three", async () => {
  const { table, truth } = simulate({ variables: 310, degree: 2 });
  const [one, three] = [
    await discover(table, { method: "search", threads: 1 }),
    await discover(table, { method: "search", threads: 3 }),
  ];
  deepStrictEqual([three.order, three.edges], [one.order, one.edges]);
  ok(compare(truth, one).cpdagShd < 15);
});

testWithReference(
  "the smallest reference instance comes out no worse than by its best peer",
  "instances/gauss-er-p50-deg4-n1000",
  async (folder) => {
    const result = await discover(await readTable(`${folder}/data.csv`), { method: "search" });
    const edges = (await readTable(`${folder}/truth.csv`, { header: true })).toRecords();
    ok(compare({ variables: result.variables, edges }, result).cpdagShd <= 3);
  },
);

Deno.test("search and exact keep to a limit on parents", async () => {
  const { table } = simulate({ variables: 9, degree: 5 });
  for (const method of ["search", "exact"]) {
    const { edges } = await discover(table, { method, settings: { maxParents: 2 } });
    strictEqual(
      Math.max(...[...Map.groupBy(edges, ({ to }) => to).values()].map(({ length }) => length)),
      2,
    );
  }
});

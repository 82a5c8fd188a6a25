// What every method promises. Run one method's share with --filter "arcs:".
import { deepStrictEqual, ok, rejects, strictEqual } from "node:assert";
import { simulate } from "../data/simulate.ts";
import { Table } from "../data/table.ts";
import { compare } from "../graph/metrics.ts";
import { discover } from "./discover.ts";
import { loadMethod, METHOD_NAMES } from "./methods.ts";

const names = ["rain fall", 'a"b', "雨", "=x", "__proto__"];
const { table: drawn, truth } = simulate({
  graph: {
    variables: names,
    edges: [[0, 2], [1, 2], [2, 3]].map(([a, b]) => ({ from: names[a], to: names[b] })),
  },
  rows: 200,
  noise: "laplace",
  weights: [0.8, 1],
  standardise: false,
});
const constant = { kind: "numeric", name: "flat", values: new Float64Array(200).fill(3) };
const table = new Table([...drawn.columns, constant]);
const pairs = (result) =>
  result.edges.map(({ from, to, directed }) => [from, to, directed].join()).sort();

function assertWellFormed(result, input = table) {
  deepStrictEqual(result.variables, input.names);
  deepStrictEqual(result.order.toSorted(), input.names.toSorted());
  for (const { from, to, weight, directed } of result.edges) {
    ok(result.order.indexOf(from) < result.order.indexOf(to), `${from} -> ${to} breaks the order`);
    ok(Number.isFinite(weight) && typeof directed === "boolean");
  }
  strictEqual(new Set(pairs(result)).size, result.edges.length);
  deepStrictEqual(JSON.parse(JSON.stringify(result)), result);
}

for (const name of METHOD_NAMES) {
  const run = async (data, options = {}) =>
    await discover(data, {
      method: name,
      settings: (await loadMethod(name)).quickSettings,
      ...options,
    });
  let shared;
  const reference = () => shared ??= run(table, { seed: 3, threads: 1 });

  Deno.test(`${name}: gives a DAG that agrees with its order and keeps every name`, async () => {
    const result = await reference();
    assertWellFormed(result);
    ok(result.edges.every(({ from, to }) => from !== "flat" && to !== "flat"));
    ok(result.warnings.some((warning) => warning.includes('"flat" is constant')));
    ok(compare(truth, result).skeleton.truePositives > 0, "finds none of three strong edges");
    strictEqual(result.stopped, undefined);
  });

  Deno.test(`${name}: repeats itself on any threads and column order, and changes no input`, async () => {
    const before = structuredClone(table.columns);
    const again = await run(table.select(table.names.toReversed()), { seed: 3, threads: 2 });
    deepStrictEqual(pairs(again), pairs(await reference()));
    deepStrictEqual(again.order, (await reference()).order);
    deepStrictEqual(table.columns, before);
  });

  Deno.test(`${name}: stops on a signal, with a graph, and says so`, async () => {
    const controller = new AbortController();
    const during = { signal: controller.signal, onProgress: () => controller.abort() };
    for (const options of [{ signal: AbortSignal.abort() }, during]) {
      const result = await discover(table, { method: name, ...options });
      assertWellFormed(result);
      strictEqual(result.stopped, "signal");
    }
  });

  Deno.test(`${name}: refuses bad input by name`, async () => {
    const broken = {
      kind: "numeric",
      name: "dose",
      values: new Float64Array(200).fill(Infinity, 7, 8),
    };
    await rejects(run(new Table([...drawn.columns, broken])), {
      name: "InputError",
      message: /"dose"/,
    });
    await rejects(run(table, { settings: { colour: 1 } }), {
      name: "InputError",
      message: /"colour"/,
    });
    await rejects(run(table.takeRows([0])), { name: "InputError", message: /rows/ });
  });

  Deno.test(`${name}: honours knowledge against the data, or says that it cannot`, async () => {
    const knowledge = {
      required: [[names[4], names[0]]],
      tiers: [[names[3]], [names[2]]],
      forbidden: [[names[1], names[2]]],
    };
    if (!(await loadMethod(name)).handles.includes("knowledge")) {
      return await rejects(run(table, { knowledge }), /cannot honour background knowledge/);
    }
    const result = await run(table, { knowledge });
    const find = (a, b) =>
      result.edges.find(({ from, to }) => from === names[a] && to === names[b]);
    assertWellFormed(result);
    strictEqual(find(4, 0).directed, true);
    deepStrictEqual([find(2, 3), find(1, 2)], [undefined, undefined]);
  });

  Deno.test(`${name}: copes with more columns than rows, or refuses them`, async () => {
    const wide = simulate({ variables: 8, rows: 6 }).table;
    const result = await run(wide).catch((error) => error);
    if (result instanceof Error) {
      ok(result.name === "InputError" && /rows/.test(result.message), result);
    } else assertWellFormed(result, wide);
  });
}

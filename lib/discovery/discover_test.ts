import { deepStrictEqual, match, ok, rejects, strictEqual } from "node:assert";
import * as fc from "fast-check";
import { simulate } from "../data/simulate.ts";
import { Table } from "../data/table.ts";
import { dagOf } from "../graph/graph.ts";
import { range } from "../numeric/arrays.ts";
import { Random } from "../numeric/random.ts";
import { discover } from "./discover.ts";

const drawn = ({ edges }) =>
  edges.map(({ from, to, directed }) => directed ? `${from}>${to}` : [from, to].sort().join("-"))
    .sort();

/** a -> b -> c, and d apart. `set(row)` may replace b's equation. */
function chain(rows = 1000, set = () => false) {
  const random = new Random(1);
  return range(rows).map((row) => {
    const a = random.normal(), b = set(row) ? 2 * random.normal() : 2 * a + random.normal();
    return { a, b, c: -b + random.normal(), d: random.normal() };
  });
}

Deno.test("rescaling, renaming and reordering columns give the same graph", async () => {
  const kinds = [{}, { noise: "laplace" }, { mechanism: "location-scale" }];
  await fc.assert(
    fc.asyncProperty(fc.nat(), async (seed) => {
      const { table } = simulate({ variables: 9, degree: 3, rows: 300, seed, ...kinds[seed % 3] }),
        random = new Random(seed);
      const changed = new Table(random.shuffle(table.columns.map((column) => {
        const unit = random.sign() * 10 ** random.uniform(-9, 9), shift = random.normal();
        return {
          ...column,
          name: `new ${column.name}`,
          values: column.values.map((value) => unit * (value + shift)),
        };
      })));
      const arcs = ({ edges }) =>
        edges.map(({ from, to, directed }) => [from, to, directed].join().replaceAll("new ", ""))
          .sort();
      deepStrictEqual(arcs(await discover(changed)), arcs(await discover(table)));
    }),
    { seed: 3, numRuns: 12 },
  );
});

Deno.test("duplicate and collinear columns are named, and the rest is unchanged", async () => {
  const result = await discover(
    chain().map((row) => ({ ...row, copy: 5 - 3 * row.c, total: row.a + row.d })),
  );
  deepStrictEqual(drawn(result), ["a-b", "b-c"]);
  match(result.warnings.join(), /"copy" duplicates "c".*"total" is collinear with "a", "d"/);
});

Deno.test("more columns than rows gives a sparse graph, not a perfect fit", async () => {
  const result = await discover(simulate({ variables: 120, degree: 0, rows: 15 }).table);
  ok(result.edges.length < 8);
  match(result.warnings.join(), /15 rows for 120 variables/);
});

Deno.test("knowledge orients edges, and all that they imply", async () => {
  deepStrictEqual(drawn(await discover(chain(), { knowledge: { tiers: [["a"], ["b", "c"]] } })), [
    "a>b",
    "b>c",
  ]);
  deepStrictEqual(
    drawn(await discover(chain(), { knowledge: { forbidden: [{ from: "b", to: "c" }] } })),
    ["b>a", "c>b"],
  );
});

Deno.test("random knowledge always holds, in the graph, the order and the consensus", async () => {
  await fc.assert(
    fc.asyncProperty(fc.nat(), async (seed) => {
      const { table } = simulate({ variables: 8, degree: 4, rows: 200, seed });
      const [a, b, c, d, e, f] = new Random(seed).shuffle([...table.names]);
      const knowledge = {
        tiers: [[a, b], [c], [d]],
        required: [[e, a], [b, f]],
        forbidden: [[a, c], [f, e]],
      };
      const result = await discover(table, {
        method: seed % 2 ? "search" : "exact",
        knowledge,
        bootstrap: 5,
        threads: 1,
      });
      for (const graph of [result, result.bootstrap.consensus]) {
        const has = (from, to) => graph.edges.some((edge) => edge.from === from && edge.to === to);
        ok(drawn(graph).includes(`${e}>${a}`) && drawn(graph).includes(`${b}>${f}`));
        ok([[a, c], [f, e], [c, a], [c, b], [d, a], [d, b], [d, c]].every((pair) => !has(...pair)));
        dagOf(graph);
      }
      deepStrictEqual(result.order.filter((name) => [b, c, d].includes(name)), [b, c, d]);
    }),
    { seed: 4, numRuns: 12 },
  );
});

Deno.test("knowledge holds at a constant column too", async () => {
  const knowledge = { required: [["c", "flat"], ["flat", "a"]] };
  const result = await discover(chain().map((row) => ({ ...row, flat: 1 })), { knowledge });
  ok(drawn(result).includes("c>flat") && drawn(result).includes("flat>a"));
  ok(result.order.indexOf("c") < result.order.indexOf("a"));
  const tiered = await discover(chain().map((row) => ({ ...row, flat: 1 })), {
    knowledge: { tiers: [["flat"], ["a"]] },
  });
  ok(tiered.order.indexOf("flat") < tiered.order.indexOf("a"));
});

Deno.test("contradictory or mistyped knowledge is refused with its cause", async () => {
  const refusals = [
    [{ required: [["a", "b"], ["b", "c"], ["c", "a"]] }, /cycle: "b" -> "c" -> "a" -> "b"/],
    [
      { required: [["a", "b"]], forbidden: [["a", "b"]] },
      /requires "a" -> "b", but also forbids it/,
    ],
    [{ required: [["b", "a"]], tiers: [["a"], ["b"]] }, /from tier 2 back to tier 1/],
    [{ required: [["b", "d"], ["d", "a"]], tiers: [["a"], ["b"]] }, /tiers form a cycle/],
    [{ tiers: [["a"], ["a"]] }, /"a" in tiers 1 and 2/],
    [{ forbidden: [["A", "b"]] }, /unknown variable "A"\. Did you mean "a"/],
    [{ forbiden: [] }, /Did you mean "forbidden"/],
    [{ required: ["a"] }, /an edge must be/],
  ];
  for (const [knowledge, message] of refusals) {
    await rejects(discover(chain(20), { knowledge }), { name: "InputError", message });
  }
});

Deno.test("interventions, however given, orient the chain and leave its weights unbiased", async () => {
  const isSet = (row) => row % 2 === 1, rows = chain(1000, isSet);
  const results = [
    await discover(rows, { interventions: { b: range(1000).filter(isSet) } }),
    await discover(rows.map((row, i) => ({ ...row, target: isSet(i) ? "b" : "none" })), {
      interventions: "target",
    }),
    await discover(rows.map((row, i) => ({ ...row, drug: Number(isSet(i)) })), {
      interventions: { b: "drug" },
    }),
  ];
  for (const result of results) {
    deepStrictEqual([result.variables, drawn(result)], [[..."abcd"], ["a>b", "b>c"]]);
    ok(Math.abs(result.edges.find(({ to }) => to === "b").weight - 2) < 0.15);
  }
  deepStrictEqual(drawn(await discover(chain(), { interventions: { d: [1, 2, 3] } })), [
    "a-b",
    "b-c",
  ]);
  await rejects(
    discover(rows, { interventions: { b: [1000] } }),
    /row index for "b" .* at most 999/,
  );
});

Deno.test("a variable that was always set gets no parents under any score", async () => {
  for (const score of ["gaussian", "non-gaussian", "location-scale", "mixed"]) {
    const result = await discover(chain(200, () => true), {
      score,
      interventions: { b: range(200) },
    });
    deepStrictEqual(drawn(result), ["b>c"]);
  }
});

Deno.test("the bootstrap is sure of strong edges, unsure of weak ones, and the same on any threads", async () => {
  const rows = chain(300).map((row) => ({ ...row, d: row.d + 0.06 * row.c }));
  const run = (threads) => discover(rows, { method: "search", bootstrap: 300, threads });
  const [one, three] = [await run(1), await run(3)],
    { frequencies, consensus, resamples } = one.bootstrap;
  deepStrictEqual(three.bootstrap, one.bootstrap);
  strictEqual(resamples, 300);
  deepStrictEqual(
    one.edges.filter(({ from, to }) => from !== "d" && to !== "d").map(({ confidence }) =>
      confidence
    ),
    [1, 1],
  );
  ok(frequencies.some(({ adjacent }) => adjacent > 0.05 && adjacent < 0.95));
  ok(
    frequencies.every((f) => Math.abs(f.forward + f.backward + f.undirected - f.adjacent) < 1e-12),
  );
  strictEqual(consensus.edges.length, frequencies.filter(({ adjacent }) => adjacent > 0.5).length);
});

Deno.test("a stopped bootstrap reports the resamples that it has", async () => {
  const controller = new AbortController();
  const onProgress = ({ stage, done }) => stage === "bootstrap" && done > 0 && controller.abort();
  const result = await discover(chain(), { bootstrap: 1e5, signal: controller.signal, onProgress });
  strictEqual(result.stopped, "signal");
  match(result.warnings.join(), new RegExp(`after ${result.bootstrap.resamples} of 100000`));
});

Deno.test("a time limit gives a graph and says so", async () => {
  const result = await discover(simulate({ variables: 60, degree: 8 }).table, { timeLimit: 1e-6 });
  deepStrictEqual([result.stopped, result.order.length], ["time-limit", 60]);
});

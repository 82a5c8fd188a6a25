import { deepStrictEqual, ok, rejects, strictEqual } from "node:assert";
import { join } from "node:path";
import { compare, discover, Random, readTable, simulate, Table } from "../../../mod.ts";
import { testWithReference } from "../../../testing/shared.ts";
import { range } from "../../numeric/arrays.ts";

const graphOf = (text) => {
  const edges = text.split(" ").map(([from, to]) => ({ from, to }));
  return { variables: [...new Set(text.replaceAll(" ", ""))], edges };
};
const arrowsOf = ({ edges }) => edges.map(({ from, to }) => from + to).sort();
const truth = graphOf("ac bc cd de");
const numbers = (options) =>
  simulate({ graph: truth, rows: 3000, weights: [0.7, 1], ...options }).table;

/** The same graph on categories: c counts a and b, and the rest are noisy, relabelled copies. */
function categories() {
  const random = new Random(1), noisy = (code) => random.uniform() < 0.2 ? random.integer(3) : code;
  const rows = range(3000).map(() => {
    const a = random.integer(2), b = random.integer(2), c = noisy(a + b), d = noisy((c + 1) % 3);
    return [a, b, c, d, noisy(2 - d)];
  });
  return new Table([..."abcde"].map((name, i) => ({
    kind: "categorical",
    name,
    labels: ["x", "y", "z"],
    codes: Int32Array.from(rows, (row) => row[i]),
  })));
}

for (const method of ["ges", "pc"]) {
  Deno.test(`${method} recovers a class from numbers, from categories and from both`, async () => {
    const coded = categories(), random = new Random(2);
    const values = Float64Array.from(coded.column("e").codes, (code) => code + random.normal());
    const mixed = new Table([...coded.exclude(["e"]).columns, {
      kind: "numeric",
      name: "e",
      values,
    }]);
    for (const table of [numbers(), coded, mixed]) {
      strictEqual(compare(truth, await discover(table, { method })).cpdagShd, 0);
    }
  });
}

Deno.test("hill climbing recovers the graph when tiers give the order, and keeps to maxParents", async () => {
  const method = "hill-climbing", knowledge = { tiers: [["a", "b"], ["c"], ["d"], ["e"]] };
  for (const table of [numbers(), categories()]) {
    deepStrictEqual(arrowsOf(await discover(table, { method, knowledge })), arrowsOf(truth));
    const { edges } = await discover(table, { method, settings: { maxParents: 1 } });
    strictEqual(new Set(edges.map(({ to }) => to)).size, edges.length);
  }
});

Deno.test("knowledge holds against the data on random problems", async () => {
  for (const seed of range(15)) {
    const { table } = simulate({ variables: 9, degree: 4, rows: 200, seed }), { names } = table;
    const knowledge = {
      tiers: [names.slice(0, 3), names.slice(3, 6)],
      required: [[names[0], names[8]], [names[8], names[4]]],
      forbidden: [[names[6], names[7]], [names[7], names[6]], [names[1], names[6]]],
    };
    for (const method of ["ges", "pc", "hill-climbing"]) {
      const { edges } = await discover(table, { method, knowledge });
      const has = ([a, b]) => edges.some(({ from, to }) => from === a && to === b);
      const [early, late] = knowledge.tiers;
      ok(knowledge.required.every(has) && !knowledge.forbidden.some(has), method);
      ok(!late.some((a) => early.some((b) => has([a, b]))), method);
    }
  }
});

Deno.test("an intervention lets GES direct a chain", async () => {
  const random = new Random(0), set = range(1000);
  const rows = range(2000).map((row) => {
    const a = random.normal(), b = (row < set.length ? 0 : a) + random.normal();
    return { a, b, c: b + random.normal() };
  });
  const result = await discover(rows, { method: "ges", interventions: { b: set } });
  deepStrictEqual(arrowsOf(result), ["ab", "bc"]);
  ok(result.edges.every(({ directed }) => directed));
});

Deno.test("the methods that claim every direction find it where their assumptions hold", async () => {
  const raw = numbers({ standardise: false, weights: [1, 1.5], noiseVariance: [1, 1] });
  const tables = {
    "notears": raw,
    "sortnregress": raw,
    "direct-lingam": numbers({ noise: "laplace" }),
  };
  for (const [method, table] of Object.entries(tables)) {
    deepStrictEqual(arrowsOf(await discover(table, { method })), arrowsOf(truth), method);
  }
});

Deno.test("NOTEARS refuses scales that it cannot square, unless it may standardise", async () => {
  const table = Table.fromColumns(
    numbers().columns.map(({ values }) => values.map((x) => x * 1e200)),
  );
  await rejects(discover(table, { method: "notears" }), /Set standardise/);
  ok(
    (await discover(table, { method: "notears", settings: { standardise: true } })).edges.length >
      0,
  );
});

testWithReference("GES and DirectLiNGAM have their peers' SHD", "instances", async (folder) => {
  const distances = async (name, method) => {
    const table = await readTable(join(folder, name, "data.csv"));
    const edges = (await readTable(join(folder, name, "truth.csv"))).toRecords();
    return compare({ variables: table.names, edges }, await discover(table, { method }));
  };
  strictEqual((await distances("gauss-er-p50-deg4-n1000", "ges")).cpdagShd, 38);
  strictEqual((await distances("laplace-p50-deg4-n1000", "direct-lingam")).shd, 3);
});

import { deepStrictEqual, match, ok, rejects, strictEqual } from "node:assert";
import { simulate } from "../../data/simulate.ts";
import { numbersOf, Table } from "../../data/table.ts";
import { dagOf } from "../../graph/graph.ts";
import { compare } from "../../graph/metrics.ts";
import { cpdagOf } from "../../graph/pdag.ts";
import { range } from "../../numeric/arrays.ts";
import { Random } from "../../numeric/random.ts";
import { discover } from "../discover.ts";

const model = { variables: 8, degree: 2, rows: 1500, weights: [0.6, 1] };
const directedCount = ({ edges }) => edges.filter(({ directed }) => directed).length;
const columnsOf = (table) => table.columns.map(numbersOf);

Deno.test("auto chooses the score that fits, says why, and recovers what that score can identify", async () => {
  const cases = [
    [{}, "gaussian", "cpdagShd"],
    ...["laplace", "uniform", "exponential"].map((noise) => [{ noise }, "non-gaussian", "shd"]),
    [{ mechanism: "additive" }, "location-scale", "shd"],
    [{ mechanism: "location-scale" }, "location-scale", "shd"],
    [{ mechanism: "logistic" }, "categorical", "cpdagShd"],
    [{ mechanism: "mixed" }, "mixed", "cpdagShd"],
  ];
  for (const [kind, score, metric] of cases) {
    const { table, truth } = simulate({ ...model, ...kind }), result = await discover(table);
    match(result.explanation, new RegExp(`^Used the ${score} score because .+\\.$`));
    strictEqual(compare(truth, result)[metric], 0, JSON.stringify(kind));
    if (metric === "shd") ok(directedCount(result) >= 7);
    deepStrictEqual(result.warnings, []);
  }
});

Deno.test("on linear Gaussian data no score invents a direction", async () => {
  for (const seed of range(12)) {
    const { table } = simulate({ ...model, rows: 500, seed });
    const result = await discover(table, {
      score: [undefined, "non-gaussian", "location-scale"][seed % 3],
    });
    strictEqual(directedCount(result), cpdagOf(dagOf(result)).directedArcs().length);
  }
});

Deno.test("Gaussian data stay Gaussian when only a subset of the rows judges the noise", async () => {
  for (const seed of range(3)) {
    const { table } = simulate({ ...model, rows: 100_000, seed });
    strictEqual((await discover(table)).details.score, "gaussian");
  }
  const { table, truth } = simulate({ ...model, rows: 100_000, noise: "laplace" });
  strictEqual(compare(truth, await discover(table)).shd, 0);
});

Deno.test("a dependence without correlation is found", async () => {
  const random = new Random(1), x = range(600).map(() => random.normal());
  const { edges } = await discover(
    Table.fromColumns([x, x.map((value) => value * value + random.normal())], ["x", "y"]),
  );
  deepStrictEqual(edges.map(({ from, to, directed }) => [from, to, directed]), [["x", "y", true]]);
});

Deno.test("numbers with few values are read as codes or as amounts, whichever fits", async () => {
  const { table } = simulate({ ...model, standardise: false, rows: 600 });
  const ratings = columnsOf(table).map((values) =>
    values.map((value) => Math.max(-2, Math.min(2, Math.round(value))))
  );
  match((await discover(Table.fromColumns(ratings))).explanation, /better as amounts/);
  const scrambled = ratings.map((values) => values.map((value) => [3, 0, 4, 1, 2][value + 2]));
  strictEqual((await discover(Table.fromColumns(scrambled))).details.score, "categorical");
});

Deno.test("auto warns of dependent rows, weak evidence and a hidden common cause", async () => {
  const random = new Random(2),
    warningsOf = async (columns) => (await discover(Table.fromColumns(columns))).warnings.join();
  const walk = () => range(300).reduce((path) => [...path, path.at(-1) + random.normal()], [0]);
  match(await warningsOf(range(3).map(walk)), /time series/);
  match(
    await warningsOf(columnsOf(simulate({ variables: 30, rows: 400, weights: [0.2, 0.25] }).table)),
    /unstable/,
  );
  const hidden = range(3000).map(() => random.normal());
  match(
    await warningsOf(range(7).map(() => hidden.map((value) => value + random.normal()))),
    /Unmeasured common causes/,
  );
});

Deno.test("a score refuses by name the columns that it cannot use", async () => {
  await rejects(
    discover(simulate({ mechanism: "mixed" }).table, { score: "gaussian" }),
    /cannot use "x\d".*Use score mixed/,
  );
  await rejects(
    discover(simulate().table, { score: "categorical" }),
    /more than 256 different values/,
  );
});

Deno.test("log-normal data are scored by their logarithms, in any units, and gain no directions", async () => {
  const { table, truth } = simulate(model);
  const columns = columnsOf(table).map((values, j) =>
    values.map((value) => (j - 3.5) * Math.exp(value) + j)
  );
  const result = await discover(Table.fromColumns(columns, table.names));
  deepStrictEqual([result.details.score, result.details.logarithms], ["gaussian", true]);
  strictEqual(compare(truth, result).cpdagShd, 0);
  strictEqual(directedCount(result), cpdagOf(dagOf(truth)).directedArcs().length);
});

Deno.test("rounding, a detection limit or a typing error orients nothing, and is reported", async () => {
  const random = new Random(5), a = range(3000).map(() => random.normal());
  const b = a.map((value) => value + random.normal()),
    c = b.map((value) => 0.7 * value + random.normal());
  const cases = [
    [[a, b, c.map(Math.round)], /share one value in "x2"/],
    [[a, b, c.map((value) => Math.max(value, -1))], /share one value in "x2"/],
    [[a, b, c.with(7, 60)], /far from all others in "x2"/],
  ];
  for (const [columns, warning] of cases) {
    const result = await discover(Table.fromColumns(columns), { score: "non-gaussian" });
    deepStrictEqual([result.edges.length, directedCount(result)], [2, 0]);
    match(result.warnings.join(), warning);
  }
});

Deno.test("two-valued columns take part beside curves; more categories bring a warning", async () => {
  const random = new Random(6);
  const rows = range(800).map(() => {
    const a = random.normal(), sex = random.sign(), b = a * a + sex + random.normal();
    return { a, b, sex: sex > 0 ? "f" : "m", ill: b + random.logistic() > 1 ? "yes" : "no" };
  });
  const { edges } = await discover(rows);
  deepStrictEqual(edges.map(({ from, to }) => `${from}>${to}`).sort(), ["a>b", "b>ill", "sex>b"]);
  const sites = rows.map(({ a, b }) => ({ a, b, site: "xyz"[random.integer(3)] }));
  match((await discover(sites)).warnings.join(), /mixed score misses/);
});

Deno.test("a result does not depend on the runs whose memory it takes over", async () => {
  const learn = async (rows, seed) => {
    const { table } = simulate({ ...model, mechanism: "location-scale", rows, seed });
    const { edges, details } = await discover(table);
    return { edges, details };
  };
  const first = await learn(301, 1);
  await learn(700, 2);
  deepStrictEqual(await learn(301, 1), first);
});

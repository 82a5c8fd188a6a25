import { deepStrictEqual, match, ok, rejects, strictEqual } from "node:assert";
import { Table } from "../../data/table.ts";
import { dot, range, sum } from "../../numeric/arrays.ts";
import { Random } from "../../numeric/random.ts";
import { discover } from "../discover.ts";
import { codeColumn, collapseRows } from "./coded_column.ts";
import { FitStore } from "./fit_store.ts";
import { LocalLoss } from "./local_loss.ts";
import { darls, darlsScore } from "./mod.ts";
import { fitOrder } from "./search.ts";
import { localSites } from "./site.ts";
import { summarise } from "./summary.ts";
import { groupStarts } from "./tasks.ts";
import { agreeOnVariables } from "./variables.ts";

const close = (a, b, tolerance) => ok(Math.abs(a - b) <= tolerance, `${a} is not ${b}`);
const numeric = (name, values) => ({ kind: "numeric", name, values: Float64Array.from(values) });
const labelled = (name, cells) => {
  const labels = [...new Set(cells)];
  const codes = Int32Array.from(cells, (cell) => labels.indexOf(cell));
  return { kind: "categorical", name, labels, codes };
};
const pairs = ({ edges }) => edges.map(({ from, to }) => [from, to].sort().join("-")).sort();
const blocks = (table, ends) => ends.map((end, k) => table.takeRows(range(end).slice(ends[k - 1])));

function poisson(random, rate) {
  let count = 0;
  for (let time = random.exponential(); time < rate; time += random.exponential()) count++;
  return count;
}

/** dose -> sick -> ward, dose -> visits, and noise alone: one node of each family. */
function mixedTable(rows, seed = 0) {
  const random = new Random(seed), dose = range(rows).map(() => random.normal());
  const sick = dose.map((x) => Number(random.logistic() < 1.5 * x));
  return new Table([
    numeric("dose", dose.map((x) => 50 + 10 * x)),
    numeric("sick", sick),
    labelled("ward", sick.map((s) => "ABC"[random.categorical(s ? [1, 3, 6] : [6, 3, 1])])),
    numeric("visits", dose.map((x) => poisson(random, Math.exp(0.5 + 0.6 * x)))),
    numeric("noise", range(rows).map(() => random.normal())),
  ]);
}

const FAMILIES = { poisson: ["visits"], variance: "free" };
const variablesOf = (table) =>
  agreeOnVariables([summarise("all", table)], table.names, FAMILIES, () => {});

/** The mean negative log-likelihood, row by row from the definition. */
function naiveLoss(table, variables, { node, parents, coefficients }) {
  const { family, centres, scale } = variables[node], width = centres.length;
  const raw = (record, { name, labels }) =>
    labels ? labels.slice(1).map((label) => Number(record[name] === label)) : [record[name]];
  return sum(
    table.toRecords().map((record) => {
      const inputs = parents.map((p) => variables[p])
        .flatMap((p) => raw(record, p).map((x, i) => (x - p.centres[i]) / p.scale));
      const eta = range(width)
        .map((c) => dot([1, ...inputs], [...coefficients].filter((_, i) => i % width === c)));
      const y = raw(record, variables[node]);
      if (family === "gaussian") return ((y[0] - centres[0]) / scale - eta[0]) ** 2 / 2;
      const total = sum(eta.map(Math.exp));
      return (family === "poisson" ? total : Math.log(1 + total)) - dot(y, eta);
    }),
  ) / table.rowCount;
}

const nudged = (values, i, step) => values.map((value, k) => value + (k === i ? step : 0));
const slopes = (f, x) =>
  [...x].map((_, i) => (f(nudged(x, i, 1e-5)) - f(nudged(x, i, -1e-5))) / 2e-5);

Deno.test("each family's loss and derivatives agree with the definition", () => {
  const table = mixedTable(60), variables = variablesOf(table), random = new Random(1);
  deepStrictEqual(
    variables.map(({ family }) => family),
    ["gaussian", "logistic", "multi-logit", "poisson", "gaussian"],
  );
  const columns = variables.map((variable, j) => codeColumn(table.columns[j], variable));
  for (const [node, ...parents] of [[0, 1, 2], [1, 2], [2, 1, 3], [2, 0, 4], [3, 2, 0], [1]]) {
    const loss = new LocalLoss(columns[node], parents.map((parent) => columns[parent]));
    const size = groupStarts(variables, node, parents).at(-1), gradient = new Float64Array(size);
    const point = gradient.map(() => random.normal() / 2);
    const naive = (coefficients) => naiveLoss(table, variables, { node, parents, coefficients });
    close(loss.evaluate(point, gradient), naive(point), 1e-12);
    slopes(naive, point).forEach((slope, i) => close(gradient[i], slope, 1e-7));
    const hessian = loss.hessian(point);
    for (const i of range(size)) {
      const entry = (x) => (loss.evaluate(x, gradient), gradient[i]);
      slopes(entry, point).forEach((slope, j) => close(hessian[i * size + j], slope, 1e-7));
    }
  }
  strictEqual(collapseRows([columns[1], columns[2]], 60).examples.length, 6);
});

Deno.test("every fit, new or recalled, meets the optimality conditions on the pooled rows", async () => {
  const table = mixedTable(120), variables = variablesOf(table), lambda = 0.03;
  const ask = localSites(blocks(table, [20, 70, 120]), variables);
  const store = new FitStore({ variables, tolerance: 1e-4, ask }), random = new Random(2);
  let fits;
  for (const order of range(8).map(() => random.permutation(5))) {
    fits = await fitOrder(store, lambda, order, fits);
    order.forEach((node, place) => {
      const fit = fits[node], before = order.slice(0, place);
      ok(fit.parents.every((parent) => before.includes(parent)));
      const parents = [...new Set([...fit.parents, ...before])];
      const starts = groupStarts(variables, node, parents);
      const point = range(starts.at(-1)).map((i) => fit.coefficients[i] ?? 0);
      const gradient = slopes(
        (coefficients) => naiveLoss(table, variables, { node, parents, coefficients }),
        point,
      );
      close(Math.hypot(...gradient.slice(0, starts[0])), 0, 1e-5);
      parents.forEach((_, i) => {
        const [beta, pull] = [point, gradient].map((all) => all.slice(starts[i], starts[i + 1]));
        const length = Math.hypot(...beta);
        if (length < 1e-5) ok(Math.hypot(...pull) <= lambda + 1e-5);
        else pull.forEach((value, k) => close(value, -lambda * beta[k] / length, 1e-5));
      });
    });
  }
  ok(store.all.length < 8 * 5, "no fit was recalled");
});

Deno.test("the distributed score is the pooled one, even on tiny and one-sided sites", async () => {
  const table = mixedTable(400), options = { ...FAMILIES, tolerance: 1e-5 };
  const { values } = table.column("dose");
  const sorted = table.takeRows(range(400).sort((a, b) => values[a] - values[b]));
  const pooled = await darlsScore([table], table.names, options);
  for (const sites of [blocks(table, [100, 250, 400]), blocks(sorted, [3, 100, 200, 300, 400])]) {
    close((await darlsScore(sites, table.names, options)).score, pooled.score, 1e-10);
  }
});

Deno.test("a mixed graph is recovered, with weights in the data's units", async () => {
  const sites = blocks(mixedTable(4000), [1000, 2500, 4000]);
  const knowledge = { tiers: [["dose"], ["sick", "visits"], ["ward"]] };
  const result = await darls(sites, { ...FAMILIES, steps: 100, knowledge });
  deepStrictEqual(pairs(result), ["dose-sick", "dose-visits", "sick-ward"]);
  const weight = (to) => result.edges.find((edge) => edge.to === to).weight;
  close(weight("sick"), 0.15, 0.015);
  close(weight("visits"), 0.06, 0.004);
  strictEqual(weight("ward"), undefined);
  deepStrictEqual(JSON.parse(JSON.stringify(result)), result);
});

Deno.test("annealing reaches the best score of all orders", async () => {
  const table = mixedTable(300).exclude(["noise"]), options = { ...FAMILIES, lambda: 0.02 };
  const orders = (names) =>
    names.length < 2
      ? [names]
      : names.flatMap((name, i) => orders(names.toSpliced(i, 1)).map((rest) => [name, ...rest]));
  const scores = await Promise.all(orders(table.names).map((o) => darlsScore([table], o, options)));
  const { details } = await darls(blocks(table, [150, 300]), { ...options, steps: 300 });
  close(details.score, Math.min(...scores.map(({ score }) => score)), 1e-5);
});

Deno.test("equal variances orient a Gaussian pair, and free ones leave it open", async () => {
  const random = new Random(3), cause = range(2000).map(() => random.normal());
  const table = Table.fromColumns([cause.map((x) => x + random.normal()), cause], ["b", "a"]);
  const run = async (variance) =>
    (await discover(table, { method: "darls", settings: { sites: 4, steps: 50, variance } })).edges;
  const [{ from, directed, weight }] = await run("equal");
  deepStrictEqual([from, directed], ["a", true]);
  close(weight, 1, 0.06);
  strictEqual((await run("free"))[0].directed, false);
});

Deno.test("the threshold drops edges that are weak beside the strongest", async () => {
  const random = new Random(4), draw = () => range(5000).map(() => random.normal());
  const [a, c] = [draw(), draw()], plus = (x, weight) => x.map((v) => weight * v + random.normal());
  const table = Table.fromColumns([a, plus(a, 2), c, plus(c, 0.2)], [..."abcd"]);
  deepStrictEqual(pairs(await darls([table], { steps: 20, threshold: 0.1 })), ["a-b", "c-d"]);
  deepStrictEqual(pairs(await darls([table], { steps: 20, threshold: 0.5 })), ["a-b"]);
});

Deno.test("another column order, or a category missing at a site, changes nothing", async () => {
  const table = mixedTable(900), records = table.toRecords(), options = { steps: 60 };
  const south = table.takeRows(range(900).filter((i) => i >= 600 && records[i].ward !== "B"));
  const wards = south.toRecords().map(({ ward }) => ward);
  const reordered = new Table([
    labelled("ward", wards),
    ...south.exclude(["ward"]).columns.toReversed(),
  ]);
  const north = table.takeRows(range(600));
  const result = await darls([north, reordered], options);
  deepStrictEqual(result.edges, (await darls([north, south], options)).edges);
  match(result.warnings.join(), /"ward": "2" lacks "B"/);
});

Deno.test("a real mismatch between sites is named", async () => {
  const site = (name, cells) =>
    new Table([
      numeric("age", cells.keys()),
      (typeof cells[0] === "number" ? numeric : labelled)(name, cells),
    ]);
  const usual = site("smoker", ["yes", "no"]);
  for (
    const [other, message] of [
      [site("smokes", ["yes", "no"]), /site "2" lacks "smoker", and site "1" lacks "smokes"/],
      [site("smoker", [1, 0]), /"smoker" holds numbers at site "2" but categories/],
      [site("smoker", ["Yes", "no"]), /"yes" at site "1", but "Yes" at site "2"/],
      [site("smoker", ["ja", "nein"]), /"no", "yes" at site "1", but "ja", "nein" at site "2"/],
      [site("smoker", [Infinity]), /site "2", column "smoker" is infinite in row 1/],
    ]
  ) await rejects(darls([usual, other]), { name: "InputError", message });
  await rejects(darls([mixedTable(20)], { poisson: ["dose"] }), /"dose" cannot be Poisson/);
  await rejects(discover(mixedTable(20), { method: "darls", settings: { sites: 21 } }), /20 rows/);
});

Deno.test("gaps and constant columns are set aside and reported", async () => {
  const sites = [0, 1].map((k) =>
    Table.fromColumns([[1, 2, NaN, 4, 3], [0.1, 0.1, 0.1, 0.1, 0.1], Array(5).fill(k)])
  );
  const { warnings, rows, order } = await darls(sites, { steps: 5 });
  strictEqual(rows, 8);
  deepStrictEqual(order.toSorted(), ["x0", "x1", "x2"]);
  match(warnings.join(), /Site "1" left out 1 .*"x1" is constant/);
  strictEqual(warnings.length, 3);
});

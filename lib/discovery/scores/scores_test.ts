import { ok, strictEqual } from "node:assert";
import { problemOf } from "../../../testing/problem.ts";
import { resolveSettings } from "../../base/settings.ts";
import { simulate } from "../../data/simulate.ts";
import { Table } from "../../data/table.ts";
import { dagOf } from "../../graph/graph.ts";
import { consistentExtension, cpdagOf } from "../../graph/pdag.ts";
import { range, standardise, variance } from "../../numeric/arrays.ts";
import { Random } from "../../numeric/random.ts";
import { buildScore, recipeOf } from "./recipes.ts";
import { SCORE_SETTINGS } from "./settings.ts";
import { graphCost } from "./score.ts";

const scoreOf = (table, settings, overrides) =>
  buildScore(
    recipeOf(problemOf(table, overrides), resolveSettings("score", SCORE_SETTINGS, settings)),
  );
const near = (found, wanted, tolerance) =>
  ok(Math.abs(found - wanted) < tolerance, `${found} is not ${wanted}`);

/** The residual variance by Gram-Schmidt on the rows themselves. */
function naiveVariance(columns, node, parents) {
  const rest = [...parents, node].map((j) => standardise(columns[j]));
  rest.forEach((a, i) =>
    rest.slice(i + 1).forEach((b) => {
      const slope = a.reduce((s, x, row) => s + x * b[row], 0) / a.reduce((s, x) => s + x * x, 0);
      b.forEach((_, row) => b[row] -= slope * a[row]);
    })
  );
  return variance(rest.at(-1));
}

Deno.test("gaussian: costs, hints and the subset table agree with naive regressions", async () => {
  const { table } = simulate({ variables: 11, degree: 4, rows: 150 }), random = new Random(1);
  const score = await scoreOf(table, { penalty: 5 }),
    columns = table.columns.map(({ values }) => values);
  for (const count of range(8)) {
    const [node, ...others] = random.permutation(11),
      parents = others.slice(0, count).sort((a, b) => a - b);
    const penalty = range(count).reduce((total, j) => total + 5 * 150 / (148 - j), 0);
    const cost = score.cost(node, parents), hints = score.hints(node, parents).slice();
    near(cost, 150 * Math.log(naiveVariance(columns, node, parents)) + penalty, 1e-8);
    near(score.allCosts(node)[parents.reduce((set, j) => set | 1 << j, 0)], cost, 1e-8);
    for (const other of others) {
      const toggled = parents.includes(other)
        ? parents.filter((j) => j !== other)
        : [...parents, other];
      strictEqual(hints[other] > 0, score.cost(node, toggled) < cost);
    }
  }
});

Deno.test("Markov equivalent graphs tie under the scores that promise it", async () => {
  const cases = [["linear", {}], ["mixed", { score: "mixed" }], ["logistic", {
    score: "categorical",
  }], ["logistic", { score: "categorical", counts: "bic" }]];
  for (const [mechanism, settings] of cases) {
    const { table, truth } = simulate({ variables: 9, degree: 1.6, mechanism, rows: 300, seed: 2 });
    const dag = dagOf(truth),
      other = consistentExtension(cpdagOf(dag)),
      score = await scoreOf(table, settings);
    ok(dag.some((family, node) => family.some((parent) => !other[node].includes(parent))));
    near(graphCost(score, dag), graphCost(score, other), 1e-6);
  }
});

Deno.test("a node's interventions leave exactly those rows out of its score", async () => {
  const kept = new Int32Array(range(400).filter((row) => row % 3 > 0));
  for (
    const [mechanism, name] of [["linear", "gaussian"], ["linear", "non-gaussian"], [
      "logistic",
      "categorical",
    ]]
  ) {
    const { table } = simulate({ variables: 3, degree: 2, mechanism, noise: "uniform", rows: 400 });
    const settings = { score: name, penalty: 8 },
      gain = (score) => score.cost(0, []) - score.cost(0, [1, 2]);
    const masked = await scoreOf(table, settings, { observedRows: [kept, undefined, undefined] });
    near(gain(masked), gain(await scoreOf(table.takeRows(kept), settings)), 0.05);
  }
});

Deno.test("non-gaussian: the gain per row is twice the noise's negentropy", async () => {
  const normal = Math.log(2 * Math.PI * Math.E) / 2;
  const entropies = {
    gaussian: normal,
    laplace: 1 + Math.log(2) / 2,
    logistic: 2 + Math.log(Math.sqrt(3) / Math.PI),
    gumbel: 1.5772 + Math.log(Math.sqrt(6) / Math.PI),
  };
  for (const [noise, entropy] of Object.entries(entropies)) {
    const score = await scoreOf(simulate({ variables: 2, degree: 0, rows: 20_000, noise }).table, {
      score: "non-gaussian",
    });
    near(score.shapeGain(0, []) / 20_000, 2 * (normal - entropy), 0.015);
  }
});

Deno.test("location-scale: reaches the generating model's likelihood, even among outliers", async () => {
  const random = new Random(4), n = 3000, x = range(n).map(() => random.normal());
  const logScale = (value) => 0.8 * Math.tanh(value) - 1;
  const y = x.map((value) => Math.sin(2 * value) + Math.exp(logScale(value)) * random.normal());
  const perRow = async (values) => {
    const score = await scoreOf(Table.fromColumns([x, values]), {
      score: "location-scale",
      penalty: 0,
    });
    return score.cost(1, [0]) / n + Math.log(variance(values));
  };
  const expected = 2 * x.reduce((total, value) => total + logScale(value), 0) / n;
  near(await perRow(y), expected, 0.08);
  near(await perRow(y.map((value, row) => row % 300 === 0 ? 40 : value)), expected, 0.2);
});

Deno.test("categorical: BDeu equals the product of sequential predictions", async () => {
  const { table } = simulate({ variables: 3, degree: 2, mechanism: "logistic", rows: 60 });
  const [child, a, b] = table.columns.map(({ codes }) => codes),
    seen = range(4).map(() => [0.5, 0.5]);
  let cost = 0;
  child.forEach((category, row) => {
    const counts = seen[2 * a[row] + b[row]];
    cost -= 2 * Math.log(counts[category] / (counts[0] + counts[1]));
    counts[category]++;
  });
  near((await scoreOf(table, { score: "categorical", penalty: 0 })).cost(0, [1, 2]), cost, 1e-9);
});

Deno.test("categorical: on exactly additive counts the logit model saves one parameter", async () => {
  // The odds are 1, 2, 3 and 6.
  const cells = [[0, 0, 100, 100], [0, 1, 100, 200], [1, 0, 100, 300], [1, 1, 100, 600]];
  const rows = cells.flatMap(([a, b, no, yes]) =>
    range(no + yes).map((i) => [Number(i >= no), a, b])
  );
  const table = Table.fromColumns(range(3).map((j) => rows.map((row) => row[j])));
  const [full, logit] = await Promise.all(
    ["bic", "logit"].map((counts) => scoreOf(table, { score: "categorical", counts })),
  );
  near(full.cost(0, [1, 2]) - logit.cost(0, [1, 2]), Math.log(rows.length), 0.01);
});

Deno.test("non-gaussian: a two-valued child of a two-valued parent gains what its counts do", async () => {
  const { table } = simulate({ variables: 2, degree: 1, mechanism: "logistic", rows: 900 });
  const [logistic, counts] = await Promise.all(
    ["non-gaussian", "categorical"].map((score) =>
      scoreOf(table, { score, counts: "bic", penalty: 0 })
    ),
  );
  near(
    logistic.cost(0, []) - logistic.cost(0, [1]),
    counts.cost(0, []) - counts.cost(0, [1]) + Math.log(900),
    0.05,
  );
});

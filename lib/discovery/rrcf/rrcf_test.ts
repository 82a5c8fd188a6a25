import { deepStrictEqual, ok, rejects, strictEqual, throws } from "node:assert";
import { Control } from "../../base/control.ts";
import { simulate } from "../../data/simulate.ts";
import { Table } from "../../data/table.ts";
import { compare } from "../../graph/metrics.ts";
import { dot, mean, range, sum } from "../../numeric/arrays.ts";
import { fromRows, toRows, transpose } from "../../numeric/matrix.ts";
import { correlation, multiply } from "../../numeric/products.ts";
import { Random } from "../../numeric/random.ts";
import { assign } from "../../permutation/assignment/mod.ts";
import { discover } from "../discover.ts";
import { fitStructuralVar, impulseResponse } from "./mod.ts";
import { relax, relaxedGradient, vertexCost, vertexOf } from "./relaxation.ts";

const near = (a, b, tolerance) => ok(Math.abs(a - b) < tolerance, `${a} is not ${b}`);
const S = correlation(
  simulate({ variables: 4, rows: 50 }).table.columns.map(({ values }) => values),
);
const dense = [[1, 0, 0, 0], [-0.7, 1.2, 0, 0], [0, 0.4, 1.1, 0], [0.5, 0, -0.9, 1.6]];
const L = dense.map((values) => ({ places: range(4), values }));

function objective(P, mu) {
  const LP = multiply(fromRows(dense), P), columns = toRows(transpose(P));
  const spread = sum(columns.flatMap((column) => column.map((x) => (x - mean(column)) ** 2)));
  return (dot(multiply(LP, S).values, LP.values) - mu * spread) / 2;
}

Deno.test("the relaxed gradient matches finite differences, and a vertex its cost", () => {
  const random = new Random(1), P = { ...S, values: S.values.map(() => random.uniform()) };
  relaxedGradient(L, S, 0.3, P).values.forEach((slope, at) => {
    const moved = (step) =>
      objective({ ...P, values: P.values.with(at, P.values[at] + step) }, 0.3);
    near(slope, (moved(1e-4) - moved(-1e-4)) / 2e-4, 1e-7);
  });
  near(vertexCost(L, S, [2, 0, 3, 1]), objective(vertexOf([2, 0, 3, 1]), 0), 1e-12);
});

Deno.test("gradient projection ends where no vertex is a way down", () => {
  for (const mu of [0.03, 20]) {
    const plan = { mu, stepSize: 0.3, gradientSteps: 2000 };
    const P = relax(L, S, vertexOf([2, 0, 3, 1]), plan, new Control());
    const gradient = relaxedGradient(L, S, mu, P);
    near(assign(toRows(gradient)).total, dot(gradient.values, P.values), 2e-3);
    toRows(P).forEach((row) => near(sum(row), 1, 1e-3));
    // A large mu makes the objective concave, and so its minima vertices.
    strictEqual(P.values.every((entry) => Math.min(entry, 1 - entry) < 1e-3), mu > 1);
  }
});

Deno.test("RRCF recovers a small equivalence class as the rows grow", async () => {
  const distances = [];
  for (const [rows, rounding] of [[15, "sampling"], [5000, "sampling"], [5000, "assignment"]]) {
    const { table, truth } = simulate({ variables: 5, rows, weights: [0.5, 1], seed: 2 });
    distances.push(
      compare(truth, await discover(table, { method: "rrcf", settings: { rounding } })).cpdagShd,
    );
  }
  ok(distances[0] > 0);
  deepStrictEqual(distances.slice(1), [0, 0]);
});

Deno.test("the relaxation finds better orders than restarts alone, whose mean SHD here is 18.4", async () => {
  let total = 0;
  for (let seed = 0; seed < 8; seed++) {
    const { table, truth } = simulate({
      variables: 30,
      degree: 2,
      rows: 150,
      weights: [0.3, 1],
      noiseVariance: [1, 1],
      seed,
    });
    total += compare(truth, await discover(table, { method: "rrcf" })).shd;
  }
  ok(total / 8 < 17, `mean SHD ${total / 8}`);
});

/** Two lags, and the collider a -> c <- b within the period. `shocks(t)` gives the three shocks. */
function series(length, shocks) {
  const rows = [[0, 0, 0], [0, 0, 0]];
  for (let t = 0; t < length; t++) {
    const [before, last] = rows.slice(-2), [ea, eb, ec] = shocks(t);
    const a = 0.6 * last[0] + ea, b = 0.4 * before[2] + eb;
    rows.push([a, b, 0.8 * a - 0.5 * b + 0.3 * last[2] + ec]);
  }
  return rows.slice(2);
}

Deno.test("impulse responses match those of the simulated system", async () => {
  const random = new Random(3), wanted = series(7, (t) => [t === 0 ? 2 : 0, 0, 0]);
  const rows = series(6000, () => [2 * random.normal(), random.normal(), random.normal()]);
  const table = Table.fromColumns(range(3).map((k) => rows.map((row) => 50 + row[k])), [..."abc"]);
  for (const lambda of [undefined, 0.01, 0]) {
    const model = await fitStructuralVar(table, { lags: 2, lambda });
    near(model.instantaneous[1][2], -0.5, 0.05);
    strictEqual(model.lagged.flat(2).includes(0), lambda !== 0);
    const responses = impulseResponse(JSON.parse(JSON.stringify(model)), "a", { horizon: 6 });
    wanted.forEach((row, t) => row.forEach((x, k) => near(responses["abc"[k]][t], x, 0.12)));
    throws(() => impulseResponse(model, "d"), /Unknown series "d"/);
  }
});

Deno.test("a structural VAR refuses a trend and a short series", async () => {
  const random = new Random(4), rows = range(40).map((t) => [t, random.normal()]);
  await rejects(fitStructuralVar(rows), /past determines "x0"/);
  await rejects(fitStructuralVar(rows, { lags: 20, lambda: 0 }), /found 40/);
});

import { deepStrictEqual, ok, rejects, strictEqual } from "node:assert";
import { simulate } from "../../data/simulate.ts";
import { Table } from "../../data/table.ts";
import { compare } from "../../graph/metrics.ts";
import { argSort, mean, range, standardise, variance } from "../../numeric/arrays.ts";
import { correlation } from "../../numeric/products.ts";
import { Random } from "../../numeric/random.ts";
import { discover } from "../discover.ts";
import { fitEquations, residualsOf } from "../equations.ts";
import { completeColumns } from "../numeric_columns.ts";
import { estimateNeighbourhoods, markovBlankets, sortVariables } from "./mod.ts";
import { leastSquares, partialRegression } from "./residuals.ts";
import { residualScore } from "./scores.ts";

const near = (a, b) => ok(Math.abs(a - b) < 1e-9, `${a} is not ${b}`);
const draw = (rows, noise = "laplace") =>
  simulate({ variables: 10, degree: 2.4, rows, noise, weights: [0.5, 0.9], seed: 1 });
const learn = (table, settings, options) =>
  discover(table, { method: "score-lingam", settings, ...options });

Deno.test("each score is the log-likelihood ratio of its density, up to a constant", () => {
  const densities = {
    laplace: (x, _, scale) => Math.exp(-Math.abs(x) / scale) / scale,
    logistic: (x, sd) => 1 / (sd * Math.cosh(x * Math.PI / (2 * sd * Math.sqrt(3))) ** 2),
    t: (x, sd) => (1 + (x / (sd * Math.sqrt(5 / 7))) ** 2 / 7) ** -4 / sd,
  };
  const random = new Random(1), empty = new Float64Array(5000);
  const samples = [() => 3 * random.laplace(), () => random.normal()]
    .map((noise) => empty.map(noise));
  for (const [family, density] of Object.entries(densities)) {
    const gaps = samples.map((values) => {
      const sd = Math.sqrt(mean(values.map((x) => x * x))), scale = mean(values.map(Math.abs));
      const ratios = values.map((x) => Math.log(density(x, sd, scale) * sd) + (x / sd) ** 2 / 2);
      return residualScore(family, 7)(values) - mean(ratios);
    });
    near(gaps[0], gaps[1]);
  }
});

Deno.test("both updates give the residuals of a regression from scratch", () => {
  const { table } = draw(60), columns = completeColumns(table);
  for (const residuals of [partialRegression(columns), leastSquares(columns, () => 9)]) {
    for (const sorted of range(9)) {
      residuals.close(sorted);
      for (let node = sorted + 1; node < 10; node++) residuals.absorb(node, sorted);
      const equation = fitEquations(
        table,
        range(10).map((k) => k === 9 ? range(sorted + 1) : []),
      )[9];
      residualsOf(columns, equation).forEach((value, row) => near(residuals.of(9)[row], value));
    }
  }
});

Deno.test("along a chain, partial regression also takes out the neighbour's ancestors", () => {
  const { table } = draw(60), columns = completeColumns(table);
  const cases = [[partialRegression(columns), [0, 1]], [leastSquares(columns, () => 1), [1]]];
  for (const [residuals, predictors] of cases) {
    for (const node of [0, 1]) {
      residuals.close(node);
      residuals.absorb(node + 1, node);
    }
    const equation = fitEquations(table, [[], [], predictors])[2];
    near(variance(residuals.of(2)), variance(residualsOf(columns, equation)));
  }
});

Deno.test("ScoreLiNGAM recovers the DAG as the rows grow, with every kind of neighbourhood", async () => {
  const few = draw(30), { table, truth } = draw(4000), blankets = markovBlankets(truth);
  ok(compare(few.truth, await learn(few.table)).shd > 0);
  for (const neighbourhoods of ["all", "lasso", "correlated", blankets, JSON.stringify(blankets)]) {
    for (const update of ["least-squares", "partial-regression"]) {
      const result = await learn(table, { neighbourhoods, update, holdOut: 0.2 });
      strictEqual(compare(truth, result).shd, 0);
      ok(result.edges.every(({ directed }) => directed));
    }
  }
});

Deno.test("the logistic and t scores sort their own noise", async () => {
  for (const noise of ["logistic", "t"]) {
    const { table, truth } = draw(10_000, noise);
    const { order } = await sortVariables(table, { noise, degreesOfFreedom: 5 });
    ok(truth.edges.every(({ from, to }) => order.indexOf(from) < order.indexOf(to)));
  }
});

Deno.test("a variable is judged only in the rows where it was not set", async () => {
  // The spikes that the experimenter gave b make it look like the root.
  const random = new Random(2), set = range(300), a = range(1500).map(() => random.laplace());
  const b = a.map((cause, row) => row < 300 ? 9 * random.laplace() : cause + random.laplace());
  const table = Table.fromColumns([a, b], ["a", "b"]);
  deepStrictEqual((await learn(table)).order, ["b", "a"]);
  for (const settings of [{}, { neighbourhoods: "correlated", holdOut: 0.2 }]) {
    const { edges } = await learn(table, settings, { interventions: { b: set } });
    deepStrictEqual(edges.map(({ from, to }) => from + to), ["ab"]);
  }
});

Deno.test("the most correlated, found in blocks, are those of the whole matrix", async () => {
  const { table } = simulate({ variables: 300, rows: 40 }), { names } = table;
  const { values } = correlation(completeColumns(table));
  const { neighbourhoods } = await estimateNeighbourhoods(table, { neighbours: 4 });
  names.forEach((name, node) => {
    const ranked = argSort(values.subarray(300 * node, 300 * (node + 1)).map((r) => -Math.abs(r)));
    deepStrictEqual(neighbourhoods[name], ranked.slice(1, 5).map((k) => names[k]));
  });
});

Deno.test("non-negative least squares sees only positive neighbours", async () => {
  const edges = [{ from: "b", to: "a", weight: 1 }, { from: "c", to: "a", weight: -1 }];
  const { table } = simulate({ graph: { variables: ["a", "b", "c"], edges } });
  const { neighbourhoods } = await estimateNeighbourhoods(table, { rule: "nnls" });
  deepStrictEqual(neighbourhoods.a, ["b"]);
});

Deno.test("sorting keeps constant and copied columns, stops on a signal, and names bad input", async () => {
  const values = standardise(range(9).map((i) => i ** 3));
  const table = Table.fromColumns([values.map(() => 1), values, values]);
  deepStrictEqual((await sortVariables(table)).order, ["x1", "x0", "x2"]);
  const { order, stopped } = await sortVariables(table, { signal: AbortSignal.abort() });
  deepStrictEqual([order.toSorted(), stopped], [table.names, "signal"]);
  await rejects(sortVariables(table, { neighbourhoods: { x0: ["y"] } }), /variable "y"/);
  await rejects(sortVariables(table, { neighbourhoods: { x0: "x1" } }), /list of names/);
  await rejects(sortVariables(table.takeRows([0, 1, 2])), /more rows than variables/);
  await rejects(
    learn(draw(30).table, { neighbourhoods: { y: ["z"] } }),
    /Unknown variable in neighbourhoods: "y"/,
  );
});

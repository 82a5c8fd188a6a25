import { deepStrictEqual, ok, strictEqual, throws } from "node:assert";
import { dot, mean, variance } from "../numeric/arrays.ts";
import { simulateLocationScale } from "./oslow_simulate.ts";

function pair(options) {
  const { table, truth } = simulateLocationScale({ graph: "path", variables: 2, ...options });
  return [truth.edges[0].from, truth.edges[0].to].map((name) => table.column(name).values);
}

Deno.test("every generator gives standardised columns, the promised graph, and repeats itself", () => {
  for (const link of ["linear", "sinusoidal", "polynomial", "nonparametric"]) {
    for (const [graph, edges] of [["path", 4], ["tournament", 10], ["erdos-renyi", 7]]) {
      const options = { link, graph, rows: 40, seed: 5 };
      const { table, truth } = simulateLocationScale(options);
      strictEqual(truth.edges.length, edges);
      for (const { values } of table.columns) {
        ok(Math.abs(mean(values)) < 1e-9 && Math.abs(variance(values) - 1) < 1e-9);
      }
      deepStrictEqual(simulateLocationScale(options).table.columns, table.columns);
    }
  }
});

Deno.test("only the affine form ties the noise's scale to the cause", () => {
  const spreadRatio = (form) => {
    const [x, y] = pair({ link: "linear", form, rows: 10000 }), slope = dot(x, y) / x.length;
    const residuals = y.map((value, row) => value - slope * x[row]);
    return variance(residuals.filter((_, row) => x[row] > 0)) /
      variance(residuals.filter((_, row) => x[row] < 0));
  };
  ok(Math.abs(spreadRatio("additive") - 1) < 0.1);
  ok(spreadRatio("affine") > 2);
});

Deno.test("a root has the kurtosis of its noise", () => {
  for (const [noise, kurtosis] of [["gaussian", 3], ["laplace", 6]]) {
    const [root] = pair({ noise, rows: 30000 });
    ok(Math.abs(mean(root.map((x) => x ** 4)) - kurtosis) < 0.6);
  }
  throws(() => simulateLocationScale({ link: "cubic" }), /Unknown link "cubic"/);
});

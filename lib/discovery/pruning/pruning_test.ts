import { deepStrictEqual, ok, rejects, strictEqual } from "node:assert";
import fCdf from "@stdlib/stats-base-dists-f-cdf";
import { Table } from "../../data/table.ts";
import { dot, mean, range, standardise } from "../../numeric/arrays.ts";
import { regress } from "../../numeric/cholesky.ts";
import { gram } from "../../numeric/products.ts";
import { Random } from "../../numeric/random.ts";
import { termPValues } from "./additive_model.ts";
import { KernelIndependenceTest } from "./kci.ts";
import { kernelFeatures } from "./kernel_features.ts";
import { pruneOrder } from "./prune_order.ts";
import { splineBasis, splineMoments } from "./spline_basis.ts";

/** z -> x and z -> y, neither linear, and x -> y of the given strength. */
function fork(rows, strength, seed) {
  const random = new Random(seed), z = new Float64Array(rows).map(() => random.normal());
  const x = z.map((v) => v * v + random.normal());
  const y = z.map((v, i) =>
    2 * Math.cos(v) + strength * Math.sin(2 * x[i]) + 0.5 * random.normal()
  );
  return [x, y, z].map(standardise);
}

Deno.test("a spline basis is orthonormal, rougher by the column, and spans smooth functions", () => {
  const random = new Random(1), x = standardise(range(400).map(() => random.exponential()));
  const { columns, roughness } = splineBasis(x, 9), y = standardise(x.map(Math.sin));
  gram(columns).values.forEach((entry, i) => ok(Math.abs(entry - Number(i % 10 === 0)) < 1e-6));
  ok(columns.every((column) => Math.abs(mean(column)) < 1e-8));
  deepStrictEqual(roughness, roughness.toSorted((a, b) => a - b));
  ok(regress(gram([...columns, y]), 9, range(9)).residualVariance < 1e-3);
  strictEqual(splineBasis(standardise([0, 1, 0, 1]), 9).columns.length, 1);
});

Deno.test("with straight terms the p-value is the F test's", () => {
  const columns = fork(60, 0, 2), covariance = gram(columns);
  const [without, all] = [[0], [0, 2]].map((inputs) =>
    regress(covariance, 1, inputs).residualVariance
  );
  const expected = 1 - fCdf((without - all) / all * 57, 1, 57);
  ok(Math.abs(termPValues(splineMoments(columns, 2), 1, [0, 2])[1] - expected) < 1e-6);
});

const TESTS = {
  spline: (columns) => termPValues(splineMoments(columns, 10), 1, [0, 2])[0],
  kernel: (columns) => new KernelIndependenceTest(columns, 0).pValue(0, 1, [2]),
};

for (const [name, test] of Object.entries(TESTS)) {
  Deno.test(`the ${name} test keeps its level under a nonlinear confounder, and has power`, () => {
    const nulls = range(60).map((seed) => test(fork(150, 0, seed)));
    ok(nulls.filter((p) => p < 0.05).length <= 8 && Math.abs(mean(nulls) - 0.5) < 0.15);
    ok(range(5).every((seed) => test(fork(300, 1, seed)) < 0.001));
  });
}

Deno.test("kernel features reproduce the centred kernel matrix", () => {
  const [x, y] = fork(40, 0, 3), rows = range(40);
  const kernel = rows.map((i) =>
    rows.map((j) => Math.exp(-((x[i] - x[j]) ** 2 + (y[i] - y[j]) ** 2) / 2))
  );
  const features = kernelFeatures([x, y], 1, { maxRank: 40, tolerance: 1e-10 }, new Random(0));
  const means = kernel.map(mean), at = (i) => features.map((feature) => feature[i]);
  for (const i of rows) {
    for (const j of rows) {
      ok(Math.abs(dot(at(i), at(j)) - (kernel[i][j] - means[i] - means[j] + mean(means))) < 1e-6);
    }
  }
});

Deno.test("the kernel test's short cuts never change its verdict", () => {
  for (const seed of range(20)) {
    const test = new KernelIndependenceTest(fork(100, seed / 40, seed), 0);
    strictEqual(test.pValue(0, 1, [2], 0.05) > 0.05, test.pValue(0, 1, [2]) > 0.05);
  }
});

Deno.test("both nonlinear prunings drop the edge that a confounder explains", async () => {
  const table = Table.fromColumns(fork(400, 0, 4), ["x", "y", "z"]);
  for (const pruning of ["cam", "pc-kci"]) {
    const { edges } = await pruneOrder(table, ["z", "x", "y"], { pruning });
    deepStrictEqual(edges, [{ from: "z", to: "x" }, { from: "z", to: "y" }]);
  }
  await rejects(pruneOrder(table, ["z", "x"]), /must list "y" exactly once/);
  await rejects(pruneOrder([[1, 2], [1, 3]], ["x0", "x1"]), /"x0" is constant/);
  await rejects(pruneOrder(table, table.names, { cutof: 1 }), /Did you mean "cutoff"/);
});

import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { simulate } from "../../data/simulate.ts";
import { Table } from "../../data/table.ts";
import { compare } from "../../graph/metrics.ts";
import { quantile, range } from "../../numeric/arrays.ts";
import { regress } from "../../numeric/cholesky.ts";
import { Random } from "../../numeric/random.ts";
import { discover } from "../discover.ts";
import { splineMoments } from "../pruning/spline_basis.ts";
import { GrowingRegression } from "./cam_regression.ts";
import { logDensityCurvatures } from "./score.ts";

Deno.test("CAM and SCORE orient a chain that independence alone cannot", async () => {
  const random = new Random(1), a = range(400).map(() => random.normal());
  const b = a.map((x) => 2 * Math.sin(2 * x) + random.normal() / 2);
  const c = b.map((x) => x * x / 2 + random.normal() / 2);
  const edges = [{ from: "a", to: "b" }, { from: "b", to: "c" }];
  for (const method of ["cam", "score"]) {
    const result = await discover(Table.fromColumns([c, a, b], ["c", "a", "b"]), { method });
    strictEqual(compare({ variables: ["a", "b", "c"], edges }, result).shd, 0);
  }
});

Deno.test("with straight terms, a growing regression gains what least squares does", () => {
  const columns = simulate({ variables: 5, degree: 3, rows: 80 }).table.columns.map(({ values }) =>
    values
  );
  const moments = splineMoments(columns, 2), regression = new GrowingRegression(moments, 4, 4);
  const left = (count) => regress(moments.covariance, 4, range(count)).residualVariance;
  for (const parent of range(4)) {
    const extension = regression.extension(parent);
    ok(Math.abs(extension.gain - Math.log(left(parent) / left(parent + 1))) < 1e-6);
    regression.extend(extension);
  }
});

Deno.test("Stein's estimate finds a Gaussian's curvature, minus one over its variance", () => {
  const random = new Random(2), spreads = [1, 0.5];
  const columns = spreads.map((spread) =>
    new Float64Array(600).map(() => spread * random.normal())
  );
  logDensityCurvatures(columns, 0.001).forEach((values, i) =>
    ok(Math.abs(quantile(values, 0.5) * spreads[i] ** 2 + 1) < 0.25)
  );
});

Deno.test("VarSort follows the units", async () => {
  const { columns } = simulate({ variables: 3, rows: 50 }).table;
  const scaled = [5, 1, 30].map((unit, i) => columns[i].values.map((x) => x * unit));
  deepStrictEqual((await discover(Table.fromColumns(scaled), { method: "varsort" })).order, [
    "x1",
    "x0",
    "x2",
  ]);
});

import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { testWithReference } from "../../testing/shared.ts";
import { dot, mean, range } from "./arrays.ts";
import { adaptiveLassoByBic, bicAlong, lassoByBic, lassoPath } from "./lars.ts";
import { lasso } from "./lasso.ts";
import { submatrix } from "./matrix.ts";
import { correlation, gram } from "./products.ts";
import { Random } from "./random.ts";

function assertClose(found, wanted, tolerance = 1e-7) {
  strictEqual(found.length, wanted.length);
  wanted.forEach((value, i) => ok(Math.abs(found[i] - value) < tolerance, `${found[i]}, ${value}`));
}

/** Correlated predictors, and last a target that depends on the first and the third. */
function draw(seed, rows, count) {
  const random = new Random(seed), noise = () => range(rows).map(() => random.normal());
  const common = noise();
  const columns = range(count).map(() => noise().map((value, i) => value + common[i]));
  return [...columns, noise().map((value, i) => value / 2 + columns[0][i] - columns[2][i])];
}

testWithReference("the lasso and its path match scikit-learn", "golden/lasso.json", (path) => {
  for (const golden of JSON.parse(Deno.readTextFileSync(path)).cases) {
    const { n, p, X, y, lassoLarsBic } = golden;
    const columns = [...range(p).map((j) => X.map((row) => row[j])), y], means = columns.map(mean);
    const covariance = gram(columns.map((c, j) => Float64Array.from(c, (x) => x - means[j])));
    const assertFit = (found, { coef, intercept }) =>
      assertClose([...found, means[p] - dot(found, means)], [...coef, intercept]);
    for (const fit of golden.lasso) {
      assertFit(lasso(covariance, p, range(p), fit.alpha, { tolerance: 1e-12 }), fit);
    }
    const { alpha, coef } = golden.lasso[1], start = range(p);
    assertClose(lasso(covariance, p, range(p), alpha, { start, tolerance: 1e-12 }), coef);
    const knots = lassoPath(covariance, p, range(p));
    assertClose(knots.map(({ penalty }) => penalty), lassoLarsBic.alphas);
    assertClose(bicAlong(knots, n), lassoLarsBic.criterion, 1e-6);
    assertFit(lassoByBic(covariance, p, range(p), n).coefficients, lassoLarsBic);
  }
});

Deno.test("every knot is optimal, also with twins and more predictors than rows", () => {
  let drops = 0;
  for (let seed = 0; seed < 40; seed++) {
    const columns = draw(seed, seed % 2 ? 9 : 20, 14);
    const matrix = correlation([...columns, columns[0]]), predictors = [15, ...range(14)];
    const path = lassoPath(matrix, 14, predictors);
    strictEqual(path.at(-1).penalty, 0);
    path.forEach(({ penalty, coefficients, degrees }, k) => {
      if (degrees <= path[k - 1]?.degrees) drops++;
      predictors.forEach((node, i) => {
        const row = submatrix(matrix, [node], predictors).values;
        const slope = matrix.values[14 * 16 + node] - dot(row, coefficients);
        ok(Math.abs(slope) < penalty + 1e-8);
        if (Math.abs(coefficients[i]) > 1e-9) {
          assertClose([slope], [penalty * Math.sign(coefficients[i])]);
        }
      });
    });
  }
  ok(drops > 0);
});

Deno.test("non-negative least squares meets its optimality conditions", () => {
  const matrix = correlation(draw(1, 50, 6));
  const found = lassoPath(matrix, 6, range(6), { nonNegative: true }).at(-1).coefficients;
  ok(found[0] > 0 && found[2] === 0);
  found.forEach((value, i) => {
    const slope = matrix.values[42 + i] - dot(found, matrix.values.subarray(7 * i));
    ok(value > 0 ? Math.abs(slope) < 1e-7 : slope < 1e-7);
  });
});

Deno.test("the adaptive lasso finds the support in long and in wide data", () => {
  for (const [rows, count] of [[500, 10], [60, 90]]) {
    const fit = adaptiveLassoByBic(correlation(draw(2, rows, count)), count, range(count), rows);
    deepStrictEqual(range(count).filter((i) => fit.coefficients[i] !== 0), [0, 2]);
  }
  strictEqual(adaptiveLassoByBic(correlation(draw(2, 9, 3)), 0, [], 9).degrees, 0);
});

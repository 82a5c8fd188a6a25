import { ok, strictEqual } from "node:assert";
import { dot, range } from "./arrays.ts";
import { blockedCholesky } from "./blocked_cholesky.ts";
import { Cholesky } from "./cholesky.ts";
import { fromRows, rowViews } from "./matrix.ts";
import { gram } from "./products.ts";
import { Random } from "./random.ts";
import { symmetricEigen } from "./symmetric_eigen.ts";

const random = new Random(1);
const definite = (size) =>
  gram(range(size).map(() => new Float64Array(2 * size).map(() => random.normal())));

Deno.test("eigenvectors are orthonormal and satisfy A v = value v, in rising order", () => {
  for (const matrix of [definite(1), definite(12), fromRows([[0, 1], [1, 0]])]) {
    const { values, vectors } = symmetricEigen(matrix);
    vectors.forEach((vector, k) => {
      ok(k === 0 || values[k - 1] <= values[k]);
      rowViews(matrix).forEach((row, i) =>
        ok(Math.abs(dot(row, vector) - values[k] * vector[i]) < 1e-12)
      );
      vectors.forEach((other, j) => ok(Math.abs(dot(vector, other) - Number(j === k)) < 1e-12));
    });
  }
});

Deno.test("the blocked Cholesky factor is the plain one", () => {
  for (const size of [1, 48, 101]) {
    const matrix = definite(size), { lower } = Cholesky.of(matrix);
    ok(blockedCholesky(matrix).lower.every((entry, i) => Math.abs(entry - lower[i]) < 1e-12));
  }
  strictEqual(blockedCholesky(fromRows([[1, 2], [2, 1]])), undefined);
});

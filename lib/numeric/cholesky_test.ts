import { deepStrictEqual, ok, strictEqual } from "node:assert";
import * as math from "mathjs";
import { range } from "./arrays.ts";
import { Cholesky, regress } from "./cholesky.ts";
import { fromRows, submatrix, toRows } from "./matrix.ts";
import { gram } from "./products.ts";
import { Random } from "./random.ts";

const random = new Random(2);
const columns = range(9).map(() => new Float64Array(30).map(() => random.normal()));
const matrix = gram(columns);
const gap = (a, b) => math.max(math.abs(math.subtract(a, b)));

Deno.test("a factor that rows join and leave agrees with mathjs at every step", () => {
  const factor = new Cholesky(9), members = [];
  for (let step = 0; step < 60; step++) {
    const next = random.integer(9), place = members.indexOf(next);
    if (place >= 0) {
      factor.remove(place);
      members.splice(place, 1);
    } else {
      ok(factor.append(submatrix(matrix, [next], members).values, matrix.values[next * 10]));
      members.push(next);
    }
    if (members.length === 0) continue;
    const block = toRows(submatrix(matrix, members));
    ok(gap(toRows(factor.inverse()), math.inv(block)) < 1e-10);
    ok(Math.abs(factor.logDeterminant() - Math.log(math.det(block))) < 1e-10);
  }
});

Deno.test("a matrix that is not positive definite has no factor", () => {
  strictEqual(Cholesky.of(fromRows([[1, 2], [2, 1]])), undefined);
  strictEqual(Cholesky.of(fromRows([])).logDeterminant(), 0);
});

Deno.test("regress recovers an exact relation and passes over a repeated predictor", () => {
  const [a, b] = columns, y = a.map((value, row) => 2 * value - 3 * b[row]);
  const { coefficients, residualVariance } = regress(gram([a, a, b, y]), 3, [0, 1, 2]);
  deepStrictEqual([...coefficients].map((value) => Number(value.toFixed(9))), [2, 0, -3]);
  ok(residualVariance < 1e-12);
});

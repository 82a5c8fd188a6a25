import { ok, strictEqual, throws } from "node:assert";
import * as math from "mathjs";
import { range } from "./arrays.ts";
import { fromRows, rowViews, toRows, zeros } from "./matrix.ts";
import { correlation, gram, multiply } from "./products.ts";
import { Random } from "./random.ts";

const random = new Random(1);
const draw = (rows, columns) => range(rows).map(() => range(columns).map(() => random.normal()));
const gap = (a, b) => math.max(math.abs(math.subtract(a, b)));

Deno.test("multiply agrees with mathjs at odd sizes and across block borders", () => {
  for (const [m, k, n] of [[1, 1, 1], [3, 5, 7], [5, 1, 2], [9, 251, 6], [259, 3, 261]]) {
    const a = draw(m, k), b = draw(k, n);
    ok(gap(toRows(multiply(fromRows(a), fromRows(b))), math.multiply(a, b)) < 1e-11);
  }
});

Deno.test("multiply takes empty matrices and refuses mismatched ones", () => {
  strictEqual(multiply(zeros(2, 0), zeros(0, 3)).values.join(), "0,0,0,0,0,0");
  throws(() => multiply(zeros(2, 3), zeros(2, 3)), /2 x 3 by 2 x 3/);
});

Deno.test("gram agrees with mathjs", () => {
  for (const [p, n] of [[1, 1], [7, 499], [263, 5]]) {
    const x = draw(p, n);
    const expected = math.divide(math.multiply(x, math.transpose(x)), n);
    ok(gap(toRows(gram(rowViews(fromRows(x)))), expected) < 1e-12);
  }
});

Deno.test("reordering columns changes no bit of their correlations", () => {
  const x = draw(11, 301), order = random.permutation(11);
  const plain = toRows(correlation(x)), moved = toRows(correlation(order.map((j) => x[j])));
  for (const i of range(11)) {
    for (const j of range(11)) strictEqual(moved[i][j], plain[order[i]][order[j]]);
  }
});

Deno.test("correlation survives extreme scales", () => {
  const x = draw(2, 50);
  const scaled = [x[0].map((v) => v * 1e300), x[1].map((v) => v * 1e-300)];
  ok(gap(toRows(correlation(scaled)), toRows(correlation(x))) < 1e-12);
});

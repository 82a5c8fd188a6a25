import { dot, range, standardise } from "../lib/numeric/arrays.ts";
import { Cholesky } from "../lib/numeric/cholesky.ts";
import { fromRows, type Matrix, submatrix, toRows, zeros } from "../lib/numeric/matrix.ts";
import { correlation, gram, multiply } from "../lib/numeric/products.ts";
import { Random } from "../lib/numeric/random.ts";
import { bench } from "./harness.ts";

function normalVectors(count: number, length: number): Float64Array[] {
  const random = new Random(0);
  return range(count).map(() => Float64Array.from({ length }, () => random.normal()));
}

function covariance(size: number): Matrix {
  return gram(normalVectors(size, 4 * size));
}

const product = { group: "100 x 100 product" };
bench("SIMD kernel", product, () => {
  const matrix = fromRows(normalVectors(100, 100));
  return () => multiply(matrix, matrix);
});
bench("mathjs", { ...product, baseline: true }, async () => {
  const math = await import("mathjs");
  const matrix = math.matrix(toRows(fromRows(normalVectors(100, 100))), "dense", "number");
  return () => math.multiply(matrix, matrix);
});

const correlations = { group: "correlations of 100 columns, 1,000 rows" };
bench("SIMD kernel", correlations, () => {
  const columns = normalVectors(100, 1000);
  return () => correlation(columns);
});
bench("plain loops", { ...correlations, baseline: true }, () => {
  const columns = normalVectors(100, 1000);
  return () => {
    const scaled = columns.map(standardise), { values } = zeros(100);
    for (let i = 0; i < 100; i++) {
      for (let j = 0; j <= i; j++) {
        values[i * 100 + j] = values[j * 100 + i] = dot(scaled[i], scaled[j]) / 1000;
      }
    }
    return values;
  };
});

const solve = { group: "solve 60 equations" };
bench("Cholesky", solve, () => {
  const matrix = covariance(60), [target] = normalVectors(1, 60);
  return () => Cholesky.of(matrix)!.solve(target);
});
bench("mathjs", { ...solve, baseline: true }, async () => {
  const { lusolve } = await import("mathjs");
  const matrix = toRows(covariance(60)), target = Array.from(normalVectors(1, 60)[0]);
  return () => lusolve(matrix, target);
});

const exchange = { group: "move the first of 40 predictors to the end" };
bench("update the factor", exchange, () => {
  const matrix = covariance(40), factor = Cholesky.of(matrix)!, order = range(40);
  return () => {
    const moved = order.shift()!;
    factor.remove(0);
    factor.append(
      order.map((other) => matrix.values[moved * 40 + other]),
      matrix.values[moved * 41],
    );
    return order.push(moved);
  };
});
bench("factor again", { ...exchange, baseline: true }, () => {
  const matrix = covariance(40), order = range(40);
  return () => {
    order.push(order.shift()!);
    return Cholesky.of(submatrix(matrix, order));
  };
});

const draws = { group: "10,000 normal draws" };
bench("seeded, polar method", draws, () => {
  const random = new Random(0), values = new Float64Array(10_000);
  return () => values.map(() => random.normal());
});
bench("Math.random, Box-Muller", { ...draws, baseline: true }, () => {
  const values = new Float64Array(10_000);
  return () =>
    values.map(() =>
      Math.sqrt(-2 * Math.log(1 - Math.random())) * Math.cos(2 * Math.PI * Math.random())
    );
});

import { deepStrictEqual } from "node:assert";
import { Control } from "../../base/control.ts";
import { simulate } from "../../data/simulate.ts";
import { argMax, dot, mean, range, standardise, sum } from "../../numeric/arrays.ts";
import { pairwiseOrder } from "./pairwise_order.ts";

const entropy = (u) =>
  -79.047 * (mean(u.map((x) => Math.log(Math.cosh(x)))) - 0.37457) ** 2 -
  7.4129 * mean(u.map((x) => x * Math.exp(-x * x / 2))) ** 2;

function residual(y, x) {
  const slope = dot(x, y) / x.length;
  return standardise(y.map((value, row) => value - slope * x[row]));
}

function orderByAllPairs(columns, left) {
  if (left.length === 1) return left;
  const ratio = (x, y) =>
    entropy(y) + entropy(residual(x, y)) - entropy(x) - entropy(residual(y, x));
  const next = left[
    argMax(
      left.map((i) =>
        -sum(left.map((j) => i === j ? 0 : Math.min(0, ratio(columns[i], columns[j])) ** 2))
      ),
    )
  ];
  const rest = columns.map((column) => residual(column, columns[next]));
  return [next, ...orderByAllPairs(rest, left.filter((node) => node !== next))];
}

Deno.test("skipping hopeless pairs gives the order that measuring all of them gives", async () => {
  for (const seed of range(3)) {
    const { table } = simulate({ variables: 7, degree: 3, rows: 600, noise: "laplace", seed });
    const columns = table.columns.map(({ values }) => standardise(values));
    deepStrictEqual(
      await pairwiseOrder(columns, new Control()),
      orderByAllPairs(columns, range(7)),
    );
  }
});

import { deepStrictEqual, ok, strictEqual, throws } from "node:assert";
import { arrangements } from "../../../testing/enumerate.ts";
import { dot, range, sum } from "../../numeric/arrays.ts";
import { Random } from "../../numeric/random.ts";
import { sparseMapOrders, sparsemaxOrders, topOrders } from "./mod.ts";

const ranksOf = (order) => order.map((_, item) => order.indexOf(item) + 1);
const ALL_RANKS = range(8).map((size) => arrangements(range(size)).map(ranksOf));
const near = (a, b, tolerance = 1e-8) => ok(Math.abs(a - b) <= tolerance, `${a} is not ${b}`);

/** Scores for 0 to 7 items: close, spread out, tied and all equal. */
function* cases() {
  const random = new Random(1);
  for (const size of range(8)) {
    for (const scale of [0.05, 1, 4]) yield range(size).map(() => scale * random.normal());
    yield range(size).map(() => random.integer(3));
    yield range(size).map(() => 0);
  }
}

const sortedValues = (scores) =>
  ALL_RANKS[scores.length].map((ranks) => dot(ranks, scores)).sort((a, b) => b - a);

Deno.test("the top orders are the best of all, each once", () => {
  for (const scores of cases()) {
    const values = sortedValues(scores);
    for (const count of [1, 30, 6000]) {
      const top = topOrders(scores, count);
      strictEqual(
        new Set(top.map(({ order }) => order.join())).size,
        Math.min(count, values.length),
      );
      top.forEach(({ order, value }, index) => {
        near(value, values[index]);
        near(value, dot(ranksOf(order), scores));
      });
    }
  }
});

Deno.test("sparsemax is the simplex's nearest point to the enumerated top values", () => {
  for (const scores of cases()) {
    const values = sortedValues(scores).slice(0, 40).map((value) => value / 2);
    let low = values[0] - 1, high = values[0];
    for (let i = 0; i < 60; i++) {
      const middle = (low + high) / 2;
      if (sum(values.map((value) => Math.max(0, value - middle))) > 1) low = middle;
      else high = middle;
    }
    const { probabilities } = sparsemaxOrders(scores, { limit: 40, temperature: 2 });
    values.forEach((value, index) => near(probabilities[index] ?? 0, Math.max(0, value - low)));
  }
});

Deno.test("no order improves on SparseMAP's mixture, which is short", () => {
  for (const scores of cases()) {
    const { orders, probabilities } = sparseMapOrders(scores, { temperature: 0.5 });
    near(sum(probabilities), 1);
    ok(probabilities.every((p) => p > 0) && orders.length <= Math.max(1, scores.length));
    const point = scores.map((_, item) =>
      dot(probabilities, orders.map((order) => ranksOf(order)[item]))
    );
    const pull = scores.map((score, item) => 2 * score - point[item]);
    ok(sortedValues(pull)[0] <= dot(pull, point) + 1e-6);
  }
});

Deno.test("SparseMAP cut short is still a distribution", () => {
  const { orders, probabilities } = sparseMapOrders([0.3, -0.2, 0.1, 0.9, 0, 0.5], { limit: 3 });
  strictEqual(orders.length, 3);
  near(sum(probabilities), 1);
});

Deno.test("both backward passes match finite differences", () => {
  const random = new Random(2);
  for (const operator of [sparsemaxOrders, sparseMapOrders]) {
    for (const size of [2, 3, 5, 7]) {
      const scores = range(size).map(() => 0.3 * random.normal()), options = { temperature: 1.5 };
      const lossOf = (order) => new Random(0, order.join()).normal();
      const expected = (at) => {
        const { orders, probabilities } = operator(at, options);
        return dot(probabilities, orders.map(lossOf));
      };
      const { orders, gradient } = operator(scores, options);
      gradient(orders.map(lossOf)).forEach((slope, item) => {
        const moved = (step) => expected(scores.with(item, scores[item] + step));
        near(slope, (moved(1e-6) - moved(-1e-6)) / 2e-6, 1e-5);
      });
    }
  }
});

Deno.test("bad scores, options and losses are refused by name", () => {
  throws(() => sparseMapOrders([0, NaN]), /Each score must be a number/);
  throws(() => sparsemaxOrders([0, 1], { temperature: 0 }), /temperature/);
  throws(() => sparseMapOrders([0, 0]).gradient([1]), /one loss for each of 2/);
  deepStrictEqual(topOrders([], 3), [{ order: [], value: 0 }]);
});

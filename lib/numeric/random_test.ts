import { ok, throws } from "node:assert";
import { mean, range, variance } from "./arrays.ts";
import { correlation } from "./products.ts";
import { Random } from "./random.ts";

const COUNT = 40_000;

Deno.test("each law has its closed-form mean and variance", () => {
  const laws = [
    [(r) => r.uniform(2, 4), 3, 1 / 3],
    [(r) => r.normal(), 0, 1],
    [(r) => r.exponential(), 1, 1],
    [(r) => r.gumbel(), 0.5772, Math.PI ** 2 / 6],
    [(r) => r.laplace(), 0, 2],
    [(r) => r.logistic(), 0, Math.PI ** 2 / 3],
    [(r) => r.gamma(0.4), 0.4, 0.4],
    [(r) => r.gamma(7), 7, 7],
    [(r) => r.studentT(10), 0, 1.25],
    [(r) => r.categorical([1, 0, 3]), 1.5, 0.75],
  ];
  for (const [draw, centre, spread] of laws) {
    const random = new Random(5), values = range(COUNT).map(() => draw(random));
    ok(Math.abs(mean(values) - centre) < 4 * Math.sqrt(spread / COUNT), `mean of ${draw}`);
    ok(Math.abs(variance(values) / spread - 1) < 0.07, `variance of ${draw}`);
  }
});

Deno.test("neighbouring seeds and forks are uncorrelated", () => {
  const streams = [new Random(0), new Random(1), new Random(0).fork(0), new Random(0).fork(1)];
  const { values } = correlation(streams.map((random) => range(COUNT).map(() => random.uniform())));
  ok(values.every((value, at) => at % 5 === 0 || Math.abs(value) < 4 / Math.sqrt(COUNT)));
});

Deno.test("all permutations are equally likely", () => {
  const random = new Random(3),
    counts = Map.groupBy(range(6000), () => random.permutation(3).join());
  ok(
    counts.size === 6 && [...counts.values()].every(({ length }) => Math.abs(length - 1000) < 120),
  );
});

Deno.test("a seed must be a whole number", () => {
  throws(() => new Random(NaN), /seed must be a whole number/);
});

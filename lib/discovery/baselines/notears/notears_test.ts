import { ok } from "node:assert";
import { Control } from "../../../base/control.ts";
import { range, sum } from "../../../numeric/arrays.ts";
import { correlation } from "../../../numeric/products.ts";
import { Random } from "../../../numeric/random.ts";
import { NotearsObjective } from "./objective.ts";
import { minimiseWithL1 } from "./orthant_lbfgs.ts";

const SIZE = 5, random = new Random(0), blank = () => new Float64Array(SIZE * SIZE);
const common = range(40).map(() => random.normal());
const covariance = correlation(range(SIZE).map(() => common.map((x) => x + random.normal())));
const objective = Object.assign(new NotearsObjective(covariance), { rho: 3, alpha: 0.5 });
const valueAt = (weights, gradient = blank()) => objective.evaluate(weights, gradient, blank());
const isDiagonal = (at) => at % (SIZE + 1) === 0;

Deno.test("cyclicity is 0 for a DAG, and has its closed form on a cycle of two", () => {
  valueAt(blank().map((_, at) => at % SIZE > at / SIZE ? 2 : 0));
  ok(objective.cyclicity === 0);
  valueAt(Object.assign(blank(), { 1: 1.5, [SIZE]: -2 }));
  ok(Math.abs(objective.cyclicity - 2 * (Math.cosh(3) - 1)) < 1e-12);
});

Deno.test("the gradient matches finite differences", () => {
  const weights = blank().map((_, at) =>
    isDiagonal(at) || at % 4 === 0 ? 0 : random.uniform(-1, 1)
  );
  const gradient = blank();
  valueAt(weights, gradient);
  for (const at of range(weights.length).filter((at) => !isDiagonal(at))) {
    const [up, down] = [1e-6, -1e-6].map((step) => valueAt(weights.with(at, weights[at] + step)));
    ok(Math.abs((up - down) / 2e-6 - gradient[at]) < 1e-6, `entry ${at}`);
  }
});

Deno.test("the minimiser meets the optimality conditions of the L1 penalty", async () => {
  const lambda = 0.2, gradient = blank();
  const weights = await minimiseWithL1(objective, blank(), lambda, new Control());
  valueAt(weights, gradient);
  ok(sum(weights.map(Math.abs)) > 0.5);
  weights.forEach((weight, at) => {
    if (weight === 0) ok(Math.abs(gradient[at]) < lambda + 1e-3);
    else ok(Math.abs(gradient[at] + lambda * Math.sign(weight)) < 1e-3);
  });
});

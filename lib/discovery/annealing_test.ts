import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { Control } from "../base/control.ts";
import { range } from "../numeric/arrays.ts";
import { anneal, startAnnealing } from "./annealing.ts";

// A node pays for each larger node before it, so the score counts inversions.
const fitAt = (order, place) => ({
  score: order.slice(0, place).filter((other) => other > order[place]).length,
});
const fitAll = (order) => range(order.length).map((node) => fitAt(order, order.indexOf(node)));
const startAt = (order) => startAnnealing(order, fitAll(order));
const start = startAt([7, 3, 5, 0, 6, 2, 4, 1]);
const plan = {
  steps: 400,
  startTemperature: 3,
  endTemperature: 0.05,
  shortestWindow: 2,
  longestWindow: 4,
  seed: 1,
  refit: (order, from, to) => range(to - from).map((i) => fitAt(order, from + i)),
};

Deno.test("annealing sorts, and its window updates equal a recomputation", async () => {
  const onStep = ({ current }) => deepStrictEqual(current.fits, fitAll(current.order));
  const { best } = await anneal(start, { ...plan, onStep }, new Control());
  deepStrictEqual([best.order, best.score], [range(8), 0]);
});

Deno.test("annealing resumed from JSON, with async refits, ends as the unbroken run", async () => {
  const controller = new AbortController();
  const onStep = ({ step }) => step === 57 ? controller.abort() : undefined;
  const half = await anneal(start, { ...plan, onStep }, new Control({ signal: controller.signal }));
  strictEqual(half.step, 57);
  const refit = (...window) => Promise.resolve(plan.refit(...window));
  deepStrictEqual(
    await anneal(JSON.parse(JSON.stringify(half)), { ...plan, refit }, new Control()),
    await anneal(start, plan, new Control()),
  );
});

Deno.test("annealing keeps to a precedence", async () => {
  const precedence = range(8).map((node) => node === 0 ? [7] : []);
  const onStep = ({ current }) => ok(current.order.indexOf(7) < current.order.indexOf(0));
  const { best } = await anneal(start, { ...plan, steps: 3000, precedence, onStep }, new Control());
  strictEqual(best.score, 7);
});

Deno.test("at one temperature, orders are visited with Boltzmann's frequencies", async () => {
  const visits = [0, 0, 0, 0], steps = 20_000;
  const onStep = ({ current }) => void visits[current.score]++;
  const level = { ...plan, steps, startTemperature: 2, endTemperature: 2, onStep };
  await anneal(startAt([0, 1, 2]), level, new Control());
  const weights = [1, 2, 2, 1].map((orders, score) => orders * Math.exp(-score / 2));
  const total = weights.reduce((a, b) => a + b);
  weights.forEach((weight, score) => ok(Math.abs(visits[score] / steps - weight / total) < 0.02));
});

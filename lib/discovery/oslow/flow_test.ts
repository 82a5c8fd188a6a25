import { deepStrictEqual, notStrictEqual, ok, strictEqual } from "node:assert";
import { arrangements } from "../../../testing/enumerate.ts";
import { dot, range, sum } from "../../numeric/arrays.ts";
import { Random } from "../../numeric/random.ts";
import { sinkhorn } from "../../permutation/sinkhorn/mod.ts";
import { AffineFlow, hiddenBlocks, tilesOf } from "./affine_flow.ts";
import { BoltzmannLearner } from "./boltzmann_learner.ts";
import { masksOf, placementGradient } from "./sinkhorn_learner.ts";

function setUp(size, base = "normal", rows = 7) {
  const random = new Random(size), flow = new AffineFlow(size, [8, 4], base, random);
  flow.networks.weights.forEach((weight, i, all) => all[i] = 2 * weight);
  const columns = range(size).map(() => new Float64Array(rows).map(() => random.normal()));
  const batch = tilesOf(columns, range(rows));
  return { random, flow, batch, tile: batch[0] };
}

const placementOf = (order) => order.map((placed) => order.map((_, v) => Number(v === placed)));
const near = (a, b, tolerance) =>
  ok(Math.abs(a - b) <= tolerance * (1 + Math.abs(b)), `${a} is not ${b}`);

Deno.test("no output depends on its own or a later input, and each does on every earlier one", () => {
  const { flow: { networks }, tile } = setUp(4);
  const outputsWith = (values) => {
    networks.input.set(values);
    networks.forward();
    return range(4).map((v) => networks.outputs.map((output) => output[32 * v]).join());
  };
  for (const order of arrangements(range(4))) {
    networks.setOrder(order);
    const before = outputsWith(tile.values);
    order.forEach((changed, place) => {
      const after = outputsWith(tile.values.with(8 * changed, 3));
      order.forEach((v, at) => (at <= place ? strictEqual : notStrictEqual)(after[v], before[v]));
    });
  }
});

Deno.test("the flow inverts under every order", () => {
  const { flow, tile } = setUp(4, "normal", 8);
  for (const order of arrangements(range(4))) {
    flow.networks.setOrder(order);
    flow.evaluate(tile);
    flow.generate(flow.noise, order).forEach((x, i) => near(x, tile.values[i], 1e-4));
  }
});

Deno.test("the weights' gradient matches finite differences, under hard and soft masks", () => {
  for (const [base, isSoft] of [["normal", false], ["laplace", false], ["normal", true]]) {
    const { random, flow, tile } = setUp(3, base), { networks } = flow;
    if (isSoft) networks.setMasks(range(18).map(() => random.uniform()));
    else networks.setOrder([2, 0, 1]);
    flow.evaluate(tile, 1);
    const start = networks.weights.slice();
    for (let trial = 0; trial < 5; trial++) {
      const direction = start.map(() => random.normal());
      const moved = (step) => {
        networks.weights.set(start.map((weight, i) => weight + step * direction[i]));
        return flow.evaluate(tile);
      };
      near(dot(networks.gradient, direction), (moved(2e-5) - moved(-2e-5)) / 4e-5, 0.03);
    }
  }
});

Deno.test("a permutation matrix's masks give that order's loss, and their gradient is right", () => {
  const { random, flow, tile } = setUp(3), { networks } = flow;
  const lossAt = (
    placement,
    weight,
  ) => (networks.setMasks(masksOf(placement)), flow.evaluate(tile, weight));
  networks.setOrder([1, 2, 0]);
  near(flow.evaluate(tile), lossAt(placementOf([1, 2, 0])), 1e-5);
  const soft = sinkhorn(range(3).map(() => range(3).map(() => random.normal()))).matrix;
  lossAt(soft, 1);
  placementGradient(soft, networks.maskGradient).forEach((row, i) =>
    row.forEach((slope, j) => {
      const moved = (step) => lossAt(soft.with(i, soft[i].with(j, soft[i][j] + step)));
      near(slope, (moved(2e-4) - moved(-2e-4)) / 4e-4, 0.03);
    })
  );
});

Deno.test("once all orders are drawn, the learner has the enumerated Boltzmann loss and gradient", () => {
  const { random, flow, batch } = setUp(3, "normal", 20), orders = arrangements(range(3));
  const losses = orders.map((order) => {
    flow.networks.setOrder(order);
    return sum(batch.map((tile) => flow.evaluate(tile))) / 20;
  });
  const expected = (scores) => {
    const weights = orders.map((order) => Math.exp(dot(placementOf(order).flat(), scores)));
    return dot(weights, losses) / sum(weights);
  };
  const scores = new Float64Array(9).map(() => random.uniform()), gradient = new Float64Array(9);
  const learner = new BoltzmannLearner(flow, { samples: 128, rowsPerOrder: 8 }, random);
  learner.aim(scores, 2);
  near(learner.orderStep(batch, gradient), expected(scores), 1e-9);
  gradient.forEach((slope, i) =>
    near(slope, (expected(scores.with(i, scores[i] + 1e-6)) - expected(scores)) / 1e-6, 1e-4)
  );
});

Deno.test("the hidden layers are the paper's, to a multiple of 4 units per variable", () => {
  deepStrictEqual([5, 11, 20].map((size) => hiddenBlocks(size, 1)), [[28, 8, 8], [28, 8, 4], [
    16,
    4,
    4,
  ]]);
});

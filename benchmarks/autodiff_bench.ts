import process from "node:process";
import {
  Adam,
  bernoulliLoss,
  Conv2d,
  differentiate,
  evaluate,
  maxPool,
  Mlp,
  parameter,
  Random,
  randomNormal,
  type Tensor,
} from "../lib/autodiff/mod.ts";
import { sum } from "../lib/numeric/arrays.ts";
import { bench, target } from "./harness.ts";

const normal = (...shape: number[]): Tensor => randomNormal(shape, new Random());

const WIDTHS = [784, 512, 256, 200, 256, 512, 784], BATCH = 200;

/** Forward, backward and Adam for a tanh autoencoder with a Bernoulli loss. */
function trainingStep(): () => number {
  const model = new Mlp(WIDTHS, new Random(), { activation: (x) => x.tanh() });
  const adam = new Adam(model.parameters), x = normal(BATCH, WIDTHS[0]).greater(0);
  return () => adam.minimise(() => bernoulliLoss(model.forward(x), x).mean());
}

// jax-js is no baseline here: its workers keep the process from ending.
bench("autodiff", { group: `${WIDTHS.join("-")} training step` }, trainingStep);

target("50 training steps, at 20 GFLOP/s or more", { seconds: 3.1 }, () => {
  const step = trainingStep(), weights = WIDTHS.slice(1).map((width, i) => width * WIDTHS[i]);
  // Three products a layer, but the first needs no gradient for its input.
  const operations = 2 * BATCH * (3 * sum(weights) - weights[0]);
  for (let i = 0; i < 3; i++) step();
  return () => {
    const start = process.threadCpuUsage();
    for (let i = 0; i < 50; i++) step();
    const { user, system } = process.threadCpuUsage(start), microseconds = (user + system) / 50;
    return `${(microseconds / 1000).toFixed(1)} ms a step, ${
      (operations / microseconds / 1000).toFixed(1)
    } GFLOP/s`;
  };
});

bench("autodiff", { group: "128 x 128 product" }, () => {
  const a = normal(128, 128);
  return () => evaluate(() => a.matmul(a).size);
});

bench("typed-array loop", { group: "128 x 128 product", baseline: true }, () => {
  const a = normal(128, 128).toArray(), product = new Float32Array(a.length);
  return () => {
    for (let i = 0; i < 128; i++) {
      for (let j = 0; j < 128; j++) {
        let total = 0;
        for (let k = 0; k < 128; k++) total += a[128 * i + k] * a[128 * k + j];
        product[128 * i + j] = total;
      }
    }
    return product;
  };
});

for (const name of ["tanh", "exp"] as const) {
  const group = `${name} of 50,000`;
  bench("autodiff", { group }, () => {
    const x = normal(50_000);
    return () => evaluate(() => x[name]().size);
  });
  bench("Math", { group, baseline: true }, () => {
    const x = normal(50_000).toArray(), y = new Float32Array(x.length), apply = Math[name];
    return () => {
      for (let i = 0; i < x.length; i++) y[i] = apply(x[i]);
      return y;
    };
  });
}

bench("autodiff", { group: "gradient of two convolutions on 64 digits" }, () => {
  const layers = [[1, 10], [10, 20]].map(([from, to]) =>
    new Conv2d(from, to, new Random(), { size: 5 })
  );
  const images = normal(64, 28, 28, 1), parameters = layers.flatMap((layer) => layer.parameters);
  return () =>
    differentiate(
      parameters,
      () => layers.reduce((x, layer) => maxPool(layer.forward(x)).relu(), images).mean(),
    );
});

bench("autodiff", { group: "gradient of 100 operations on 4 x 4" }, () => {
  const weight = parameter(normal(4, 4)), bias = normal(4);
  return () =>
    differentiate([weight], () => {
      let x: Tensor = weight;
      for (let i = 0; i < 25; i++) x = x.matmul(weight).add(bias).tanh().mul(0.5);
      return x.sum();
    });
});

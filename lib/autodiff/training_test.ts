import { deepStrictEqual, notDeepStrictEqual, ok, rejects, strictEqual, throws } from "node:assert";
import { stackMark } from "./memory.ts";
import * as ad from "./mod.ts";

Deno.test("a tensor refuses every use after its step, also through a view", () => {
  const w = ad.parameter([1, 2]);
  let leaked!: ad.Tensor, view!: ad.Tensor, kept!: ad.Tensor;
  ad.differentiate([w], () => {
    leaked = w.square(), view = leaked.reshape([2, 1]), kept = leaked.keep();
    return leaked.sum();
  });
  const uses = [
    () => leaked.data,
    () => w.add(leaked),
    () => view.sum(),
    () => leaked.reshape([2]),
    () => leaked.gather([0]),
  ];
  for (const use of uses) throws(use, /after the step that made it has ended/);
  deepStrictEqual([...kept.data], [1, 4]);
});

Deno.test("what evaluate returns survives later steps", () => {
  const tensor = ad.evaluate(() => ad.full([3], 1).add(1)),
    view = ad.evaluate(() => ad.full([3], 5).data);
  ad.evaluate(() => ad.full([1000], 9).size);
  deepStrictEqual([...tensor.data, ...view], [2, 2, 2, 5, 5, 5]);
  throws(() => ad.evaluate(() => Promise.resolve()), /async/);
});

Deno.test("a step gives all its memory back, even when it throws", () => {
  const w = ad.parameter([1, 2]), before = stackMark();
  ad.differentiate([w], () => w.exp().sum());
  throws(() => ad.differentiate([w], () => w.exp()), /found shape \[2\]/);
  throws(() => ad.evaluate(() => ad.zeros([1 << 30])), /Use smaller batches/);
  strictEqual(stackMark(), before);
});

Deno.test("gradients reach the listed parameters only, and are set afresh each step", () => {
  const a = ad.parameter(2), b = ad.parameter(3), unused = ad.parameter(1);
  unused.gradient[0] = 7;
  for (let i = 0; i < 2; i++) {
    ad.differentiate([a, unused], () => a.mul(b).add(a.stopGradient().square()));
  }
  deepStrictEqual([...ad.flatGradient([a, b, unused])], [3, 0, 0]);
  strictEqual(ad.differentiate([a], () => ad.straightThrough(ad.tensor(10), a.square())), 10);
  strictEqual(a.gradient[0], 4);
});

Deno.test("steps nest without disturbing the outer tape", () => {
  const x = ad.parameter(3);
  ad.differentiate([x], () => {
    const square = x.square();
    ad.differentiate([x], () => x.mul(100));
    return square.mul(ad.evaluate(() => x.add(square)));
  });
  strictEqual(x.gradient[0], 6 * 12);
});

Deno.test("the optimizers follow their published recurrences", () => {
  const options = { learningRate: 0.1, weightDecay: 0.2, momentum: 0.5, clipNorm: 3 };
  for (const Kind of [ad.Sgd, ad.Adam, ad.AdamW]) {
    const x = ad.parameter(2), optimizer = new Kind([x], options);
    let w = 2, m = 0, v = 0;
    for (let t = 1; t <= 20; t++) {
      optimizer.minimise(() => x.square());
      const g = Math.max(-3, Math.min(3, 2 * w)) + (Kind === ad.AdamW ? 0 : 0.2 * w);
      if (Kind === ad.AdamW) w *= 1 - 0.1 * 0.2;
      if (Kind === ad.Sgd) w -= 0.1 * (m = 0.5 * m + g);
      else {
        m = 0.9 * m + 0.1 * g, v = 0.999 * v + 0.001 * g * g;
        w -= 0.1 * m / (1 - 0.9 ** t) / (Math.sqrt(v / (1 - 0.999 ** t)) + 1e-8);
      }
      ok(Math.abs(x.item() - w) < 1e-5, `${Kind.name}, step ${t}: ${x.item()} is not ${w}`);
    }
  }
});

Deno.test("a VAE learns two patterns, the same way for one seed, and is restored from a checkpoint", async () => {
  const patterns = ad.tensor([[1, 1, 1, 1, 0, 0, 0, 0], [0, 0, 0, 0, 1, 1, 1, 1]]);
  const fit = async (seed: number) => {
    const vae = new ad.Vae([8, 16, 2], new ad.Random(0));
    const { losses } = await ad.train(
      new ad.Adam(vae.parameters, { learningRate: 0.02 }),
      ({ rows, random }) => vae.loss(patterns.gather(rows.map((row) => row % 2)), random).mean(),
      { rows: 250, batchSize: 32, epochs: 20, seed },
    );
    ok(losses.at(-1)! > Math.LN2 && losses.at(-1)! < 2, `${losses.at(-1)}`);
    return vae;
  };
  const first = await fit(1), saved = ad.saveParameters(first.parameters), other = await fit(2);
  deepStrictEqual(ad.saveParameters((await fit(1)).parameters), saved);
  notDeepStrictEqual(ad.saveParameters(other.parameters), saved);
  ad.restoreParameters(other.parameters, saved);
  deepStrictEqual(other.encode(patterns).mean.toRows(), first.encode(patterns).mean.toRows());
});

Deno.test("training stops on a signal, and refuses a loss that is not finite without harm", async () => {
  const x = ad.parameter(1), sgd = new ad.Sgd([x]), abort = new AbortController();
  await rejects(ad.train(sgd, () => x.neg().log(), { rows: 1 }), /the loss is NaN at step 0/);
  strictEqual(x.item(), 1);
  const run = await ad.train(sgd, () => x.square(), {
    rows: 1,
    epochs: 9,
    signal: abort.signal,
    onEpoch: () => abort.abort(),
  });
  deepStrictEqual([run.steps, run.stopped], [1, "signal"]);
});

Deno.test("batch normalisation evaluates with the statistics that it met in training", () => {
  const norm = new ad.BatchNorm(1);
  for (let i = 0; i < 200; i++) ad.evaluate(() => norm.forward(ad.tensor([[3], [5], [7]])).size);
  ok(Math.abs(norm.forward(ad.tensor([[9]]), false).item() - 2) < 1e-4);
});

Deno.test("mismatched shapes and indices are refused by name", () => {
  const x = ad.zeros([2, 3]);
  throws(() => x.add(ad.zeros([2])), /broadcast shapes \[2, 3\] and \[2\]/);
  throws(() => x.matmul(x), /multiply \[2, 3\] by \[2, 3\]/);
  throws(() => x.reshape([4, -1]), /reshape \[2, 3\] to \[4, -1\]/);
  throws(() => x.sum(2), /axis 2/);
  throws(() => x.gather([2]), /index 2: the axis has length 2/);
  throws(() => x.slice(1, 1, 4), /slice 1 to 4/);
  throws(() => ad.tensor([[1, 2], [3]]), /row 1/);
  throws(() => ad.conv2d(x, x), /Cannot convolve/);
});

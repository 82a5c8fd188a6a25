import { deepStrictEqual, ok, strictEqual } from "node:assert";
import * as fc from "fast-check";
import { logSumExp, range } from "../numeric/arrays.ts";
import * as ad from "./mod.ts";

const random = new ad.Random(2);
const normal = (...shape: number[]) => ad.randomNormal(shape, random);

function assertClose(
  found: ArrayLike<number>,
  wanted: ArrayLike<number>,
  relative = 1e-5,
  floor = relative,
) {
  strictEqual(found.length, wanted.length);
  for (let i = 0; i < found.length; i++) {
    const near = Math.abs(found[i] - wanted[i]) <= floor + relative * Math.abs(wanted[i]);
    ok(
      Object.is(found[i], wanted[i]) || near && Number.isFinite(wanted[i]),
      `entry ${i}: ${found[i]} is not ${wanted[i]}`,
    );
  }
}

function checkProduct(
  m: number,
  k: number,
  n: number,
  transposeLeft: boolean,
  transposeRight: boolean,
) {
  ad.evaluate(() => {
    const a = normal(m, k), b = normal(k, n), bias = normal(n), [x, y] = [a.data, b.data];
    const wanted = range(m * n).map((cell) => {
      let total = bias.data[cell % n];
      for (let i = 0; i < k; i++) total += x[Math.floor(cell / n) * k + i] * y[i * n + cell % n];
      return total;
    });
    const left = transposeLeft ? a.transpose() : a, right = transposeRight ? b.transpose() : b;
    assertClose(left.matmul(right, { transposeLeft, transposeRight, bias }).data, wanted, 2e-4);
  });
}

Deno.test("products match the triple loop at every edge of a tile and a block", () => {
  const side = fc.integer({ min: 0, max: 27 });
  fc.assert(fc.property(side, side, side, fc.boolean(), fc.boolean(), checkProduct), {
    seed: 1,
    numRuns: 400,
  });
  for (const flipLeft of [false, true]) {
    for (const flipRight of [false, true]) {
      for (
        const [m, k, n] of [[261, 9, 18], [9, 1031, 17], [300, 530, 1], [1, 530, 300], [530, 70, 3]]
      ) {
        checkProduct(m, k, n, flipLeft, flipRight);
      }
    }
  }
});

Deno.test("vectorised functions are accurate to a few units in the last place", () => {
  const wide = range(4001).map((i) => Math.sign(i - 2000) * 1e-6 * 1.0091 ** Math.abs(i - 2000));
  const x = ad.tensor(wide), exact = (f: (x: number) => number) => Array.from(x.data, f);
  assertClose(x.exp().data, exact(Math.exp), 5e-7, 0);
  assertClose(x.tanh().data, exact(Math.tanh), 5e-7, 0);
  assertClose(x.log().data, exact(Math.log), 5e-7, 0);
  assertClose(x.sigmoid().data, exact((v) => 1 / (1 + Math.exp(-v))), 5e-7, 0);
  assertClose(x.softplus().data, exact((v) => Math.log1p(Math.exp(v))), 1e-6, 0);
});

Deno.test("infinities and NaN come through", () => {
  const x = ad.tensor([-Infinity, Infinity, NaN, -200, 200]);
  assertClose(x.exp().data, [0, Infinity, NaN, 0, Infinity]);
  assertClose(x.log().data, [NaN, Infinity, NaN, NaN, Math.log(200)]);
  assertClose(x.tanh().data, [-1, 1, NaN, -1, 1]);
  assertClose(x.sigmoid().data, [0, 1, NaN, 0, 1]);
  assertClose(x.softplus().data, [0, Infinity, NaN, 0, 200]);
  assertClose(x.relu().data, [0, Infinity, NaN, 0, 200]);
  ok(Number.isNaN(ad.tensor([1, NaN, 2]).logSumExp().item()));
  ok(Number.isNaN(ad.tensor([1, NaN, 2]).max().item()));
});

Deno.test("the softmax family matches its definition at any width, masked or far from zero", () => {
  for (const width of [1, 2, 4, 5, 19]) {
    const x = normal(3, width).mul(5).add(1000), rows = x.toRows();
    assertClose(x.logSumExp().data, rows.map(logSumExp));
    const logs = rows.flatMap((row) => row.map((v) => v - logSumExp(row)));
    assertClose(x.logSoftmax().data, logs);
    assertClose(x.softmax().data, logs.map(Math.exp));
  }
  const masked = ad.tensor([[0, -Infinity], [-Infinity, -Infinity]]);
  deepStrictEqual(masked.softmax().toRows(), [[1, 0], [0, 0]]);
  deepStrictEqual([...masked.logSumExp().data], [0, -Infinity]);
});

Deno.test("broadcasting matches index arithmetic", () => {
  const axis = fc.tuple(fc.integer({ min: 1, max: 6 }), fc.boolean(), fc.boolean());
  fc.assert(
    fc.property(fc.array(axis, { maxLength: 4 }), (axes) => {
      const a = normal(...axes.map(([n, keep]) => keep ? n : 1));
      const b = normal(...axes.map(([n, , keep]) => keep ? n : 1).slice(1)), y = a.sub(b);
      const entry = (x: ad.Tensor, flat: number) => {
        let at = 0;
        for (let back = 1, stride = 1; back <= x.shape.length; stride *= x.shape.at(-back++)!) {
          at += flat % y.shape.at(-back)! * (x.shape.at(-back)! > 1 ? stride : 0);
          flat = Math.floor(flat / y.shape.at(-back)!);
        }
        return x.data[at];
      };
      assertClose(y.data, range(y.size).map((i) => entry(a, i) - entry(b, i)));
    }),
    { seed: 1 },
  );
});

Deno.test("reductions and rearrangements give the worked results", () => {
  const x = ad.tensor([[1, 5, 3], [4, 2, 6]]), flat = (y: ad.Tensor) => [...y.data];
  deepStrictEqual(flat(x.sum(0)), [5, 7, 9]);
  deepStrictEqual(flat(x.mean(1)), [3, 4]);
  deepStrictEqual(flat(x.max(0)), [4, 5, 6]);
  deepStrictEqual(flat(x.cumsum(1, true)), [9, 8, 3, 12, 8, 6]);
  deepStrictEqual(flat(x.transpose()), [1, 4, 5, 2, 3, 6]);
  deepStrictEqual(flat(x.reshape([1, 2, 3]).permute([2, 0, 1])), [1, 4, 5, 2, 3, 6]);
  deepStrictEqual(flat(x.slice(1, -2)), [5, 3, 2, 6]);
  deepStrictEqual(flat(x.gather([2, 0], 1)), [3, 1, 6, 4]);
  deepStrictEqual(flat(x.gather([2, 0], 1, 1)), [3, 4]);
  deepStrictEqual(flat(x.takeAlong([1, 0, 1], 0)), [4, 5, 6]);
  deepStrictEqual(flat(ad.concat([x, x.slice(1, 0, 1)], 1)), [1, 5, 3, 1, 4, 2, 6, 4]);
  deepStrictEqual(flat(ad.where(x.greater(3), x, -Infinity)), [
    -Infinity,
    5,
    -Infinity,
    4,
    -Infinity,
    6,
  ]);
  deepStrictEqual(flat(ad.takeRows(Uint8Array.of(1, 2, 3, 4), [2], [1, 1])), [3, 4, 3, 4]);
  assertClose([ad.full([1 << 22], 0.1).mean().item()], [0.1], 1e-6, 0);
});

Deno.test("a convolution matches its definition, and the transposed one is its adjoint", () => {
  const x = normal(2, 5, 7, 2), w = normal(3, 3, 2, 4), options = { stride: 2, padding: 1 };
  const y = ad.conv2d(x, w, options), wanted = [];
  deepStrictEqual(y.shape, [2, 3, 4, 4]);
  for (let cell = 0; cell < y.size; cell++) {
    const [image, top, left, out] = [cell / 48 | 0, (cell / 16 | 0) % 3, (cell >> 2) % 4, cell % 4];
    let total = 0;
    for (let tap = 0; tap < 18; tap++) {
      const i = 2 * top - 1 + (tap / 6 | 0), j = 2 * left - 1 + (tap >> 1) % 3;
      if (i < 0 || i >= 5 || j < 0 || j >= 7) continue;
      total += x.data[((image * 5 + i) * 7 + j) * 2 + tap % 2] * w.data[tap * 4 + out];
    }
    wanted.push(total);
  }
  assertClose(y.data, wanted);
  const z = normal(...y.shape);
  assertClose(ad.conv2dTranspose(z, w, options).mul(x).sum().data, y.mul(z).sum().data, 1e-4);
});

Deno.test("the Bernoulli loss matches its definition for extreme logits", () => {
  const loss = ad.bernoulliLoss(
    ad.tensor([[0, 300, -300], [2, 300, -300]]),
    ad.tensor([[1, 1, 0], [0.5, 0, 1]]),
  );
  assertClose(loss.data, [Math.LN2, 600 + Math.log1p(Math.exp(2)) - 1]);
});

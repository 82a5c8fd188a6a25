import { assertGradients } from "../../testing/gradients.ts";
import * as ad from "./mod.ts";

type T = ad.Tensor;
const random = new ad.Random(1);

/** Distinct values, away from zero and from each other, so that no difference spans a kink. */
function inputs(shapes: number[][]) {
  const count = shapes.reduce((total, shape) => total + shape.reduce((a, b) => a * b, 1), 0);
  const levels = random.permutation(count).map((i) => (0.3 + 1.5 * i / count) * random.sign());
  return shapes.map((shape) => ad.parameter(ad.generate(shape, () => levels.pop()!)));
}

const condition = ad.tensor([1, 0, 0, 1, 1]);
const cases: Record<string, [number[][], (...x: T[]) => T]> = {
  "numbers as operands": [[[7]], (x) => x.add(2).mul(3).sub(1).div(4).neg()],
  "log, sqrt and pow": [[[7]], (x) => x.abs().log().add(x.abs().sqrt()).add(x.pow(3))],
  "leakyRelu and clamp": [[[9]], (x) => x.leakyRelu(0.2).add(x.clamp(-0.9, 1.1))],
  "map": [[[5]], (x) => x.map(Math.sin, Math.cos)],
  "a tensor used twice": [[[3, 3]], (x) => x.mul(x).matmul(x).add(x.matmul(x)).add(x.transpose())],
  "where": [[[2, 5], [5]], (a, b) => ad.where(condition, a, b)],
  "masked softmax": [[[2, 5]], (x) => ad.where(condition, x, -Infinity).softmax()],
  "sum and mean of everything": [[[3, 7]], (x) => x.sum().mul(x.mean())],
  "sum over two axes": [[[2, 3, 5]], (x) => x.sum([0, 2], true)],
  "reverse cumsum": [[[2, 3, 5]], (x) => x.cumsum(1, true)],
  "reshape": [[[2, 6]], (x) => x.reshape([3, -1]).unsqueeze(1).tanh().squeeze(1)],
  "broadcastTo": [[[3, 1]], (x) => x.broadcastTo([2, 3, 5])],
  "permute": [[[2, 3, 5]], (x) => x.permute([2, 0, 1])],
  "transpose": [[[2, 5, 6]], (x) => x.transpose()],
  "slice": [[[2, 4, 5]], (x) => x.slice(1, 1, -1).mul(x.slice(1, 2))],
  "concat": [[[2, 3], [2, 5]], (a, b) => ad.concat([a, b, a], 1)],
  "stack": [[[2, 3], [2, 3]], (a, b) => ad.stack([a, b], -1)],
  "gather": [[[3, 5]], (x) => x.gather([2, 0, 2]).gather([4, 4, 1], 1)],
  "batched gather": [[[2, 3, 5]], (x) => x.gather([2, 2, 0, 1], 1, 1)],
  "takeAlong": [[[2, 4]], (x) => x.takeAlong([3, 3, 0, 1])],
  "matmul with bias": [[[2, 3, 5], [5, 9], [9]], (a, b, bias) => a.matmul(b, { bias })],
  "vector by matrices": [[[5], [2, 5, 3]], (a, b) => a.matmul(b)],
  "broadcast matmul": [[[2, 1, 3, 4], [3, 4, 2]], (a, b) => a.matmul(b)],
  "left transposed": [[[2, 4, 3], [4, 5]], (a, b) => a.matmul(b, { transposeLeft: true })],
  "right transposed": [[[2, 3, 4], [2, 5, 4]], (a, b) => a.matmul(b, { transposeRight: true })],
  "both transposed": [
    [[4, 3], [5, 4]],
    (a, b) => a.matmul(b, { transposeLeft: true, transposeRight: true }),
  ],
  "conv2d": [[[2, 5, 4, 2], [3, 3, 2, 3]], (x, w) => ad.conv2d(x, w, { stride: 2, padding: 1 })],
  "conv2dTranspose": [
    [[1, 2, 3, 2], [4, 4, 3, 2]],
    (x, w) => ad.conv2dTranspose(x, w, { stride: 2, padding: 1 }),
  ],
  "pooling": [[[1, 4, 5, 2]], (x) => ad.maxPool(x).add(ad.meanPool(x))],
  "bernoulliLoss": [[[3, 7], [7]], (x, t) => ad.bernoulliLoss(x, t.sigmoid())],
  "crossEntropy": [[[3, 5]], (x) => ad.crossEntropy(x, [4, 0, 2])],
  "LayerNorm": [[[3, 5]], (x) => new ad.LayerNorm(5).forward(x)],
  "BatchNorm": [[[2, 3, 5]], (x) => new ad.BatchNorm(5).forward(x)],
  "a mask for each row": [
    [[2, 3], [2, 3, 4]],
    (x, mask) => new ad.Dense(3, 4, new ad.Random()).forward(x, mask),
  ],
  "gaussianKl": [
    [[2, 3], [2, 3], [3], [3]],
    (a, b, c, d) => ad.gaussianKl({ mean: a, logVariance: b }, { mean: c, logVariance: d }),
  ],
};
for (
  const name of ["exp", "tanh", "sigmoid", "softplus", "relu", "silu", "abs", "square"] as const
) {
  cases[name] = [[[2, 5]], (x) => x[name]()];
}
for (const name of ["add", "sub", "mul", "div", "maximum", "minimum"] as const) {
  for (
    const shapes of [[[7], [7]], [[3, 5], [5]], [[3, 1], [3, 6]], [[2, 1, 5], [3, 1]], [[], [6]]]
  ) {
    cases[`${name} of ${JSON.stringify(shapes)}`] = [shapes, (a, b) => a[name](b)];
  }
}
for (
  const name of ["sum", "mean", "max", "cumsum", "softmax", "logSoftmax", "logSumExp"] as const
) {
  for (const axis of [0, 1, -1]) {
    cases[`${name} along ${axis}`] = [
      [[2, 3, 5]],
      (x) => x[name](axis),
    ];
  }
}

for (const [name, [shapes, compute]] of Object.entries(cases)) {
  const parameters = inputs(shapes);
  Deno.test(`the gradient of ${name} matches finite differences`, () =>
    assertGradients(parameters, () => compute(...parameters)));
}

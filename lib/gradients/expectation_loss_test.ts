import { ok, throws } from "node:assert";
import { sequences } from "../../testing/enumerate.ts";
import { differentiate, oneHot, parameter, tensor } from "../autodiff/mod.ts";
import { expectationLoss } from "./mod.ts";

const logits = parameter([[0.3, -1, 0.8], [-0.5, 0.2, 0]], [1, 2, 3]);
const weights = parameter([[1, -1, 0.5], [0.2, 1, -0.7]]);
const objective = (codes) => codes.mul(weights).sum([1, 2]).square();
const resultOf = (loss) => [
  differentiate([logits, weights], loss),
  ...logits.gradient,
  ...weights.gradient,
];
const exact = resultOf(() => {
  const codes = oneHot(sequences([0, 1, 2], 2).flat(), 3).reshape([9, 2, 3]);
  return codes.mul(logits.logSoftmax()).sum([1, 2]).exp().mul(objective(codes)).sum();
});
const errorOf = (copies, options) => {
  const found = resultOf(() =>
    expectationLoss(logits.broadcastTo([copies, 2, 3]), objective, options)
  );
  return Math.max(...found.map((value, i) => Math.abs(value - exact[i])));
};

Deno.test("with k over the domain, the loss and both terms of its gradient are exact", () => {
  for (const estimator of ["unordered-set", "sum-and-sample", "importance-weighted", "beam-risk"]) {
    ok(errorOf(2, { estimator, k: 12 }) < 1e-5, estimator);
  }
});

Deno.test("unbiased losses converge to the exact gradient, and relaxations do not", () => {
  for (const estimator of ["unordered-set", "vimco", "reinforce", "deterministic-sum-and-sample"]) {
    for (const baseline of [undefined, "sampled"]) {
      ok(errorOf(4000, { estimator, baseline }) < 0.04, `${estimator}, ${baseline}`);
    }
  }
  for (const estimator of ["gumbel-softmax", "straight-through"]) {
    ok(errorOf(4000, { estimator }) > 0.08, estimator);
  }
});

Deno.test("straight-through has discrete values, and Gumbel-softmax nears them as it cools", () => {
  const valueOf = (options) =>
    resultOf(() => expectationLoss(logits, objective, { k: 20000, ...options }))[0];
  ok(Math.abs(valueOf({ estimator: "straight-through" }) - exact[0]) < 0.03);
  ok(Math.abs(valueOf({ estimator: "gumbel-softmax", temperature: 0.01 }) - exact[0]) < 0.03);
});

Deno.test("a barred category gets no sample and no gradient", () => {
  const masked = parameter([0, -Infinity, 0], [1, 1, 3]);
  const loss = differentiate(
    [masked],
    () => expectationLoss(masked, (codes) => codes.mul(tensor([1, 9, 3])).sum([1, 2])),
  );
  ok(Math.abs(loss - 2) < 1e-6 && masked.gradient[1] === 0);
});

Deno.test("wrong shapes and options are refused by name", () => {
  throws(() => expectationLoss(weights, objective), /found \[2,3\]/);
  throws(() => expectationLoss(logits, (codes) => codes.sum()), /one value per sample/);
  throws(() => expectationLoss(logits, objective, { estimator: "gumbel" }), /Unknown estimator/);
  throws(
    () => expectationLoss(logits, objective, { estimator: "gumbel-softmax", baseline: 1 }),
    /takes no baseline/,
  );
});

import { ok, strictEqual } from "node:assert";
import { evaluate, Random, tensor } from "../../lib/autodiff/mod.ts";
import { range } from "../../lib/numeric/arrays.ts";
import { adjustedBalancedAccuracy, clusterScores, macroF1 } from "./agreement.ts";
import { fitFullMixture } from "./full_mixture.ts";
import { fitMixture, logJoint } from "./mixture.ts";
import { drawPairs } from "./scenes.ts";

const near = (found: number, wanted: number, tolerance = 1e-9) =>
  ok(Math.abs(found - wanted) < tolerance, `${found} is not ${wanted}`);

Deno.test("agreement scores match a worked example", () => {
  const truth = [0, 0, 1, 1], { nmi, ari, accuracy } = clusterScores(truth, [2, 2, 0, 1]);
  near(nmi, 0.8);
  near(ari, 4 / 7);
  near(accuracy, 0.75);
  near(macroF1(truth, [0, 1, 1, 1]), (2 / 3 + 4 / 5) / 2);
  near(adjustedBalancedAccuracy(truth, [0, 1, 1, 1]), 0.5);
});

Deno.test("a mixture recovers the weights and variances of two clusters", () => {
  const random = new Random(1), labels = range(2000).map((i) => i % 4 === 0 ? 1 : 0);
  const points = tensor(labels.map((k) => [12 * k + (1 + k) * random.normal(), random.normal()]));
  const mixture = fitMixture(points, 2, 2, random), far = mixture.mean.argMax(0)[0];
  near(Math.exp(mixture.logWeights.data[far]), 0.25, 0.01);
  near(Math.exp(mixture.logVariance.data[2 * far]), 4, 0.6);
  ok(clusterScores(labels, logJoint(mixture, points).argMax()).accuracy > 0.995);
});

Deno.test("two views are the same picture exactly when they share every factor", () => {
  for (const shared of [6, 7]) {
    const gaps = evaluate(() => {
      const { images } = drawPairs(200, shared, 16, new Random());
      return images.slice(0, 0, 200).sub(images.slice(0, 200)).abs().sum(1).toArray();
    });
    strictEqual(gaps.filter((gap) => gap === 0).length, shared === 7 ? 200 : 0);
  }
});

Deno.test("a full mixture separates two long, parallel, slanted clusters", () => {
  const random = new Random(1), labels = range(1000).map((i) => i % 2);
  const points = tensor(labels.map((k) => {
    const along = 20 * random.normal();
    return [along + 100, along + 8 * k + random.normal()];
  }));
  ok(clusterScores(labels, fitFullMixture(points, 2, 5, random).classify(points)).accuracy > 0.99);
});

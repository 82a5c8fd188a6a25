import { ok } from "node:assert";
import { ESTIMATOR_NAMES, Random } from "../../lib/gradients/mod.ts";
import { mean, range, variance } from "../../lib/numeric/arrays.ts";
import { exactGradient, exactMoments, sampledGradient } from "./problem.ts";

Deno.test("enumerated moments agree with those of each estimator's real draws", () => {
  const seed = new Random(3), repeats = 3000, eta = 0.7;
  for (const estimator of ESTIMATOR_NAMES) {
    // Plain importance weights have tails too heavy for a sample variance.
    if (estimator === "importance-weighted") continue;
    const variant = { estimator, baseline: "sampled" }, exact = exactMoments(variant, eta, 4);
    const drawn = range(repeats).map(() => sampledGradient(variant, eta, 4, seed));
    const error = mean(drawn) - exactGradient(eta) - exact.bias;
    ok(Math.abs(error) < 4 * Math.sqrt(exact.variance / repeats), `${estimator}: mean`);
    ok(Math.abs(variance(drawn) / exact.variance - 1) < 0.15, `${estimator}: variance`);
  }
});

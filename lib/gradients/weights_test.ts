import { ok, throws } from "node:assert";
import * as fc from "fast-check";
import { casesOf } from "../../experiments/bernoulli-toy/laws.ts";
import { arrangements, sequences } from "../../testing/enumerate.ts";
import { dot, range, sum } from "../numeric/arrays.ts";
import { logNormalise } from "../numeric/log_space.ts";
import { plackettLuceLogProbability } from "../permutation/plackett_luce/mod.ts";
import { Random, sampleWeights } from "./mod.ts";

const SIZE = 5;

/** A softmax over five outcomes, and values f(i) + slope(i) * logit(i), so that the pathwise term counts. */
function problemOf(seed, scale) {
  const random = new Random(seed), normals = () => range(SIZE).map(() => random.normal());
  const logs = [...logNormalise(normals().map((x) => scale * x))], p = logs.map(Math.exp);
  const f = normals().map((x) => x + 2), slopes = normals(), expectation = dot(p, f);
  const gradient = p.map((share, i) => share * (f[i] - expectation + slopes[i]));
  return { logs, p, f, slopes, truth: [expectation, ...gradient] };
}

/** Every ordered sample; importance weights need thresholds too, which come from a quadrature. */
function samplesOf(estimator, { logs }, k) {
  if (/importance|deterministic|beam/.test(estimator)) return casesOf(estimator, logs, k);
  const isIndependent = estimator === "reinforce" || estimator === "vimco";
  return (isIndependent ? sequences : arrangements)(range(SIZE), k).map((items) => {
    const logProbabilities = items.map((item) => logs[item]);
    const log = isIndependent ? sum(logProbabilities) : plackettLuceLogProbability(logs, items);
    return { estimator, items, logProbabilities, probability: Math.exp(log) };
  });
}

/** The largest bias and the total variance of the expectation and the gradient. */
function momentsOf(estimator, baseline, problem, k) {
  const { p, f, slopes, truth } = problem, bias = truth.map(() => 0);
  let squares = 0;
  for (const sample of samplesOf(estimator, problem, k)) {
    const weights = sampleWeights(sample, sample.items.map((item) => f[item]), { baseline });
    const gradient = p.map((share) => -share * sum(weights.score));
    sample.items.forEach((item, s) =>
      gradient[item] += weights.score[s] + weights.value[s] * slopes[item]
    );
    [weights.expectation, ...gradient].forEach((estimate, i) => {
      bias[i] += sample.probability * (estimate - truth[i]);
      squares += sample.probability * (estimate - truth[i]) ** 2;
    });
  }
  return { bias: Math.max(...bias.map(Math.abs)), variance: squares - dot(bias, bias) };
}

const forProblems = (check) =>
  fc.assert(
    fc.property(
      fc.nat(),
      fc.constantFrom(0.3, 1, 3),
      fc.integer({ min: 2, max: 4 }),
      (seed, scale, k) => {
        check(problemOf(seed, scale), k);
      },
    ),
    { seed: 1, numRuns: 12 },
  );

Deno.test("each unbiased estimator's mean is the true expectation and gradient", () => {
  const withBuiltIn = ["unordered-set", "vimco", "importance-weighted"];
  const others = ["reinforce", "sum-and-sample", "deterministic-sum-and-sample"];
  forProblems((problem, k) => {
    for (const estimator of [...withBuiltIn, ...others]) {
      for (
        const baseline of ["none", 1.5, ...withBuiltIn.includes(estimator) ? ["built-in"] : []]
      ) {
        const { bias } = momentsOf(estimator, baseline, problem, k);
        ok(bias < 1e-10, `${estimator} with baseline ${baseline} is off by ${bias}`);
      }
    }
  });
});

Deno.test("the normalised estimators are biased", () => {
  forProblems((problem, k) => {
    for (const estimator of ["normalised-importance-weighted", "risk", "beam-risk"]) {
      ok(momentsOf(estimator, "built-in", problem, k).bias > 1e-6, estimator);
    }
  });
});

Deno.test("the unordered set estimator varies no more than those it Rao-Blackwellises", () => {
  forProblems((problem, k) => {
    for (const baseline of ["none", 2]) {
      const { variance } = momentsOf("unordered-set", baseline, problem, k);
      for (
        const [other, size] of [["reinforce", 1], ["sum-and-sample", k], ["importance-weighted", k]]
      ) {
        ok(variance <= momentsOf(other, baseline, problem, size).variance + 1e-14, other);
      }
    }
  });
});

Deno.test("a sample of the whole domain leaves no variance", () => {
  forProblems((problem) => {
    for (const estimator of ["unordered-set", "sum-and-sample", "importance-weighted", "risk"]) {
      const { bias, variance } = momentsOf(estimator, undefined, problem, SIZE);
      ok(bias < 1e-10 && variance < 1e-18, `${estimator}: ${bias}, ${variance}`);
    }
  });
});

Deno.test("among improbable samples the unordered set estimator becomes VIMCO", () => {
  for (const k of [2, 4, 64]) {
    const logProbabilities = range(k).map((i) => Math.log(1e-20) - 30 * i),
      f = range(k).map(Math.sin);
    const ours = sampleWeights({ logProbabilities }, f);
    const limit = sampleWeights({ logProbabilities, estimator: "vimco" }, f);
    for (const i of range(k)) {
      ok(
        Math.abs(ours.score[i] - limit.score[i]) < 1e-11 && Math.abs(ours.value[i] - 1 / k) < 1e-11,
      );
    }
  }
});

Deno.test("what an estimator cannot use is refused by name", () => {
  const logProbabilities = [-1, -2];
  throws(() => sampleWeights({ logProbabilities }, [1]), /one value per sample; found 1 for 2/);
  throws(() => sampleWeights({ logProbabilities: [] }, []), /number of samples/);
  throws(() => sampleWeights({ logProbabilities: [-1] }, [1]), /needs 2 or more samples/);
  throws(() => sampleWeights({ logProbabilities, estimator: "vimko" }, [1, 2]), /mean "vimco"/);
  throws(
    () => sampleWeights({ logProbabilities }, [1, 2], { baseline: "mean" }),
    /baseline "mean"/,
  );
  throws(
    () => sampleWeights({ logProbabilities, estimator: "importance-weighted" }, [1, 2]),
    /need the threshold/,
  );
  throws(
    () =>
      sampleWeights({ logProbabilities, estimator: "reinforce" }, [1, 2], { baseline: "built-in" }),
    /no built-in baseline/,
  );
});

import {
  factorised,
  Random,
  sampleWeights,
  sampleWithReplacement,
  stochasticBeamSearch,
} from "../lib/gradients/mod.ts";
import { gumbelTopK, leaveOneOutRatios } from "../lib/permutation/mod.ts";
import { range } from "../lib/numeric/arrays.ts";
import { logNormalise } from "../lib/numeric/log_space.ts";
import { plackettLuceLogProbability } from "../lib/permutation/plackett_luce/mod.ts";
import { arrangements } from "../testing/enumerate.ts";
import { bench, target } from "./harness.ts";

/** The log-probabilities of a sample of `k` from 100 outcomes, whose logits have this spread. */
function sampleOf(k: number, spread: number): number[] {
  const seed = new Random(0), logs = logNormalise(range(100).map(() => spread * seed.normal()));
  return gumbelTopK(logs, k, { seed }).items.map((item) => logs[item]);
}

bench("all ratios", { group: "k = 4" }, () => {
  const sample = sampleOf(4, 2);
  return () => leaveOneOutRatios(sample);
});

bench("weights with the built-in baseline", { group: "k = 4" }, () => {
  const sampled = { logProbabilities: sampleOf(4, 2) };
  return () => sampleWeights(sampled, [1, 2, 3, 4]);
});

bench("the set probability alone, over all orders", { group: "k = 4", baseline: true }, () => {
  const logWeights = [...sampleOf(4, 2), 0], orders = arrangements(range(4));
  return () => orders.map((order) => plackettLuceLogProbability(logWeights, order));
});

// When the sample holds nearly all the mass, the integral needs its longest grid.
const SPREADS = { "even probabilities": 0.1, "nearly all the mass": 8 };

for (const [name, spread] of Object.entries(SPREADS)) {
  bench(`all ratios, ${name}`, { group: "k = 64", baseline: spread < 1 }, () => {
    const sample = sampleOf(64, spread);
    return () => leaveOneOutRatios(sample);
  });
}

for (const search of [stochasticBeamSearch, sampleWithReplacement]) {
  const baseline = search === sampleWithReplacement;
  bench(search.name, { group: "4 of 10^20 codes, 100 times", baseline }, () => {
    const seed = new Random(0), logits = (): number[] => range(10).map(() => seed.normal());
    const model = factorised(range(100).map(() => range(20).map(logits)));
    return () => search(model, 4, { seed });
  });
}

for (const [k, calls, seconds] of [[4, 100_000, 2], [64, 100, 2]]) {
  target(`all ratios at k = ${k}, ${calls} times`, { seconds }, () => {
    const sample = sampleOf(k, 8);
    return () => {
      for (let call = 0; call < calls; call++) leaveOneOutRatios(sample);
    };
  });
}

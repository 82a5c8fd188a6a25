import { deepStrictEqual, ok, strictEqual, throws } from "node:assert";
import { arrangements, sequences } from "../../testing/enumerate.ts";
import { argSort, logSumExp, mean, range, sum, variance } from "../numeric/arrays.ts";
import { logNormalise } from "../numeric/log_space.ts";
import { plackettLuceLogProbability } from "../permutation/plackett_luce/mod.ts";
import {
  beamSearch,
  drawSamples,
  factorised,
  sampleWeights,
  sampleWithReplacement,
  stochasticBeamSearch,
} from "./mod.ts";

// Sequences of different lengths, with a barred choice and unnormalised logits.
const TREE = { "": [5, 3, 2], "0": [2, 0, 6], "0,2": [1, 2], "2": [7, 3] };
const LEAVES = { "0,0": 1 / 8, "0,2,0": 1 / 8, "0,2,1": 1 / 4, "1": 0.3, "2,0": 0.14, "2,1": 0.06 };
const names = Object.keys(LEAVES), logs = Object.values(LEAVES).map(Math.log);
const tree = (instances) => ({
  instances,
  length: 5,
  next: (prefixes) => prefixes.map(({ tokens }) => (TREE[tokens.join()] ?? []).map(Math.log)),
});
const itemsOf = ({ outcomes }) => outcomes.map((tokens) => names.indexOf(tokens.join()));

function assertLaw(draws, samples, logProbabilityOf) {
  const seen = Map.groupBy(draws, (draw) => itemsOf(draw).join());
  strictEqual(sum(samples.map((items) => seen.get(items.join())?.length ?? 0)), draws.length);
  const chiSquare = sum(samples.map((items) => {
    const expected = draws.length * Math.exp(logProbabilityOf(items));
    return ((seen.get(items.join())?.length ?? 0) - expected) ** 2 / expected;
  }));
  ok(chiSquare < samples.length + 4 * Math.sqrt(2 * samples.length), `chi-square ${chiSquare}`);
}

Deno.test("stochastic beam search draws ordered samples from the Plackett-Luce law", () => {
  for (const k of [1, 2, 3]) {
    assertLaw(
      stochasticBeamSearch(tree(15000), k, { seed: k }),
      arrangements(range(6), k),
      (items) => plackettLuceLogProbability(logs, items),
    );
  }
});

Deno.test("sampling with replacement draws independently", () => {
  assertLaw(
    sampleWithReplacement(tree(8000), 2),
    sequences(range(6), 2),
    ([a, b]) => logs[a] + logs[b],
  );
});

Deno.test("deterministic sum-and-sample adds one draw from what the beam leaves", () => {
  assertLaw(
    drawSamples(tree(5000), { estimator: "deterministic-sum-and-sample", k: 3 }),
    [1, 2, 4, 5].map((last) => [0, 3, last]),
    (items) => logs[items[2]] - Math.log(0.45),
  );
});

Deno.test("the threshold makes importance weights unbiased", () => {
  const estimates = drawSamples(tree(10000), { estimator: "importance-weighted", k: 3 })
    .map((draw) => sampleWeights(draw, [1, 1, 1]).expectation);
  ok(Math.abs(mean(estimates) - 1) < 4 * Math.sqrt(variance(estimates) / estimates.length));
});

Deno.test("draws carry their probabilities and the mass left, and stop at the whole domain", () => {
  for (const k of [1, 4, 6, 50]) {
    for (const draw of stochasticBeamSearch(tree(20), k)) {
      const items = itemsOf(draw), left = logs.filter((_, item) => !items.includes(item));
      strictEqual(new Set(items).size, Math.min(k, 6));
      items.forEach((item, i) => ok(Math.abs(draw.logProbabilities[i] - logs[item]) < 1e-12));
      if (k >= 6) deepStrictEqual([draw.logRest, draw.threshold], [-Infinity, -Infinity]);
      else ok(Math.abs(draw.logRest - logSumExp(left)) < 1e-12);
    }
  }
});

Deno.test("outcomes too rare for a double are still drawn, and their mass is kept", () => {
  const [draw] = stochasticBeamSearch(factorised([[[0, -1000, -5000], [0, -3000]]]), 3);
  deepStrictEqual(draw.outcomes, [[0, 0], [1, 0], [0, 1]]);
  deepStrictEqual([draw.logProbabilities, draw.logRest], [[0, -1000, -3000], -4000]);
  ok(Math.abs(sampleWeights(draw, [7, 1, 2]).expectation - 7) < 1e-12);
});

Deno.test("beam search finds the likeliest outcomes of a factorised model", () => {
  const logits = range(4).map((i) =>
    logNormalise(range(3).map((j) => Math.sin(1 + i * i + 2 * j)))
  );
  const all = sequences(range(3), 4);
  const ranked = argSort(all.map((tokens) => -sum(tokens.map((token, i) => logits[i][token]))));
  deepStrictEqual(
    beamSearch(factorised([logits]), 7)[0].outcomes,
    ranked.slice(0, 7).map((i) => all[i]),
  );
});

Deno.test("a broken model is refused by name", () => {
  for (const logits of [[0, NaN], [NaN, 0], [Infinity, 0], [-Infinity]]) {
    throws(() => stochasticBeamSearch(factorised([[[0], logits]]), 2), /instance 0 after \[0\]/);
  }
  throws(() => beamSearch({ length: 1, next: () => [] }, 2), /one list of logits per prefix/);
  throws(() => factorised([[0, 1]]), /Instance 0 must be a list of variables/);
  throws(() => stochasticBeamSearch(tree(1), 0), /k must be/);
});

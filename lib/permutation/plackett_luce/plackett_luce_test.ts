import { deepStrictEqual, ok, strictEqual, throws } from "node:assert";
import * as fc from "fast-check";
import { arrangements, combinations } from "../../../testing/enumerate.ts";
import { logSumExp, range, sum } from "../../numeric/arrays.ts";
import { logNormalise } from "../../numeric/log_space.ts";
import {
  gumbelTopK,
  leaveOneOutRatios,
  plackettLuceLogProbability,
  Random,
  samplePlackettLuce,
  setLogProbability,
} from "./mod.ts";
import { exactRace } from "./race_exact.ts";
import { integratedRace } from "./race_integral.ts";

const near = (a, b, tolerance = 1e-10) => ok(Math.abs(a - b) < tolerance, `${a} is not ${b}`);
const byOrders = (logWeights, set, excluded = []) =>
  logSumExp(
    arrangements(set).map((order) => plackettLuceLogProbability(logWeights, order, { excluded })),
  );
const anyScale = (minLength, maxLength) =>
  fc.tuple(fc.integer({ min: minLength, max: maxLength }), fc.constantFrom(1, 5, 40, 900), fc.nat())
    .map(([length, scale, seed]) => {
      const random = new Random(seed);
      return range(length).map(() => scale * random.normal());
    });

Deno.test("rankings have the product of their draws' probabilities, which sum to 1", () => {
  const logWeights = [4, 3, 2, 1].map(Math.log);
  near(plackettLuceLogProbability(logWeights, [2, 0, 3]), Math.log(2 / 10 * 4 / 8 * 1 / 4));
  near(plackettLuceLogProbability(logWeights, [2], { excluded: [0] }), Math.log(2 / 6));
  near(byOrders(logWeights, range(4)), 0);
  strictEqual(plackettLuceLogProbability([], []), 0);
  strictEqual(plackettLuceLogProbability([0, -Infinity], [1]), -Infinity);
});

Deno.test("Gumbel top-k draws from that law", () => {
  const logWeights = [4, 3, 2, 1].map(Math.log), seed = new Random(1), draws = 20000;
  const seen = Map.groupBy(range(draws), () => gumbelTopK(logWeights, 2, { seed }).items.join());
  const chiSquare = sum(
    arrangements(range(4), 2).map((pair) => {
      const expected = draws * Math.exp(plackettLuceLogProbability(logWeights, pair));
      return (seen.get(pair.join()).length - expected) ** 2 / expected;
    }),
  );
  ok(chiSquare < 31, `${chiSquare} on 11 degrees of freedom`);
});

Deno.test("top-k is the head of the full ranking, and its threshold the next key", () => {
  const logWeights = range(60).map(Math.sin), all = gumbelTopK(logWeights, 99, { seed: 5 });
  deepStrictEqual(all.items, samplePlackettLuce(logWeights, { seed: 5 }));
  strictEqual(all.threshold, -Infinity);
  for (const k of [0, 1, 7, 40]) {
    deepStrictEqual(gumbelTopK(logWeights, k, { seed: 5 }), {
      items: all.items.slice(0, k),
      keys: all.keys.slice(0, k),
      threshold: all.keys[k],
    });
  }
  deepStrictEqual(gumbelTopK([-Infinity, 0], 2).items, [1]);
});

Deno.test("set probabilities and ratios equal sums over all orders, at any scale", () => {
  fc.assert(
    fc.property(anyScale(6, 7), fc.integer({ min: 0, max: 5 }), (weights, k) => {
      const logs = logNormalise(weights), set = range(k);
      const without = (...out) => byOrders(logs, set.filter((s) => !out.includes(s)), out);
      const ratios = leaveOneOutRatios(logs.slice(0, k), { logRest: logSumExp(logs.slice(k)) });
      near(setLogProbability(weights, set, { excluded: [5] }), byOrders(logs, set, [5]));
      near(ratios.logSetProbability, without());
      for (const s of set) {
        near(ratios.logFirstOrder[s], without(s) - without());
        for (const t of set) {
          near(ratios.logSecondOrder[s][t], s === t ? 0 : without(s, t) - without(s));
        }
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});

Deno.test("the integral agrees with the exact sum, at any scale", () => {
  fc.assert(
    fc.property(anyScale(2, 10), fc.constantFrom(-46, -3, 0, 3, 46), (spread, shift) => {
      const logRates = spread.map((value) => value + shift);
      const integrated = integratedRace(logRates), exact = exactRace(logRates);
      near(integrated.logProbability, exact.logProbability);
      for (const i of logRates.keys()) {
        for (let j = 0; j <= i; j++) near(integrated.logGain(i, j), exact.logGain(i, j));
      }
    }),
    { seed: 2, numRuns: 150 },
  );
});

Deno.test("large sets of equal weights match the closed form", () => {
  for (const k of [11, 64, 700]) {
    for (const logRate of [-46, -4, 0, 2, 46]) {
      const expected = -sum(range(k).map((i) => Math.log1p(Math.exp(-logRate) / (i + 1))));
      const found = setLogProbability([...range(k).map(() => logRate), 0], range(k));
      near(found, expected, 1e-11 * Math.max(1, -expected));
    }
  }
});

Deno.test("the probabilities of all sets of one size sum to 1", () => {
  const logWeights = range(13).map((i) => 3 * Math.cos(i));
  for (const k of [3, 11]) {
    near(logSumExp(combinations(range(13), k).map((set) => setLogProbability(logWeights, set))), 0);
  }
});

Deno.test("ratios hold with tiny probabilities, nearly all the mass and the whole domain", () => {
  for (const k of [1, 4, 64]) {
    for (const probability of [1e-20, (1 - 1e-13) / k, 1 / k]) {
      const logP = Math.log(probability), ratios = leaveOneOutRatios(range(k).map(() => logP));
      for (const logRatio of ratios.logFirstOrder) near(Math.exp(logP + logRatio), 1 / k, 1e-12);
      if (k === 1) continue;
      near(Math.exp(logP + ratios.logSecondOrder[0][1]), (1 - probability) / (k - 1), 1e-12);
    }
  }
});

Deno.test("bad weights, items and probabilities are refused by name", () => {
  throws(() => gumbelTopK([0, NaN], 1), /Log-weight 1/);
  throws(() => gumbelTopK([0], 0.5), /k must be a whole number/);
  throws(() => setLogProbability([0, 0], [2]), /at most 1; found 2/);
  throws(() => setLogProbability([0, 0], [1], { excluded: [1] }), /Item 1 is listed twice/);
  throws(() => leaveOneOutRatios([0, 0]), /sum to at most 1; found 2/);
  throws(() => leaveOneOutRatios([-Infinity]), /must be finite/);
});

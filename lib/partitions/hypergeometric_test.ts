import { deepStrictEqual, ok, strictEqual, throws } from "node:assert";
import * as fc from "fast-check";
import { assertGradients } from "../../testing/gradients.ts";
import { evaluate, parameter, tensor } from "../autodiff/mod.ts";
import { logSumExp, range, sum } from "../numeric/arrays.ts";
import {
  hypergeometricLogProbability,
  hypergeometricMean,
  Random,
  relaxedHypergeometric,
  relaxedHypergeometricLogProbability,
  sampleHypergeometric,
  type Urn,
} from "./mod.ts";

/** Every possible outcome with its log-probability, straight from the definition. */
function enumerate({ logWeights, capacities, draws }: Urn) {
  const logChoose = (m: number, x: number) => sum(range(x).map((i) => Math.log((m - i) / (i + 1))));
  const outcomes = Array.from(capacities)
    .reduce<number[][]>(
      (all, m) => all.flatMap((start) => range(m + 1).map((x) => [...start, x])),
      [[]],
    )
    .filter((counts) => sum(counts) === draws);
  const logs = outcomes.map((counts) =>
    sum(counts.map((x, k) => x && logChoose(capacities[k], x) + x * logWeights[k]))
  );
  return outcomes.map((counts, i) => ({ counts, log: logs[i] - logSumExp(logs) }));
}

const urn = { logWeights: [0.3, -0.8, 1.1, 0], capacities: [4, 5, 2, 3], draws: 7 };

Deno.test("probabilities and means match enumeration, also for weights far apart", () => {
  const colour = fc.tuple(fc.integer({ min: -20, max: 20 }), fc.nat(5));
  fc.assert(
    fc.property(
      fc.array(colour, { minLength: 1, maxLength: 4 }),
      fc.constantFrom(0.1, 100),
      fc.nat(),
      (colours, scale, n) => {
        const capacities = colours.map(([, m]) => m);
        const urn = {
          logWeights: colours.map(([w]) => w * scale),
          capacities,
          draws: n % (sum(capacities) + 1),
        };
        const law = enumerate(urn);
        for (const { counts, log } of law) {
          ok(
            Math.abs(hypergeometricLogProbability(urn, counts) - log) < 1e-9,
          );
        }
        hypergeometricMean(urn).forEach((mean, k) =>
          ok(Math.abs(mean - sum(law.map(({ counts, log }) => counts[k] * Math.exp(log)))) < 1e-9)
        );
      },
    ),
    { seed: 1 },
  );
});

Deno.test("a large urn of equal weights has the central law's mean", () => {
  const means = hypergeometricMean({
    logWeights: [7, 7, 7],
    capacities: [1000, 3000, 6000],
    draws: 2000,
  });
  [200, 600, 1200].forEach((wanted, k) => ok(Math.abs(means[k] - wanted) < 1e-6));
});

Deno.test("exact and hard relaxed draws both follow the law", () => {
  const samples = 20_000, seed = new Random(3);
  const exact = range(samples).map(() => sampleHypergeometric(urn, { seed }));
  const relaxed = evaluate(() =>
    relaxedHypergeometric({ ...urn, logWeights: tensor(urn.logWeights) }, { samples }).toRows()
  );
  for (const draws of [exact, relaxed]) {
    const seen = Map.groupBy(draws, String);
    for (const { counts, log } of enumerate(urn)) {
      const expected = samples * Math.exp(log);
      ok(
        Math.abs((seen.get(String(counts))?.length ?? 0) - expected) < 4 * Math.sqrt(expected) + 2,
      );
      seen.delete(String(counts));
    }
    strictEqual(seen.size, 0);
  }
});

Deno.test("relaxed counts are feasible, and reach the hard ones as the temperature falls", () => {
  const learned = { ...urn, logWeights: tensor(urn.logWeights) };
  for (const counts of relaxedHypergeometric(learned, { hard: false, samples: 200 }).toRows()) {
    ok(
      Math.abs(sum(counts) - 7) < 1e-5 && counts.every((x, k) => x >= 0 && x <= urn.capacities[k]),
    );
  }
  deepStrictEqual(
    relaxedHypergeometric(learned, { hard: false, temperature: 1e-7, samples: 50 }).toRows(),
    relaxedHypergeometric(learned, { samples: 50 }).toRows(),
  );
});

Deno.test("gradients of relaxed counts and of their probability match finite differences", () => {
  const logWeights = parameter([urn.logWeights, [0, 0.5, -0.2, 0.9]]),
    learned = { ...urn, logWeights };
  const draw = () =>
    relaxedHypergeometric(learned, { hard: false, temperature: 0.8, samples: 3, seed: 2 });
  assertGradients([logWeights], draw);
  assertGradients([logWeights], () => relaxedHypergeometricLogProbability(learned, draw()));
  const found = relaxedHypergeometricLogProbability(learned, tensor([2, 1, 2, 2])).data[0];
  ok(Math.abs(found - hypergeometricLogProbability(urn, [2, 1, 2, 2])) < 1e-5);
});

Deno.test("impossible counts have probability zero, and impossible urns are refused", () => {
  strictEqual(hypergeometricLogProbability(urn, [7, 0, 0, 0]), -Infinity);
  strictEqual(hypergeometricLogProbability(urn, [1, 1, 1, 1]), -Infinity);
  throws(() => sampleHypergeometric({ ...urn, draws: 15 }), /draw 15 from an urn of 14/);
  throws(() => sampleHypergeometric({ ...urn, logWeights: [0, NaN, 0, 0] }), /Log-weight 1/);
  throws(() => sampleHypergeometric({ ...urn, capacities: [9] }), /1 capacities to 4 weights/);
});

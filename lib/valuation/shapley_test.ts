import { deepStrictEqual, ok, rejects, strictEqual } from "node:assert";
import * as fc from "fast-check";
import { layeredGame } from "../../experiments/valuation/layered_game.ts";
import { mean, range, sum } from "../numeric/arrays.ts";
import { Random } from "../numeric/random.ts";
import { linearExtensions } from "../permutation/linear_extensions/mod.ts";
import {
  banzhaf,
  groupGame,
  leaveOneOut,
  prioritySweep,
  shapley,
  unanimityGame,
  UtilityError,
  type Valuation,
} from "./mod.ts";

const numbers = ({ values }: Valuation) => values.map(({ value }) => value);
const maskOf = (coalition: readonly number[]) => sum(coalition.map((player) => 2 ** player));

function assertNear(found: number[], wanted: number[], slack = 1e-10) {
  strictEqual(found.length, wanted.length);
  found.forEach((x, i) => ok(Math.abs(x - wanted[i]) <= slack, `${x} is not ${wanted[i]}`));
}

function randomGame(players: number, random: Random) {
  const worths = range(2 ** players).map(() => random.normal());
  return { players, utility: (coalition: readonly number[]) => worths[maskOf(coalition)] };
}

const cases = fc.integer({ min: 0, max: 1e6 }).map((seed) => {
  const random = new Random(seed), size = 1 + random.integer(6), hidden = random.permutation(size);
  const precedence = hidden.flatMap((to, j) => hidden.slice(0, j).map((from) => ({ from, to })))
    .filter(() => random.uniform() < 0.3);
  const weights = range(size).map(() => random.uniform(0.1, 5));
  return {
    size,
    priorities: { precedence, weights },
    games: [0, 1].map(() => randomGame(size, random)),
  };
});

Deno.test("exact values are the mean gains over the listed orders", async () => {
  await fc.assert(
    fc.asyncProperty(cases, async ({ size, priorities, games: [game] }) => {
      const wanted = range(size).map(() => 0);
      for (const { order, probability } of linearExtensions(size, priorities)) {
        order.forEach((player, t) => {
          const gain = game.utility(order.slice(0, t + 1)) - game.utility(order.slice(0, t));
          wanted[player] += probability * gain;
        });
      }
      assertNear(numbers(await shapley(game, priorities)), wanted);
    }),
    { seed: 1, numRuns: 40 },
  );
});

Deno.test("every estimator is efficient and linear, and gives a null player nothing", async () => {
  const estimators = [{}, { exactLimit: 0 }, { exactLimit: 0, sampler: "chain" as const }];
  await fc.assert(
    fc.asyncProperty(cases, fc.constantFrom(...estimators), async (example, estimator) => {
      const { size, priorities, games: [a, b] } = example;
      const of = async (utility: (coalition: readonly number[]) => number) =>
        numbers(
          await shapley({ players: size, utility }, {
            ...priorities,
            ...estimator,
            samples: 40,
            burnIn: 1,
          }),
        );
      const first = await of(a.utility), second = await of(b.utility);
      assertNear([sum(first)], [a.utility(range(size)) - a.utility([])]);
      assertNear(
        await of((s) => 2 * a.utility(s) - b.utility(s)),
        first.map((x, i) => 2 * x - second[i]),
      );
      strictEqual((await of((s) => a.utility(s.filter((player) => player > 0))))[0], 0);
    }),
    { seed: 2, numRuns: 30 },
  );
});

Deno.test("exact values match the closed form on layers", async () => {
  const { game, priorities, truth } = layeredGame(48, 4, new Random(5)),
    result = await shapley(game, priorities);
  assertNear(numbers(result), truth);
  deepStrictEqual([result.estimator, result.evaluations], ["exact", 12 * 15 + 1]);
});

Deno.test("two standard errors cover the closed form, however correlated the draws", async () => {
  const { game, priorities, truth } = layeredGame(32, 16, new Random(5));
  const samplers = [{}, { sampler: "chain", burnIn: 4 }, {
    sampler: "swaps",
    burnIn: 8000,
    thinning: 50,
  }] as const;
  const typical = [];
  for (const sampler of samplers) {
    const covered = [], errors = [];
    for (const seed of range(12)) {
      const { values } = await shapley(game, { ...priorities, ...sampler, seed, samples: 320 });
      for (const [i, { value, standardError }] of values.entries()) {
        if (standardError! < 1e-9) continue;
        covered.push(Number(Math.abs(value - truth[i]) <= 2 * standardError!));
        errors.push(standardError!);
      }
    }
    ok(mean(covered) > 0.9 && mean(covered) < 0.99, `${JSON.stringify(sampler)}: ${mean(covered)}`);
    typical.push(mean(errors));
  }
  ok(typical[2] > 2 * typical[0], "the short swap chain should be strongly correlated");
  ok(typical[1] < 1.3 * typical[0], "the full chain should be nearly independent");
});

Deno.test("chains that have not mixed are reported", async () => {
  const { game, priorities } = layeredGame(64, 32, new Random(5)),
    options = { ...priorities, samples: 400 };
  const stuck = await shapley(game, { ...options, sampler: "swaps", burnIn: 0, thinning: 1 });
  ok(stuck.warnings[0].includes("chains disagree"));
  deepStrictEqual((await shapley(game, { ...options, sampler: "chain", burnIn: 2 })).warnings, []);
});

Deno.test("the Census DAGs take 63 and 271 utilities and give the exact shares", async () => {
  const roots = ["age", "sex", "race", "native-country"];
  const rest = [
    "education",
    "occupation",
    "workclass",
    "gain",
    "loss",
    "hours",
    "marital",
    "relationship",
  ];
  const players = [...roots, ...rest];
  const precedence = [
    { from: roots, to: "education" },
    { from: "education", to: "occupation" },
    { from: "occupation", to: ["workclass", "gain", "loss"] },
    { from: "workclass", to: "hours" },
    { from: ["age", "sex"], to: "marital" },
    { from: "marital", to: "relationship" },
  ];
  strictEqual([...linearExtensions(players, { precedence })].length, 9648);
  const gain = players.indexOf("gain");
  for (const [marital, loss, orders] of [[1, 0, 3744], [1, 1, 4464], [0, 0, 1080], [0, 1, 360]]) {
    // Capital gain earns 1 exactly when it arrives in this pattern.
    const utility = (s: readonly number[]) =>
      Number(s.includes(gain) && +s.includes(10) === marital && +s.includes(8) === loss);
    const result = await shapley({ players, utility }, { precedence });
    assertNear([result.values[gain].value], [orders / 9648]);
    strictEqual(result.evaluations, 63);
  }
  const layered = await shapley({ players, utility: () => 0 }, {
    precedence: [{ from: roots, to: rest }],
  });
  strictEqual(layered.evaluations, 271);
});

Deno.test("a target error ends the run, even with a player or a whole game worth zero", async () => {
  const game = unanimityGame(20, [{ team: [0, 1, 2], worth: 1 }]);
  for (const target of [{ targetError: 0.02 }, { relativeError: 0.06 }]) {
    const { values, stopped, samples } = await shapley(game, target);
    strictEqual(stopped, "target-error");
    ok(samples > 400 && samples < 800 && values[0].standardError! < 0.023);
    deepStrictEqual(values[19], { player: "19", value: 0, standardError: 0 });
  }
  strictEqual((await shapley(unanimityGame(20, []), { relativeError: 0.01 })).samples, 128);
  const missed = await shapley(game, { targetError: 1e-6, evaluations: 1000 });
  deepStrictEqual([missed.stopped, missed.evaluations, missed.warnings.length], ["budget", 981, 1]);
});

Deno.test("a stopped run returns its best so far, even on the exact path", async () => {
  for (const players of [10, 30]) {
    const controller = new AbortController();
    let calls = 0;
    const utility = ({ length }: readonly number[]) => {
      if (++calls === 200) controller.abort();
      return length;
    };
    const result = await shapley({ players, utility }, { signal: controller.signal });
    deepStrictEqual([result.stopped, result.estimator], ["signal", "independent"]);
    assertNear(numbers(result), range(players).map(() => 1));
  }
  const never = await shapley(unanimityGame(30, []), { signal: AbortSignal.abort() });
  deepStrictEqual([never.samples, never.values[0].standardError], [0, null]);
  strictEqual((await shapley(unanimityGame(30, []), { timeLimit: 0.02 })).stopped, "time-limit");
});

Deno.test("async and incremental utilities give the values of the plain one", async () => {
  const { game: { utility, grow } } = layeredGame(16, 16, new Random(5)),
    options = { samples: 20, seed: 3 };
  const wanted = numbers(await shapley({ players: 16, utility }, options));
  const growLater = () => {
    const add = grow!();
    return (arrivals: readonly number[]) => Promise.resolve(add(arrivals));
  };
  const later = (coalition: readonly number[]) => Promise.resolve(utility(coalition));
  for (const game of [{ utility: later }, { utility, grow }, { utility, grow: growLater }]) {
    assertNear(numbers(await shapley({ players: 16, ...game }, options)), wanted);
  }
});

Deno.test("a failing utility is reported with its coalition", async () => {
  const players = ["a", "b", "c"], cause = new Error("no fit");
  const precedence = [{ from: "c", to: "a" }, { from: "a", to: "b" }];
  for (
    const fail of [() => NaN, () => Promise.reject(cause), () => {
      throw cause;
    }]
  ) {
    const utility = ({ length }: readonly number[]) => length === 2 ? fail() : 0;
    const grow = () => ([player]: readonly number[]) => player === 0 ? fail() : 0;
    for (
      const [game, exactLimit] of [[{ utility }, 9], [{ utility }, 0], [
        { utility, grow },
        0,
      ]] as const
    ) {
      await rejects(shapley({ players, ...game }, { precedence, exactLimit }), (error) => {
        ok(error instanceof UtilityError && /"a", "c".*(NaN|no fit)/.test(error.message));
        deepStrictEqual(error.coalition, ["a", "c"]);
        return error.message.includes("NaN") || error.cause === cause;
      });
    }
  }
});

Deno.test("groups are totalled with their own error, or play as one", async () => {
  const game = unanimityGame(20, [{ team: [0, 1, 2], worth: 6 }]);
  const { groups } = await shapley(game, { groups: { team: [0, 1, 2] }, samples: 50 });
  deepStrictEqual(groups, [{ player: "team", value: 6, standardError: 0 }]);
  for (const exactLimit of [0, 99]) {
    const options = { exactLimit, precedence: [{ from: "one", to: "two" }] };
    assertNear(numbers(await shapley(groupGame(game, { two: [0, 1], one: [2] }), options)), [6, 0]);
  }
});

Deno.test("a sweep follows the closed form and computes each utility once", async () => {
  let calls = 0;
  const utility = ({ length }: readonly number[]) => (calls++, Number(length === 3));
  const points = await prioritySweep({ players: ["a", "b", "c"], utility }, "b", {
    weights: { c: 3 },
  });
  assertNear(points.map(({ value }) => value), range(17).map((i) => 1 / (1 + 4 / 2 ** (i - 8))));
  strictEqual(calls, 8);
});

Deno.test("Banzhaf and leave-one-out values match their closed forms", async () => {
  const game = unanimityGame(6, [{ team: [0, 1, 2], worth: 8 }, { team: [2, 3], worth: 1 }]);
  const truth = [2, 2, 2.5, 0.5, 0, 0];
  assertNear(numbers(await banzhaf(game)), truth);
  const { values } = await banzhaf(game, { exactLimit: 0, samples: 4000 });
  values.forEach(({ value, standardError }, i) => {
    ok(Math.abs(value - truth[i]) < 3.5 * standardError! && standardError! < 0.1);
  });
  assertNear(numbers(await leaveOneOut(game)), [8, 8, 9, 1, 0, 0]);
});

Deno.test("games of no player and of one", async () => {
  for (const method of [shapley, banzhaf, leaveOneOut]) {
    deepStrictEqual(numbers(await method({ players: 0, utility: () => 1 })), []);
    deepStrictEqual(numbers(await method({ players: 1, utility: (s) => 1 + 2 * s.length })), [2]);
  }
});

import { deepStrictEqual, ok, strictEqual, throws } from "node:assert";
import * as fc from "fast-check";
import { range } from "../../numeric/arrays.ts";
import { Random } from "../../numeric/random.ts";
import {
  countDownSets,
  countLinearExtensions,
  linearExtensions,
  sampleLinearExtensions,
} from "./mod.ts";
import { redrawBetweenClosers, slide } from "./moves.ts";
import { orderLaw } from "./order_law.ts";
import { Roster } from "./roster.ts";
import { bestSource } from "./sources.ts";
import { SwapState } from "./swap_state.ts";

type Edge = { from: number; to: number };
const edgesOf = (text: string): Edge[] =>
  text.split(" ").filter(Boolean).map(([from, to]) => ({ from: +from, to: +to }));

/** The law straight from its definition. */
function naiveLaw(weights: number[], edges: Edge[]): Map<string, number> {
  const law = new Map<string, number>();
  const extend = (prefix: number[], mass: number) => {
    if (prefix.length === weights.length) law.set(prefix.join(), mass);
    for (const player of range(weights.length)) {
      if (prefix.includes(player)) continue;
      if (edges.some(({ from, to }) => to === player && !prefix.includes(from))) continue;
      const set = [...prefix, player];
      const last = set.filter((x) => !edges.some(({ from, to }) => from === x && set.includes(to)));
      extend(set, mass * last.length / last.reduce((total, x) => total + weights[x], 0));
    }
  };
  extend([], 1);
  const total = law.values().reduce((a, b) => a + b);
  return new Map(law.entries().map(([order, mass]) => [order, mass / total]));
}

function assertFollows(law: Map<string, number>, orders: Iterable<ArrayLike<number>>, label = "") {
  const seen = new Map<string, number>();
  let draws = 0, chiSquare = 0;
  for (const order of orders) {
    const key = Array.from(order).join();
    ok(law.has(key), `${label}: ${key} breaks the precedence`);
    seen.set(key, (seen.get(key) ?? 0) + 1);
    draws++;
  }
  for (const [key, p] of law) chiSquare += ((seen.get(key) ?? 0) - draws * p) ** 2 / (draws * p);
  ok(chiSquare < law.size + 5 * Math.sqrt(2 * law.size), `${label}: ${chiSquare} on ${law.size}`);
}

const smallLaws = fc.integer({ min: 0, max: 1e6 }).map((seed) => {
  const random = new Random(seed), size = random.integer(7), density = random.uniform(0, 0.7);
  const hidden = random.permutation(size);
  const precedence = hidden.flatMap((to, j) => hidden.slice(0, j).map((from) => ({ from, to })))
    .filter(() => random.uniform() < density);
  return { size, precedence, weights: range(size).map(() => 3 ** random.integer(3)) };
});

Deno.test("listed orders, their probabilities and the counts match the definition", () => {
  fc.assert(
    fc.property(smallLaws, ({ size, ...priorities }) => {
      const law = naiveLaw(priorities.weights, priorities.precedence);
      const listed = [...linearExtensions(size, priorities)];
      strictEqual(listed.length, law.size);
      strictEqual(countLinearExtensions(size, priorities), BigInt(law.size));
      for (const { order, probability } of listed) {
        ok(Math.abs(probability - law.get(order.join())!) < 1e-12);
      }
      const prefixes = listed.flatMap(({ order }) =>
        range(size + 1).map((length) => order.slice(0, length).sort().join())
      );
      strictEqual(countDownSets(size, priorities), new Set(prefixes).size);
    }),
    { seed: 1, numRuns: 60 },
  );
});

Deno.test("automatic draws follow the law on random DAGs, with and without weights", () => {
  fc.assert(
    fc.property(smallLaws, fc.boolean(), ({ size, precedence, weights }, isUniform) => {
      if (isUniform) weights = weights.map(() => 1);
      const orders = sampleLinearExtensions(size, { precedence, weights }).take(3000);
      assertFollows(naiveLaw(weights, precedence), orders);
    }),
    { seed: 2, numRuns: 40 },
  );
});

const HARD_CASES: [string, number[]][] = [
  ["", [1, 1, 1, 1]],
  ["02 12 13", [1, 4, 2, 0.5, 3]],
  ["02 03 12 13", [4, 4, 1, 9, 1, 1]],
  ["01 02 13 23 03 45 25", [1, 5, 1, 2, 0.3, 1]],
];

Deno.test("both chains follow the law", () => {
  for (const [text, weights] of HARD_CASES) {
    const precedence = edgesOf(text), law = naiveLaw(weights, precedence);
    for (const [sampler, thinning] of [["chain", 2], ["swaps", 200]] as const) {
      const options = { precedence, weights, sampler, thinning, burnIn: 1000 };
      assertFollows(law, sampleLinearExtensions(weights.length, options).take(6000), sampler);
    }
  }
});

Deno.test("a slide and a redraw each keep exact draws exact", () => {
  const random = new Random(3);
  const slideOne = (state: SwapState) => slide(state, random.integer(state.order.length), random);
  for (const [text, weights] of HARD_CASES.slice(1)) {
    const precedence = edgesOf(text);
    const law = orderLaw(new Roster(weights.length), { precedence, weights });
    for (const move of [slideOne, redrawBetweenClosers]) {
      let changed = 0;
      const moved = sampleLinearExtensions(weights.length, { precedence, weights }).take(8000)
        .map((order) => {
          const state = new SwapState(law, order);
          for (let i = 0; i < 3; i++) move(state, random);
          changed += Number(state.order.join() !== order.join());
          return state.order;
        });
      assertFollows(naiveLaw(weights, precedence), moved, move.name);
      ok(changed > 2000);
    }
  }
});

Deno.test("the chain finds the known law of a boundary among 700 players", () => {
  // 100 precede 300, and 300 are free: on average 300 * 101 / 401 of those precede all the 300.
  const precedence = [{ from: range(100), to: range(300).map((i) => 100 + i) }];
  const ahead = sampleLinearExtensions(700, { precedence, sampler: "chain" }).take(600)
    .map((order) => order.findIndex((player) => player >= 100 && player < 400) - 100);
  ok(Math.abs(ahead.reduce((a, b) => a + b) / 600 - 300 * 101 / 401) < 2.5);
});

Deno.test("layers, and trees with equal weights, get independent draws at any size", () => {
  const isIndependent = (size: number, priorities: object) =>
    bestSource(orderLaw(new Roster(size), priorities)).independent;
  const weights = range(600).map((i) => 1 + i);
  const layers = range(580).flatMap((from) =>
    range(20).map((i) => ({ from, to: 20 * Math.floor(from / 20 + 1) + i }))
  );
  const tree = range(599).map((i) => ({ from: Math.floor(i / 3), to: i + 1 }));
  ok(isIndependent(600, { precedence: layers, weights }));
  ok(isIndependent(600, { precedence: tree }));
  ok(!isIndependent(600, { precedence: tree, weights }));
});

Deno.test("a rule between large groups is one edge", () => {
  const groups = { early: range(20_000), late: range(20_000).map((i) => 20_000 + i) };
  const law = orderLaw(new Roster(40_000, groups), { precedence: [{ from: "early", to: "late" }] });
  deepStrictEqual(law.parents, [[], [0]]);
});

Deno.test("bad priorities are refused by name", () => {
  const refuses = (priorities: object, message: RegExp) =>
    throws(() => countDownSets(["ann", "bob", "cy"], priorities), message);
  refuses({ precedence: [{ from: "ann", to: "bob" }, { from: 1, to: 0 }] }, /cycle.*"ann"/);
  refuses({ precedence: [{ from: "cy", to: "cy" }] }, /"cy" -> "cy"/);
  refuses({ precedence: [{ from: "anne", to: "bob" }] }, /Did you mean "ann"/);
  refuses({ precedence: [["ann", "bob"]] }, /from, to/);
  refuses({ weights: { bob: 0 } }, /weight of "bob"/);
  refuses({ weights: [1, 2] }, /2 weights for 3 players/);
  refuses({ groups: { ann: [1] } }, /both a player and a group/);
  refuses({ groups: { x: [0, 1], y: [1] }, weights: { x: 2, y: 3 } }, /two weights/);
  throws(() => countDownSets(40), /too many/);
});

import { deepStrictEqual, ok, rejects, strictEqual, throws } from "node:assert";
import { array, assert, asyncProperty, boolean, constantFrom, integer, record } from "fast-check";
import { Control } from "../base/control.ts";
import { Table } from "../data/table.ts";
import { mean, range, sum } from "../numeric/arrays.ts";
import { Random } from "../numeric/random.ts";
import { encodeTraining } from "./codes.ts";
import { ItemRows } from "./counts.ts";
import { growSkeleton } from "./grow.ts";
import {
  fitFlow,
  fromLatent,
  sampleFlow,
  scoreFlow,
  simulateCopula,
  simulateEightGaussians,
  toLatent,
} from "./mod.ts";
import { PairCounter, sidesOf } from "./pair_counts.ts";
import { greedySplits, randomSplits } from "./splits.ts";
import { applyTree } from "./tree.ts";
import { optimalTree } from "./two_pass.ts";

const product = (lists) =>
  lists.reduce((rows, list) => rows.flatMap((row) => list.map((item) => [...row, item])), [[]]);
const permutationsOf = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((item, i) => permutationsOf(items.toSpliced(i, 1)).map((p) => [item, ...p]));
const close = (a, b, tolerance = 1e-9) => ok(Math.abs(a - b) <= tolerance, `${a} is not ${b}`);

function tableOf(sizes, rows) {
  return new Table(sizes.map((size, j) => ({
    kind: "categorical",
    name: `c${j}`,
    labels: range(size).map((code) => `c${j}=${code}`),
    codes: Int32Array.from(rows, (row) => row[j]),
  })));
}

/** Rows from an arbitrary, very uneven distribution over all cells. */
function lumpyTable(sizes, rowCount, seed) {
  const random = new Random(seed), cells = product(sizes.map(range));
  const weights = cells.map(() => random.gamma(0.3));
  return tableOf(sizes, range(rowCount).map(() => cells[random.categorical(weights)]));
}

const rowsOf = ({ rowCount, sizes, values }) =>
  range(rowCount).map((row) => [...values.subarray(row * sizes.length, (row + 1) * sizes.length)]);
const tally = (values, size) => range(size).map((code) => values.filter((v) => v === code).length);
const cost = (counts) =>
  -sum(counts.map((count) => count && count * Math.log(count / sum(counts))));
const independentCost = (rows, sizes) =>
  sum(sizes.map((size, j) => cost(tally(rows.map((row) => row[j]), size))));

const anySizes = array(integer({ min: 1, max: 5 }), { minLength: 1, maxLength: 4 });
const anyOptions = record({
  trees: integer({ min: 0, max: 4 }),
  depth: integer({ min: 0, max: 5 }),
  split: constantFrom("greedy", "random"),
  base: constantFrom("independent", "chow-liu"),
  sets: boolean(),
  minRows: constantFrom(2, 30),
  seed: integer({ min: 0, max: 1000 }),
});

Deno.test("a flow is a bijection, and its probabilities sum to 1", () =>
  assert(
    asyncProperty(anySizes, anyOptions, async (sizes, options) => {
      const flow = await fitFlow(lumpyTable(sizes, 200, options.seed), options);
      const everything = tableOf(sizes, product(sizes.map(range)));
      const latent = toLatent(flow, everything);
      strictEqual(new Set(latent.map(String)).size, everything.rowCount);
      deepStrictEqual(fromLatent(flow, latent).toRecords(), everything.toRecords());
      close(sum(scoreFlow(flow, everything).perRow.map((nll) => Math.exp(-nll))), 1);
    }),
    { seed: 1, numRuns: 60 },
  ));

Deno.test("adding a tree never raises the training NLL", () =>
  assert(
    asyncProperty(anySizes, anyOptions, async (sizes, options) => {
      const table = lumpyTable(sizes, 200, options.seed);
      let before = Infinity;
      for (const trees of range(5)) {
        const flow = await fitFlow(table, { ...options, trees, base: "independent" });
        close(scoreFlow(flow, table).nll, flow.training.nll);
        ok(flow.training.nll <= before + 1e-12);
        before = flow.training.nll;
      }
    }),
    { seed: 2, numRuns: 25 },
  ));

/** What one column of the rows can become under any permutations of the nodes' domains. */
function everyOutcome({ split }, rows, column, domain) {
  let outcomes = [rows.map((row) => row[column])];
  if (split) {
    const [left, right] = [true, false].map((isLeft) => {
      const belongs = (code) => split.codes.includes(code) === isLeft;
      return everyOutcome(
        isLeft ? split.left : split.right,
        rows.filter((row) => belongs(row[split.column])),
        column,
        split.column === column ? domain.filter(belongs) : domain,
      );
    });
    outcomes = product([left, right]).map((both) => both.flat());
  }
  const moved = product([outcomes, permutationsOf(domain)])
    .map(([values, images]) => values.map((value) => images[domain.indexOf(value)]).sort());
  return [...new Map(moved.map((values) => [values.join(""), values])).values()];
}

Deno.test("the two passes reach the best NLL of any permutations on the same tree", () => {
  for (const seed of range(12)) {
    const sizes = [[3, 2, 3], [4, 2], [2, 2, 2]][seed % 3];
    const { codes } = encodeTraining(lumpyTable(sizes, 25, seed)), data = new ItemRows(codes);
    const skeleton = growSkeleton(data, randomSplits(data, seed % 2 === 0, new Random(seed)), {
      depth: seed % 3 === 2 ? 3 : 2,
      minRows: 2,
      control: new Control(),
    });
    const rows = rowsOf(codes);
    const best = sizes.map((size, j) =>
      Math.min(...everyOutcome(skeleton, rows, j, range(size)).map((v) => cost(tally(v, size))))
    );
    applyTree(optimalTree(skeleton, data.offsets), codes);
    close(independentCost(rowsOf(codes), sizes), sum(best));
  }
});

Deno.test("the greedy split is the best single category, and a set is no worse", () => {
  for (const seed of range(10)) {
    const sizes = [2, 5, 3, 2], { codes } = encodeTraining(lumpyTable(sizes, 150, seed));
    const data = new ItemRows(codes), rows = rowsOf(codes);
    const costAfter = ({ column, codes: left }) =>
      sum(sizes.map((size, j) => {
        const [a, b] = [true, false].map((isLeft) =>
          tally(rows.filter((r) => left.includes(r[column]) === isLeft).map((r) => r[j]), size)
        );
        if (j !== column) [a, b].forEach((counts) => counts.sort((x, y) => x - y));
        return cost(a.map((count, code) => count + b[code]));
      }));
    const chosen = (sets) => greedySplits(data, sets)(data.allRows(), data.count(data.allRows()));
    const singles = sizes.flatMap((size, column) =>
      range(size).map((a) => ({ column, codes: [a] }))
    );
    close(costAfter(chosen(false)), Math.min(...singles.map(costAfter)), 1e-5);
    ok(costAfter(chosen(true)) <= costAfter(chosen(false)) + 1e-5);
  }
});

Deno.test("pair counts equal plain counting, by bit sets and by rows", () => {
  for (const sizes of [[2, 3, 2, 1, 2, 4, 2, 2], [70, 60]]) {
    const { codes } = encodeTraining(lumpyTable(sizes, 5000, 3)), data = new ItemRows(codes);
    const chosen = data.allRows().filter((row) => row % 7 > 0), all = rowsOf(codes);
    const pairs = new PairCounter(data).count(chosen, data.count(chosen));
    for (const [a, b] of product([pairs.columns, pairs.columns])) {
      const plain = range(sizes[a.column]).map(() => Array(sizes[b.column]).fill(0));
      for (const row of chosen) plain[all[row][a.column]][all[row][b.column]]++;
      deepStrictEqual(
        sidesOf(pairs, a).map((
          { counts },
        ) => [...counts.slice(b.slot, b.slot + b.codes.length - 1)]),
        a.codes.map((x) => b.codes.slice(1).map((y) => plain[x][y])),
      );
    }
  }
});

Deno.test("the Chow-Liu base is the most likely of all spanning trees", async () => {
  const sizes = [2, 3, 4, 2], table = lumpyTable(sizes, 300, 5);
  const rows = rowsOf(encodeTraining(table).codes);
  const given = (child, parent) =>
    sum(
      range(sizes[parent]).map((code) =>
        cost(
          tally(rows.filter((row) => row[parent] === code).map((row) => row[child]), sizes[child]),
        )
      ),
    );
  const costs = product([range(4), range(4), range(4)]).map((links) => [0, ...links])
    .filter((parents) => range(4).every((j) => parents[parents[parents[j]]] === 0))
    .map((parents) => sum([1, 2, 3].map((j) => given(j, parents[j]))));
  strictEqual(costs.length, 16);
  const flow = await fitFlow(table, { trees: 0, base: "chow-liu", pseudoCount: 1e-9 });
  close(flow.training.nll * 300, Math.min(...costs) + independentCost(rows, [2]), 1e-5);
});

Deno.test("samples follow the density", async () => {
  const sizes = [3, 2, 4], everything = tableOf(sizes, product(sizes.map(range))), count = 30000;
  for (const base of ["independent", "chow-liu"]) {
    const flow = await fitFlow(lumpyTable(sizes, 500, 7), { trees: 3, depth: 3, base });
    const keys = everything.toRecords().map((row) => JSON.stringify(row));
    const drawn = sampleFlow(flow, count).toRecords().map((r) => keys.indexOf(JSON.stringify(r)));
    const seen = tally(drawn, keys.length);
    const expected = scoreFlow(flow, everything).perRow.map((nll) => count * Math.exp(-nll));
    // The 99.9% point of chi-square with 23 degrees of freedom.
    ok(sum(expected.map((e, i) => (seen[i] - e) ** 2 / e)) < 49.7);
    deepStrictEqual(sampleFlow(flow, 5).toRecords(), sampleFlow(flow, 5, { seed: 0 }).toRecords());
  }
});

Deno.test("validation takes no trees for independent columns, and enough for dependent ones", async () => {
  const random = new Random(1), sizes = [3, 3, 3];
  const noise = tableOf(
    sizes,
    range(3000).map(() => sizes.map(() => random.categorical([6, 3, 1]))),
  );
  strictEqual((await fitFlow(noise)).trees.length, 0);
  const shifted = range(3000).map(() => [random.integer(3), random.integer(3)])
    .map(([a, b]) => [a, b, (a + 1) % 3]);
  close((await fitFlow(tableOf(sizes, shifted))).training.nll, Math.log(9), 0.01);
});

Deno.test("an unseen category costs ln(n + 1) more than the most frequent, and is named", async () => {
  const flow = await fitFlow(range(99).map((i) => [i % 3 === 0 ? 1 : 5, i % 2]));
  const { perRow, unseenRows, warnings } = scoreFlow(flow, [[5, 0], [8, 0], [NaN, 0]]);
  close(perRow[1], perRow[0] + Math.log(100));
  strictEqual(perRow[2], perRow[1]);
  deepStrictEqual(unseenRows, [1, 2]);
  ok(/"x0".*"8"/.test(warnings[0]));
  throws(() => toLatent(flow, [[8, 0]]), { name: "InputError", message: /"8"/ });
});

Deno.test("a missing value is a category, and columns are matched by name", async () => {
  const table = Table.fromColumns([[1, NaN, NaN, 1], [0, 2, 2, 0]], ["__proto__", "b"]);
  const flow = await fitFlow(table, { trees: 1, depth: 1, minRows: 2, pseudoCount: 1e-9 });
  close(scoreFlow(flow, table.select(["b", "__proto__"])).nll, Math.LN2, 1e-6);
  for (const row of sampleFlow(flow, 20).toRecords().map(Object.values)) {
    deepStrictEqual(row, row[1] === "0" ? ["1", "0"] : [null, "2"]);
  }
  throws(() => scoreFlow(flow, table.select(["b"])), /lack the model's column "__proto__"/);
});

Deno.test("a stopped fit gives a valid flow and says so", async () => {
  const table = lumpyTable([3, 3, 3], 500, 1);
  for (const options of [{}, { trees: 3, depth: 2 }]) {
    const flow = await fitFlow(table, { ...options, signal: AbortSignal.abort() });
    strictEqual(flow.training.stopped, "signal");
    close(scoreFlow(flow, table).nll, flow.training.nll);
  }
});

Deno.test("bad input is refused by name", async () => {
  await rejects(fitFlow(range(2000).map((i) => [0, i])), /"x1" has 2000 different values/);
  await rejects(fitFlow([[0]], { depth: -1 }), { name: "InputError", message: /depth/ });
  await rejects(fitFlow([[0]], { tree: 1 }), /Did you mean "trees"/);
  const flow = await fitFlow([[0]]);
  throws(() => fromLatent(flow, [[1]]), /"x0" must be/);
  throws(() => sampleFlow(flow, 1.5), /whole number/);
});

Deno.test("the generators have their closed-form moments", () => {
  const [a, , c] = simulateCopula({ rows: 40000 }).columns.map(({ values }) => values);
  // Sheppard's formula, at the correlation 0.557033 of opposite corners.
  close(mean(a.map((x, i) => x * c[i])), 1 / 4 + Math.asin(0.557033) / (2 * Math.PI), 0.005);
  const radii = simulateEightGaussians({ rows: 2000 }).toRecords()
    .map(({ x, y }) => Math.hypot(x - 45, y - 45));
  close(mean(radii), 40, 0.2);
});

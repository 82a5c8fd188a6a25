import { deepStrictEqual, ok, strictEqual, throws } from "node:assert";
import * as fc from "fast-check";
import { Table } from "../../data/table.ts";
import { argSort, dot, mean, range, sum } from "../../numeric/arrays.ts";
import { Cholesky } from "../../numeric/cholesky.ts";
import { fromRows } from "../../numeric/matrix.ts";
import { Random } from "../../numeric/random.ts";
import { attributionGame, knnGame, knnShapley, linearGame, logisticGame, shapley } from "../mod.ts";
import { LogisticFit } from "./logistic_fit.ts";
import { axisOf, NearestRows } from "./nearest_rows.ts";

const assertNear = (found: number, wanted: number, slack = 1e-9) =>
  ok(Math.abs(found - wanted) <= slack, `${found} is not ${wanted}`);

/** Rows of two features and a class. */
function blobs(rows: number, classes: number, random: Random): number[][] {
  return range(rows).map((row) => {
    const label = row % classes;
    return [label + random.normal(), 2 * (label % 2) + random.normal(), label];
  });
}

function nearestLabels(train: number[][], members: readonly number[], [x, y]: number[], k: number) {
  const distances = members.map((row) => Math.hypot(train[row][0] - x, train[row][1] - y));
  return argSort(distances).slice(0, k).map((i) => train[members[i]][2]);
}

Deno.test("both forms of the neighbour game match a naive classifier on every prefix", () => {
  const sizes = [fc.integer({ min: 1, max: 150 }), fc.integer({ min: 1, max: 9 })] as const;
  fc.assert(
    fc.property(...sizes, fc.constantFrom(1, 2, 4, 18), (rows, k, classes) => {
      const random = new Random(rows), train = blobs(rows, classes, random);
      const test = blobs(19, classes, random), order = random.permutation(rows);
      const game = knnGame(train, test, { neighbours: k, standardise: false }), add = game.grow!();
      order.forEach((player, t) => {
        const members = order.slice(0, t + 1);
        const wanted = mean(test.map((row) => {
          const labels = nearestLabels(train, members, row, k);
          const votes = range(classes).map((c) => labels.filter((label) => label === c).length);
          const top = Math.max(...votes);
          return votes[row[2]] === top ? 1 / votes.filter((count) => count === top).length : 0;
        }));
        if (t === 30) game.grow!()([0]);
        assertNear(add([player]) as number, wanted);
        assertNear(game.utility(members) as number, wanted);
      });
    }),
    { seed: 1, numRuns: 20 },
  );
});

Deno.test("KNN-Shapley equals the exact values of its vote-share game", async () => {
  const random = new Random(2), train = blobs(7, 3, random), test = blobs(5, 3, random);
  for (const k of [1, 3, 10]) {
    const utility = (members: readonly number[]) =>
      mean(
        test.map((row) =>
          nearestLabels(train, members, row, k).filter((c) => c === row[2]).length / k
        ),
      );
    const wanted = await shapley({ players: 7, utility });
    const game = knnGame(train, test, { neighbours: k, standardise: false, score: "votes" });
    const add = game.grow!();
    for (const row of range(7)) {
      assertNear(add([row]) as number, utility(range(row + 1)));
      assertNear(game.utility(range(row + 1)) as number, utility(range(row + 1)));
    }
    knnShapley(train, test, { neighbours: k, standardise: false }).values
      .forEach(({ value }, i) => assertNear(value, wanted.values[i].value));
  }
});

Deno.test("sampled values of rows cover the closed form within two standard errors", async () => {
  const random = new Random(7), train = blobs(150, 3, random), test = blobs(30, 3, random);
  const truth = knnShapley(train, test).values;
  const { values } = await shapley(knnGame(train, test, { score: "votes" }), { samples: 1500 });
  const misses = values.filter(({ value, standardError }, i) =>
    Math.abs(value - truth[i].value) > 2 * standardError!
  );
  ok(misses.length >= 2 && misses.length <= 15, `${misses.length} of 150`);
});

Deno.test("the linear game matches ridge regression solved from scratch", () => {
  const random = new Random(3), train = blobs(30, 5, random), test = blobs(20, 5, random);
  const centre = range(3).map((j) => mean(train.map((row) => row[j])));
  const x = (row: number[]) => [row[0] - centre[0], row[1] - centre[1], 1];
  const y = (row: number[]) => row[2] - centre[2];
  const game = linearGame(train, test, { standardise: false, penalty: 0.5 });
  for (const size of [0, 1, 4, 30]) {
    const rows = train.slice(0, size);
    const normal = range(3).map((i) =>
      range(3).map((j) => sum(rows.map((row) => x(row)[i] * x(row)[j])) + (i === j ? 0.5 : 0))
    );
    const fit = Cholesky.of(fromRows(normal))!
      .solve(range(3).map((i) => sum(rows.map((row) => x(row)[i] * y(row)))));
    const error = sum(test.map((row) => (y(row) - dot(fit, x(row))) ** 2));
    assertNear(
      game.utility(range(size)) as number,
      1 - error / sum(test.map((row) => y(row) ** 2)),
    );
  }
});

Deno.test("a logistic fit is the minimum of its loss, even on separable rows", () => {
  const random = new Random(4);
  for (const [penalty, scale] of [[1, 1], [1e-4, 1], [1, 1000]]) {
    const fit = new LogisticFit(3, penalty), rows: number[][] = [];
    for (const [a, b, label] of blobs(25, 2, random)) {
      rows.push([scale * a, scale * b, 1, 2 * label - 1]);
      fit.add(Float64Array.of(scale * a, scale * b, 1), label === 1);
      fit.solve();
      const loss = (w: Float64Array) =>
        penalty * dot(w, w) / 2 +
        sum(rows.map((row) => Math.log1p(Math.exp(-row[3] * dot(w, row)))));
      for (const i of range(6)) {
        const nudged = fit.coefficients.with(
          i % 3,
          fit.coefficients[i % 3] + (i < 3 ? 1e-4 : -1e-4),
        );
        ok(loss(nudged) > loss(fit.coefficients) - 1e-13);
      }
    }
  }
});

Deno.test("the logistic game learns, and does not depend on the order of arrival", () => {
  for (const classes of [2, 3]) {
    const random = new Random(5), order = random.permutation(40);
    const game = logisticGame(blobs(40, classes, random), blobs(60, classes, random));
    const add = game.grow!();
    order.forEach((row, t) =>
      assertNear(add([row]) as number, game.utility(order.slice(0, t + 1).sort()) as number)
    );
    ok(game.utility(range(40)) as number > 0.65);
  }
});

Deno.test("the trie finds rows as near as a full scan does", () => {
  fc.assert(
    fc.property(fc.nat(1e6), fc.nat(4), fc.integer({ min: 1, max: 30 }), (seed, width, count) => {
      const random = new Random(seed);
      const axes = range(width).map((axis) => {
        const draw = (size: number) =>
          new Float64Array(size).map(() => axis === 2 ? random.normal() : random.integer(4));
        return axisOf(draw(60), draw(3), axis % 2 === 1);
      });
      const trie = new NearestRows(axes, Int32Array.from(range(60)), count);
      for (const query of range(3)) {
        const distance = (row: number) =>
          sum(axes.map(({ levels, ranks, queries, isCategorical }) => {
            const gap = levels[ranks[row]] - queries[query];
            return isCategorical ? 2 * Number(gap !== 0) : gap ** 2;
          }));
        const found = [...new Set(trie.find(query, random.uniform()))];
        const sorted = (rows: number[]) => Float64Array.from(rows, distance).sort();
        deepStrictEqual(sorted(found), sorted(range(60)).slice(0, count));
      }
    }),
    { seed: 6, numRuns: 80 },
  );
});

const colours = (labels: string[], codes: number[], sizes: number[], classes?: number[]) =>
  new Table([
    { kind: "categorical", name: "colour", labels, codes: Int32Array.from(codes) },
    { kind: "numeric", name: "size", values: Float64Array.from(sizes) },
    ...classes ? Table.fromColumns([classes], ["class"]).columns : [],
  ]);

Deno.test("attribution shares credit between twins unless one precedes the other", async () => {
  const background = colours(["red", "blue"], [0, 1, 0, 1], [0, 8, 0, 8]);
  const explained = colours(["blue"], [0], [8]);
  const predict = (rows: Table) =>
    Promise.resolve(rows.toRecords().map(({ size }) => Number(size)));
  const game = attributionGame(predict, background, explained, { neighbours: 2 });
  const gain = 8 - await game.utility([]);
  ok(gain > 0);
  deepStrictEqual((await shapley(game)).values.map(({ value }) => value), [gain / 2, gain / 2]);
  const { values } = await shapley(game, { precedence: [{ from: "colour", to: "size" }] });
  deepStrictEqual(values.map(({ value }) => value), [gain, 0]);
});

Deno.test("categories are matched by text, and unusable tables are refused by name", () => {
  const train = colours(["red", "blue"], [0, 1], [1, NaN], [0, 1]);
  const game = knnGame(train, colours(["blue", "red"], [0, 1], [1, 1], [1, 0]), { neighbours: 1 });
  strictEqual(game.utility([0, 1]), 1);
  ok(game.warnings![0].includes('"size"'));
  throws(() => knnGame(train, train.exclude(["size"])), /lack.*"size"/);
  throws(() => knnGame(train, train, { label: "clas" }), /Did you mean "class"/);
  throws(
    () => knnGame(train, train, { label: "size" }),
    /Row 2 of the training data has no "size"/,
  );
  throws(() => knnGame(train, colours(["red"], [0], [1], [7])), /no class in common/);
  throws(
    () => linearGame(train, train, { label: "colour" }),
    /row 1 of the training data has "red"/,
  );
  const numbers = range(50).map((i) => [i, i / 7]);
  throws(() => knnGame(numbers, numbers), /linear model/);
});

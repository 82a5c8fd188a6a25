import { deepStrictEqual, ok, throws } from "node:assert";
import { dot, range, sum } from "../../numeric/arrays.ts";
import { Random } from "../../numeric/random.ts";
import { assign } from "../assignment/mod.ts";
import { gumbelMatchings, sinkhorn } from "./mod.ts";

const square = (size, random) => range(size).map(() => range(size).map(() => random.normal()));

Deno.test("Sinkhorn's limit is doubly stochastic, with the closed form for two items", () => {
  const { matrix } = sinkhorn(square(6, new Random(1)), { iterations: 200 });
  for (const i of range(6)) {
    ok(
      Math.abs(sum(matrix[i]) - 1) < 1e-9 && Math.abs(sum(matrix.map((row) => row[i])) - 1) < 1e-9,
    );
  }
  const [[corner]] = sinkhorn([[1, 0], [0.5, 2]], { iterations: 200 }).matrix;
  ok(Math.abs(corner - 1 / (1 + Math.exp(-2.5 / 2))) < 1e-9);
  ok(sinkhorn([[1e6, 0], [1e6, 0]], { temperature: 1e-3 }).matrix.flat().every(Number.isFinite));
});

Deno.test("Sinkhorn's backward pass matches finite differences", () => {
  const random = new Random(2), options = { temperature: 0.3, iterations: 7 };
  for (const size of [1, 2, 5]) {
    const scores = square(size, random), upstream = square(size, random);
    const gradient = sinkhorn(scores, options).gradient(upstream);
    for (const i of range(size)) {
      for (const j of range(size)) {
        const moved = (step) =>
          dot(
            sinkhorn(scores.with(i, scores[i].with(j, scores[i][j] + step)), options).matrix.flat(),
            upstream.flat(),
          );
        ok(Math.abs(gradient[i][j] - (moved(1e-6) - moved(-1e-6)) / 2e-6) < 1e-6);
      }
    }
  }
});

Deno.test("Gumbel matchings follow those made from exact Gumbel noise", () => {
  const random = new Random(3), scores = square(3, random), count = 10000;
  const exact = range(count).map(() =>
    assign(scores.map((row) => row.map((score) => score + 2 * random.gumbel())), { maximise: true })
      .columns
  );
  const [ours, theirs] = [gumbelMatchings(scores, count, { noise: 2 }), exact]
    .map((draws) => Map.groupBy(draws, String));
  for (const [key, draws] of theirs) {
    ok(Math.abs(ours.get(key).length - draws.length) < 0.02 * count);
  }
  deepStrictEqual(gumbelMatchings(scores, 1, { noise: 0 }), [
    assign(scores, { maximise: true }).columns,
  ]);
});

Deno.test("scores that are not a finite square are refused", () => {
  throws(() => sinkhorn([[1, 2]]), /must be square/);
  throws(() => gumbelMatchings([[NaN]], 1), /Entry \(0, 0\)/);
});

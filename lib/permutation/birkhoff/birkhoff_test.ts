import { deepStrictEqual, ok, throws } from "node:assert";
import { dot, range, sum } from "../../numeric/arrays.ts";
import { Random } from "../../numeric/random.ts";
import { assign } from "../assignment/mod.ts";
import { nearestPermutation, projectToBirkhoff, sampleNearPermutations } from "./mod.ts";

Deno.test("a projection is doubly stochastic, and no vertex lies nearer the input's side", () => {
  const random = new Random(1);
  for (let trial = 0; trial < 60; trial++) {
    const size = 1 + trial % 10, scale = [0.01, 1, 20][trial % 3];
    const A = range(size).map(() => range(size).map(() => scale * random.normal()));
    const P = projectToBirkhoff(A);
    for (const i of range(size)) {
      ok(Math.abs(sum(P[i]) - 1) < 1e-8 && Math.abs(sum(P.map((row) => row[i])) - 1) < 1e-8);
      ok(P[i].every((entry) => entry >= 0));
    }
    // P is optimal if <A - P, Q - P> <= 0 for all Q, and the worst Q is a permutation.
    const gap = A.map((row, i) => row.map((entry, j) => entry - P[i][j]));
    ok(assign(gap, { maximise: true }).total - dot(gap.flat(), P.flat()) < 1e-6);
  }
});

Deno.test("sampling is uniform at the centre, and favours the nearest vertex elsewhere", () => {
  const counts = (matrix) => Map.groupBy(sampleNearPermutations(matrix, { count: 3000 }), String);
  const even = counts(range(3).map(() => [1 / 3, 1 / 3, 1 / 3]));
  ok(even.size === 6 && even.values().every(({ length }) => Math.abs(length - 500) < 80));
  const leaning = [[0.1, 0.8, 0.1], [0.2, 0.1, 0.7], [0.7, 0.1, 0.2]];
  deepStrictEqual(nearestPermutation(leaning), [1, 2, 0]);
  ok(counts(leaning).get("1,2,0").length > 2000);
});

Deno.test("bad matrices are refused, and an unfinished projection is not returned", () => {
  deepStrictEqual(projectToBirkhoff([]), []);
  throws(() => projectToBirkhoff([[1, 2]]), /square/);
  throws(() => nearestPermutation([[1, 2], [NaN, 0]]), /Entry \(1, 0\)/);
  const hard = [[90, 50, 70], [3, 1, 0], [0, 2, 1]];
  throws(() => projectToBirkhoff(hard, { maxSweeps: 1, tolerance: 1e-15 }), /maxSweeps/);
});

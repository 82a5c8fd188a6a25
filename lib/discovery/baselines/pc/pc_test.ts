import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { Control } from "../../../base/control.ts";
import { simulate } from "../../../data/simulate.ts";
import { cpdagOf } from "../../../graph/pdag.ts";
import { range, sum } from "../../../numeric/arrays.ts";
import { Cholesky } from "../../../numeric/cholesky.ts";
import { identity, submatrix } from "../../../numeric/matrix.ts";
import { correlation, innerProducts } from "../../../numeric/products.ts";
import { Random } from "../../../numeric/random.ts";
import { Rules } from "../../search/rules.ts";
import { fisherZ } from "./fisher_z.ts";
import { gSquared } from "./g_squared.ts";
import { orientSkeleton } from "./orient.ts";
import { findSkeleton } from "./skeleton.ts";

const skeletonOf = (size, test, maxDepth = null) =>
  findSkeleton(size, test, new Rules(size, undefined, null), maxDepth, new Control());
const edgesOf = (graph) =>
  [graph.directedArcs(), graph.undirectedArcs()].map((arcs) => arcs.map(String).sort());

/** A random DAG, and the exact correlations of a linear model on it. */
function population(size, random) {
  const parents = range(size).map((node) => range(node).filter(() => random.uniform() < 0.3));
  const loadings = [];
  for (const [node, family] of parents.entries()) {
    const own = new Float64Array(size).fill(1, node, node + 1);
    for (const parent of family) {
      const weight = random.sign() * random.uniform(0.5, 1);
      loadings[parent].forEach((value, i) => own[i] += weight * value);
    }
    loadings.push(own);
  }
  const units = loadings.map((own) => own.map((value) => value / Math.hypot(...own)));
  return { parents, moments: innerProducts(units, units) };
}

Deno.test("with exact correlations, PC finds the equivalence class", async () => {
  for (const seed of range(30)) {
    const { parents, moments } = population(10, new Random(seed));
    const skeleton = await skeletonOf(10, fisherZ(moments, 1e16, 0.01));
    const found = orientSkeleton(skeleton, new Rules(10, undefined, null));
    deepStrictEqual(edgesOf(cpdagOf(found)), edgesOf(cpdagOf(parents)));
  }
});

Deno.test("the skeleton does not depend on the order of the variables", async () => {
  const { table } = simulate({ variables: 20, degree: 5, rows: 100 });
  const moments = correlation(table.columns.map(({ values }) => values));
  const pairsUnder = async (order) =>
    (await skeletonOf(20, fisherZ(submatrix(moments, order), 100, 0.05))).graph.undirectedArcs()
      .map((arc) => arc.map((place) => order[place]).sort().join()).sort();
  deepStrictEqual(await pairsUnder(new Random(1).permutation(20)), await pairsUnder(range(20)));
});

Deno.test("Fisher's z agrees with the partial correlation from an inverse", () => {
  const { table } = simulate({ variables: 6, degree: 4, rows: 50 });
  const moments = correlation(table.columns.map(({ values }) => values));
  const { values } = Cholesky.of(submatrix(moments, [5, 1, 4, 2])).inverse();
  const z = Math.abs(Math.atanh(values[1] / Math.sqrt(values[0] * values[5])));
  const criticalRows = 2 + 3 + (1.959964 / z) ** 2;
  for (const factor of [0.999, 1.001]) {
    const test = fisherZ(moments, factor * criticalRows, 0.05).open(5, range(5), 2);
    [4, 0].forEach((place) => test.push(place));
    test.pop();
    test.push(2);
    strictEqual(test.isIndependent(1), factor < 1);
  }
});

Deno.test("G squared agrees with a hand count over two strata", () => {
  const counts = [[[20, 10], [10, 20]], [[12, 8], [9, 11]]];
  const rows = counts.flatMap((table, z) =>
    table.flatMap((line, x) => line.flatMap((count, y) => range(count).map(() => [x, y, z])))
  );
  const statistic = 2 *
    sum(
      counts.flatMap((table) =>
        table.flatMap((line) =>
          line.map((n, y) =>
            n * Math.log(n * sum(table.flat()) / sum(line) / (table[0][y] + table[1][y]))
          )
        )
      ),
    );
  // A third level that never occurs must add no degrees of freedom to these two.
  const columns = range(3).map((i) => ({
    codes: Int32Array.from(rows, (row) => row[i]),
    levels: 3,
  }));
  for (const factor of [0.999, 1.001]) {
    const test = gSquared(columns, factor * Math.exp(-statistic / 2)).open(0, [1, 2], 1);
    test.push(1);
    strictEqual(test.isIndependent(0), factor < 1);
  }
});

Deno.test("a depth with too many tests is skipped unless it is asked for", async () => {
  const moments = identity(6);
  moments.values.forEach((value, at) => moments.values[at] = value || 0.5);
  const costly = { ...fisherZ(moments, 1e6, 0.01), effort: 1e12 };
  strictEqual((await skeletonOf(6, costly)).skippedDepth, 2);
  ok(!(await skeletonOf(6, costly, 4)).skippedDepth);
});

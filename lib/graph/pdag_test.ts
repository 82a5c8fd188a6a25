import { deepStrictEqual, ok, strictEqual } from "node:assert";
import * as fc from "fast-check";
import { erdosRenyi } from "../data/random_graph.ts";
import { positionsOf, range } from "../numeric/arrays.ts";
import { Random } from "../numeric/random.ts";
import { arcsOf, findCycle, parentsFromArcs, topologicalOrder } from "./dag.ts";
import { consistentExtension, cpdagOf, Pdag } from "./pdag.ts";

const SEEDS = { seed: 1, numRuns: 80 };

function shuffledDag(seed, size, degree) {
  const random = new Random(seed), labels = random.permutation(size);
  return parentsFromArcs(
    size,
    arcsOf(erdosRenyi(size, degree, random)).map(([a, b]) => [labels[a], labels[b]]),
  );
}

function colliders(parents) {
  const adjacent = (a, b) => parents[a].includes(b) || parents[b].includes(a);
  return parents.flatMap((family, c) =>
    family.flatMap((a) =>
      family.filter((b) => a < b && !adjacent(a, b)).map((b) => `${a},${b},${c}`)
    )
  ).sort().join(" ");
}

/** Every DAG with the same skeleton and colliders, by trying all orientations. */
function equivalentDags(parents) {
  const arcs = arcsOf(parents);
  return range(2 ** arcs.length)
    .map((flips) =>
      parentsFromArcs(parents.length, arcs.map(([a, b], i) => flips >> i & 1 ? [b, a] : [a, b]))
    )
    .filter((other) => !findCycle(other) && colliders(other) === colliders(parents));
}

Deno.test("an arc stays directed exactly when every equivalent DAG with the known arcs has it", () => {
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 0, max: 2 }), (seed, knownCount) => {
      const dag = shuffledDag(seed, 5, 2.4 + seed % 3 * 0.4),
        known = arcsOf(dag).slice(-1 - knownCount, -1);
      const members = equivalentDags(dag).filter((other) =>
        known.every(([a, b]) => other[b].includes(a))
      );
      const expected = arcsOf(dag).filter(([a, b]) =>
        members.every((other) => other[b].includes(a))
      );
      const marks = cpdagOf(dag, (a, b) => known.some(([from, to]) => from === a && to === b));
      deepStrictEqual(marks.directedArcs().map(String).sort(), expected.map(String).sort());
    }),
    SEEDS,
  );
});

Deno.test("a CPDAG extends to an equivalent DAG, which sorts with parents first", () => {
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 1, max: 15 }), (seed, size) => {
      const dag = shuffledDag(seed, size, Math.min(3, size - 1)),
        extension = consistentExtension(cpdagOf(dag));
      strictEqual(colliders(extension), colliders(dag));
      strictEqual(arcsOf(extension).length, arcsOf(dag).length);
      const position = positionsOf(topologicalOrder(extension));
      ok(arcsOf(extension).every(([from, to]) => position[from] < position[to]));
    }),
    SEEDS,
  );
});

Deno.test("an undirected square has no consistent extension, but can be forced into a DAG", () => {
  const square = new Pdag(4, [], [[0, 1], [1, 2], [2, 3], [3, 0]]);
  strictEqual(consistentExtension(square), undefined);
  const forced = consistentExtension(square, true);
  deepStrictEqual([findCycle(forced), arcsOf(forced).length], [undefined, 4]);
});

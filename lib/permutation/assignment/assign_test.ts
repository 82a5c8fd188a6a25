import { deepStrictEqual, ok, strictEqual, throws } from "node:assert";
import * as fc from "fast-check";
import { testWithReference } from "../../../testing/shared.ts";
import { assign } from "./mod.ts";
import { AssignmentSolver } from "./solver.ts";

function leastByEnumeration(costs, used = []) {
  if (used.length === costs.length) return 0;
  return Math.min(
    ...costs[used.length].map((cost, j) =>
      used.includes(j) ? Infinity : cost + leastByEnumeration(costs, [...used, j])
    ),
  );
}

testWithReference("assign matches SciPy", "golden/assignment.json", (path) => {
  for (const { cost, rows, cols, total, unique } of JSON.parse(Deno.readTextFileSync(path)).cases) {
    const found = assign(cost);
    ok(Math.abs(found.total - total) < 1e-8);
    if (unique) deepStrictEqual(found.columns, cost.map((_, i) => cols[rows.indexOf(i)] ?? -1));
  }
});

Deno.test("assign matches enumeration, with ties, barred pairs and either side longer", () => {
  const entry = fc.constantFrom(-3, 0, 1, 2, 3, 7, Infinity);
  const exactly = (item, length) => fc.array(item, { minLength: length, maxLength: length });
  const matrices = fc.tuple(fc.integer({ min: 1, max: 4 }), fc.nat(2))
    .chain(([rows, extra]) => exactly(exactly(entry, rows + extra), rows));
  fc.assert(
    fc.property(matrices, (costs) => {
      const least = leastByEnumeration(costs);
      if (least === Infinity) return throws(() => assign(costs), /every matching/);
      const { columns, total } = assign(costs);
      deepStrictEqual([total, new Set(columns).size], [least, costs.length]);
      const gains = costs[0].map((_, j) => costs.map((row) => -row[j]));
      strictEqual(assign(gains, { maximise: true }).total + least, 0);
    }),
    { seed: 1, numRuns: 300 },
  );
});

Deno.test("a solver forgets its last problem", () => {
  const solver = new AssignmentSolver(2);
  deepStrictEqual([...solver.solve([0, 9, 1, 90])], [1, 0]);
  deepStrictEqual([...solver.solve([0, 1, 1, 0])], [0, 1]);
});

Deno.test("assign takes an empty problem and names a bad entry", () => {
  deepStrictEqual(assign([]), { columns: [], total: 0 });
  throws(() => assign([[1, NaN]]), /row 0, column 1/);
  throws(() => assign([[1, 2], [3]]), /Row 1/);
});

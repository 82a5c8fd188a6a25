import { deepStrictEqual, strictEqual, throws } from "node:assert";
import { testWithReference } from "../../testing/shared.ts";
import { range } from "../numeric/arrays.ts";
import { parentsFromArcs } from "./dag.ts";
import { namedGraph } from "./graph.ts";
import { compare } from "./metrics.ts";
import { cpdagOf } from "./pdag.ts";

const graph = (text, variables = [..."abcde"]) => ({
  variables,
  edges: text.split(" ").filter(Boolean).map(([from, to]) => ({ from, to })),
});

testWithReference(
  "CPDAGs, SHD and SID equal those of causal-learn and gadjid",
  "golden/graphs.json",
  (path) => {
    const sorted = (arcs) => arcs.map(String).sort();
    for (const golden of JSON.parse(Deno.readTextFileSync(path)).cases) {
      const [truth, estimate] = ["truth", "estimate"].map((side) => {
        const dag = parentsFromArcs(golden.p, golden[side]), cpdag = cpdagOf(dag);
        deepStrictEqual(sorted(cpdag.directedArcs()), sorted(golden[`${side}Cpdag`].directed));
        deepStrictEqual(sorted(cpdag.undirectedArcs()), sorted(golden[`${side}Cpdag`].undirected));
        return namedGraph(range(golden.p).map(String), dag);
      });
      const { shd, cpdagShd, sid } = compare(truth, estimate);
      deepStrictEqual([shd, cpdagShd, sid], [golden.dagShd, golden.cpdagShd, golden.sid]);
    }
  },
);

Deno.test("compare counts each kind of mistake", () => {
  const result = compare(graph("ab bc cd de"), { ...graph("ab cb ae"), order: [..."acbde"] });
  const { truePositives, reversed, falsePositives, missing, shd } = result;
  deepStrictEqual([truePositives, reversed, falsePositives, missing, shd], [1, 1, 1, 2, 4]);
  deepStrictEqual([result.precision, result.recall, result.f1, result.jaccard], [
    1 / 3,
    1 / 4,
    2 / 7,
    1 / 6,
  ]);
  deepStrictEqual([result.reversedShare, result.skeleton.shd], [1 / 4, 3]);
});

Deno.test("empty graphs give no NaN", () => {
  strictEqual(compare(graph(""), graph("")).f1, 1);
  strictEqual(compare(graph("ab"), graph("")).precision, 0);
});

Deno.test("compare refuses cycles and unrelated graphs", () => {
  throws(() => compare(graph("ab bc ca"), graph("")), /cycle: "b" -> "c" -> "a" -> "b"/);
  throws(() => compare(graph("ab"), graph("xy", [..."xy"])), /share no variable/);
});

// Files that a release wrote. They are never regenerated: every later version must open them whole.
import { deepStrictEqual, ok } from "node:assert";
import { join } from "node:path";
import { ROOT } from "../../../testing/shared.ts";
import { parseKnowledge } from "../../discovery/knowledge_file.ts";
import { readGraph } from "./read.ts";

const stored = (name) => join(ROOT, "testing/stored", name);
const result = JSON.parse(Deno.readTextFileSync(stored("result-1.json")));
const marks = ({ edges }) =>
  edges.map(({ from, to, directed }) =>
    directed === false ? [from, to].sort().join("--") : `${from}->${to}`
  ).sort();

Deno.test("a stored result opens with every edge, weight and confidence", async () => {
  const { variables, edges } = await readGraph(stored("result-1.json"));
  deepStrictEqual([variables, edges], [result.variables, result.edges]);
});

Deno.test("a stored graph of each format opens to the same variables, marks and weights", async () => {
  for (const format of ["csv", "dot", "graphml", "dagitty", "tetrad", "text"]) {
    const graph = await readGraph(stored(`graph-1.${format}`));
    deepStrictEqual([graph.variables.toSorted(), marks(graph)], [
      result.variables.toSorted(),
      marks(result),
    ], format);
    const { weight } = graph.edges.find(({ from }) => from === "rainfall");
    ok(format === "tetrad" || Math.abs(weight - 0.932) < 1e-3, format);
  }
});

Deno.test("stored knowledge opens whole", () => {
  const { tiers, required, forbidden } = parseKnowledge(
    Deno.readFileSync(stored("knowledge-1.json")),
    result.variables,
  );
  const ends = (edges) => edges.map((edge) => Array.isArray(edge) ? edge : [edge.from, edge.to]);
  deepStrictEqual([tiers, ends(required), ends(forbidden)], [
    [["altitude", "sunshine"], ["harvest"]],
    [["farm_budget", "fertiliser"]],
    [["pests", "harvest"]],
  ]);
});

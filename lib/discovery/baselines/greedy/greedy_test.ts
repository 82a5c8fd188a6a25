import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { sequences } from "../../../../testing/enumerate.ts";
import { Control } from "../../../base/control.ts";
import { simulate } from "../../../data/simulate.ts";
import { arcsOf, findCycle, parentsFromArcs } from "../../../graph/dag.ts";
import { cpdagOf, Pdag } from "../../../graph/pdag.ts";
import { range, sum } from "../../../numeric/arrays.ts";
import { regress } from "../../../numeric/cholesky.ts";
import { correlation } from "../../../numeric/products.ts";
import { Rules } from "../../search/rules.ts";
import { climb } from "./climb.ts";
import { betweenClasses } from "./equivalence.ts";

const SIZE = 7;

function judgeFor(seed) {
  const { table } = simulate({ variables: SIZE, degree: 3, rows: 150, seed });
  const moments = correlation(table.columns.map(({ values }) => values));
  const cost = (node, parents) =>
    150 * Math.log(regress(moments, node, parents).residualVariance) + 4 * parents.length;
  return { score: { size: SIZE, tolerance: 1e-7, cost }, rules: new Rules(SIZE, undefined, null) };
}

const keyOf = (graph) =>
  [graph.directedArcs(), graph.undirectedArcs()].map((arcs) => arcs.map(String).sort().join(" "));
const costOf = ({ score }, dag) => sum(dag.map((parents, node) => score.cost(node, parents)));

function membersOf(graph, isKnown) {
  const open = graph.undirectedArcs();
  return sequences([false, true], open.length)
    .map((flips) => open.map((arc, i) => flips[i] ? arc.toReversed() : arc))
    .map((arcs) => parentsFromArcs(SIZE, [...graph.directedArcs(), ...arcs]))
    .filter((dag) => !findCycle(dag) && `${keyOf(cpdagOf(dag, isKnown))}` === `${keyOf(graph)}`);
}

function editsOf(dag, kind) {
  const arcs = arcsOf(dag), pairs = sequences(range(SIZE), 2);
  const edited = kind === "insert"
    ? pairs.filter(([a, b]) => !dag[b].includes(a)).map((arc) => [...arcs, arc])
    : arcs.map((arc, at) => arcs.toSpliced(at, 1, ...kind === "turn" ? [arc.toReversed()] : []));
  return edited.map((list) => parentsFromArcs(SIZE, list)).filter((next) => !findCycle(next));
}

/** Checks each step against every edit of every DAG in the class, and that none is left at the end. */
async function checkedClimb(start, kinds, apply, judge, isKnown) {
  const bestFrom = (graph) => {
    const members = membersOf(graph, isKnown);
    const edits = members.flatMap((dag) => kinds.flatMap((kind) => editsOf(dag, kind)));
    return Math.min(costOf(judge, members[0]), ...edits.map((dag) => costOf(judge, dag)));
  };
  const costOfClass = (graph) => costOf(judge, membersOf(graph, isKnown)[0]);
  const checked = (graph, move) => {
    const best = bestFrom(graph), outcome = apply(graph, move);
    if (outcome) ok(Math.abs(costOfClass(outcome.graph) - best) < 1e-6, `${kinds}: not the best`);
    return outcome;
  };
  const reached = await climb(start, kinds, checked, judge, new Control());
  ok(bestFrom(reached.graph) > costOfClass(reached.graph) - 1e-6, `${kinds}: stopped early`);
  return reached;
}

Deno.test("each step between classes is the best edit of any DAG in the class", async () => {
  const taken = { insert: 0, delete: 0, turn: 0 };
  for (const seed of range(8)) {
    const isKnown = (from, to) => seed % 2 === 1 && (from === 0 || to === 0);
    const judge = judgeFor(seed), apply = betweenClasses(isKnown);
    // A wrong chain at the start gives the later phases work.
    let graph = cpdagOf(range(SIZE).map((node) => node % 4 > 0 ? [node - 1] : []), isKnown);
    for (const kind of Object.keys(taken)) {
      const reached = await checkedClimb(graph, [kind], apply, judge, isKnown);
      graph = reached.graph;
      taken[kind] += reached.steps;
    }
  }
  ok(Object.values(taken).every((steps) => steps > 0), JSON.stringify(taken));
});

Deno.test("each step between DAGs is the best insertion, deletion or turn", async () => {
  const inDag = (graph, { kind, from, to }) => {
    graph[kind === "delete" ? "unlink" : "orient"](from, to);
    return { graph, changed: [from, to] };
  };
  for (const seed of range(8)) {
    const start = new Pdag(SIZE, range(SIZE - 1).map((node) => [node, node + 1]));
    await checkedClimb(start, ["insert", "delete", "turn"], inDag, judgeFor(seed), () => true);
  }
});

Deno.test("a score that never ties equivalent DAGs cannot make the search go round", async () => {
  const cost = (node, parents) => node === 1 ? -parents.length : 0;
  const judge = { score: { size: 2, tolerance: 0, cost }, rules: new Rules(2, undefined, null) };
  const start = new Pdag(2, [], [[0, 1]]);
  const reached = await climb(start, ["turn"], betweenClasses(() => false), judge, new Control());
  strictEqual(reached.steps, 1);
  deepStrictEqual(keyOf(reached.graph), keyOf(start));
});

import { erdosRenyi } from "../lib/data/random_graph.ts";
import { arcsOf, type Parents, topologicalOrder } from "../lib/graph/dag.ts";
import { type Graph, namedGraph } from "../lib/graph/graph.ts";
import { compare } from "../lib/graph/metrics.ts";
import { cpdagOf } from "../lib/graph/pdag.ts";
import { structuralInterventionDistance } from "../lib/graph/sid.ts";
import { range } from "../lib/numeric/arrays.ts";
import { Random } from "../lib/numeric/random.ts";
import { graphSvg } from "../lib/plot/mod.ts";
import { bench, target } from "./harness.ts";

function randomDag(size: number, seed = 0): Parents {
  return erdosRenyi(size, 4, new Random(seed));
}

function randomGraph(size: number, seed = 0): Graph {
  return namedGraph(range(size).map((node) => `x${node}`), randomDag(size, seed));
}

const sorting = { group: "topological order of 500 variables" };
bench("depth-first", sorting, () => {
  const dag = randomDag(500), preferred = range(500).reverse();
  return () => topologicalOrder(dag, preferred);
});
bench("repeated scan", { ...sorting, baseline: true }, () => {
  const dag = randomDag(500), preferred = range(500).reverse();
  return () => {
    const placed = new Set<number>();
    const isReady = (node: number): boolean =>
      !placed.has(node) && dag[node].every((one) => placed.has(one));
    while (placed.size < dag.length) placed.add(preferred.find(isReady)!);
    return placed;
  };
});

const classes = { group: "equivalence class of 100 variables" };
bench("neighbour sets", classes, () => {
  const dag = randomDag(100);
  return () => cpdagOf(dag);
});
bench("adjacency matrix", { ...classes, baseline: true }, () => {
  const dag = randomDag(100), nodes = range(100), arcs = arcsOf(dag);
  return () => {
    const [joined, arrow] = [0, 1].map(() => nodes.map(() => new Uint8Array(100)));
    for (const [a, b] of arcs) joined[a][b] = joined[b][a] = 1;
    for (const [a, b] of arcs) arrow[a][b] = Number(dag[b].some((c) => c !== a && !joined[a][c]));
    const isOpen = (a: number, b: number): boolean => joined[a][b] > arrow[a][b] + arrow[b][a];
    const isForced = (a: number, b: number, c: number): boolean =>
      Boolean(arrow[c][a] && !joined[c][b] || arrow[a][c] && arrow[c][b]) ||
      isOpen(a, c) && arrow[c][b] > 0 &&
        nodes.some((d) => d !== c && isOpen(a, d) && arrow[d][b] && !joined[c][d]);
    for (;;) {
      const forced = arcs.filter(([a, b]) => isOpen(a, b) && nodes.some((c) => isForced(a, b, c)));
      if (forced.length === 0) return arrow;
      for (const [a, b] of forced) arrow[a][b] = 1;
    }
  };
});

bench("intervention distance, 200 variables", {}, () => {
  const [truth, estimate] = [randomDag(200), randomDag(200, 1)];
  return () => structuralInterventionDistance(truth, estimate);
});

bench("all metrics, 200 variables", {}, () => {
  const [truth, estimate] = [randomGraph(200), randomGraph(200, 1)];
  return () => compare(truth, estimate);
});

target("all metrics, 5,000 variables", {}, () => {
  const [truth, estimate] = [randomGraph(5000), randomGraph(5000, 1)];
  return () => compare(truth, estimate);
});

target("picture of 5,000 variables", {}, () => {
  const graph = randomGraph(5000);
  return async () => `${Math.round((await graphSvg(graph)).length / 1024)} KB of SVG`;
});

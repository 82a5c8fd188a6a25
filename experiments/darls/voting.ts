// The baselines: each site learns a graph of its own, and the edges are put to a vote.
import { discover, type DiscoverOptions, type Graph, type Table } from "../../mod.ts";
import { reachable } from "../../lib/graph/dag.ts";
import { pdagOf } from "../../lib/graph/graph.ts";
import { applyMeekRules, Pdag } from "../../lib/graph/pdag.ts";

/** The paper's settings of the local learners. */
export const LEARNERS: Readonly<Record<string, DiscoverOptions>> = {
  "hill climbing": { method: "hill-climbing", settings: { maxParents: 3 } },
  "PC": { method: "pc", settings: { alpha: 0.01 } },
  "GES": { method: "ges" },
};

/** Which of the edges that some site found may enter. */
export interface Ballot {
  /** Whether half of the sites must join the pair. */
  readonly needsMajority?: boolean;
  readonly mostEdges?: number;
}

/** Each site's own graph. */
export async function localGraphs(sites: readonly Table[], learner: string): Promise<Graph[]> {
  const graphs: Graph[] = [];
  for (const site of sites) graphs.push(await discover(site, { ...LEARNERS[learner], threads: 1 }));
  return graphs;
}

/** Adds orientations by falling votes unless they close a cycle, then applies Meek's rules. */
export function vote(
  graphs: readonly Graph[],
  variables: readonly string[],
  { needsMajority = false, mostEdges = Infinity }: Ballot = {},
): Pdag {
  const locals = graphs.map((graph) => pdagOf(graph, variables));
  const cast = locals.flatMap((local) => [
    ...local.directedArcs().map(([a, b]) => ({ a, b, isDirected: true })),
    ...local.undirectedArcs().map(([a, b]) => ({ a, b, isDirected: false })),
  ]);
  const ranked = [...Map.groupBy(cast, (one) => JSON.stringify(one)).values()]
    .sort((x, y) => y.length - x.length);
  const result = new Pdag(variables.length);
  let edges = 0;
  for (const [{ a, b, isDirected }] of ranked) {
    if (edges >= mostEdges || result.adjacent(a, b)) continue;
    const support = locals.filter((local) => local.adjacent(a, b)).length;
    if (needsMajority && 2 * support < locals.length) continue;
    if (!isDirected) result.link(a, b);
    else if (reachable(result.parents.map((family) => [...family]), [a])[b]) continue;
    else result.orient(a, b);
    edges++;
  }
  return applyMeekRules(result);
}

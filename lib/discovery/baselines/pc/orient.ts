import { reachable } from "../../../graph/dag.ts";
import { applyMeekRules, consistentExtension } from "../../../graph/pdag.ts";
import { positionsOf, range } from "../../../numeric/arrays.ts";
import type { Rules } from "../../search/rules.ts";
import type { Skeleton } from "./skeleton.ts";

/**
 * Directs a skeleton by knowledge, colliders and Meek's rules, and completes it to a DAG. Tests can
 * contradict each other: a collider gives way to any arrow drawn before it.
 */
export function orientSkeleton({ graph, separates }: Skeleton, rules: Rules): number[][] {
  const around = graph.neighbours.map((others) => [...others]);
  for (const [a, b] of graph.undirectedArcs()) {
    if (rules.requires(a, b) || !rules.allows(b, a)) graph.orient(a, b);
    else if (rules.requires(b, a) || !rules.allows(a, b)) graph.orient(b, a);
  }
  around.forEach((others, middle) => {
    let below: Uint8Array | undefined;
    others.forEach((a, at) => {
      for (const b of others.slice(0, at)) {
        if (graph.adjacent(a, b) || separates(a, b, middle) !== false) continue;
        below ??= reachable(graph.children.map((children) => [...children]), [middle]);
        if (below[a] || below[b]) continue;
        graph.orient(a, middle);
        graph.orient(b, middle);
      }
    });
  });
  // Contradictions can leave no DAG with these arrows; an edge forced against knowledge is dropped.
  return consistentExtension(applyMeekRules(graph), true).map((family, to) =>
    family.filter((from) => rules.allows(from, to) && !rules.requires(to, from))
  );
}

/** Any DAG on an unfinished skeleton, whose triples are too many and too unsure to judge. */
export function orientArbitrarily({ graph }: Skeleton, rules: Rules): number[][] {
  const position = positionsOf(rules.conform(range(graph.size)));
  return graph.neighbours.map((others, to) =>
    [...others].filter((from) => position[from] < position[to] && rules.allows(from, to))
  );
}

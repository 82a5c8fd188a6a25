import { findCycle, type Parents, topologicalOrder } from "../../graph/dag.ts";
import { range, sum } from "../../numeric/arrays.ts";
import type { Ordering, Solution } from "./ordering.ts";

/** New parents for some connected nodes. */
interface Patch {
  readonly nodes: readonly number[];
  readonly parents: Parents;
  readonly change: number;
}

/** Splits the nodes whose parents differ into groups that no edge joins. */
function changedGroups(before: Parents, after: Parents): number[][] {
  const changed = range(before.length).filter((node) => before[node].join() !== after[node].join());
  const leader = new Map(changed.map((node) => [node, node]));
  const leaderOf = (node: number): number => {
    while (leader.get(node) !== node) leader.set(node, node = leader.get(leader.get(node)!)!);
    return node;
  };
  for (const node of changed) {
    for (const parent of [...before[node], ...after[node]]) {
      if (leader.has(parent)) leader.set(leaderOf(parent), leaderOf(node));
    }
  }
  return [...Map.groupBy(changed, leaderOf).values()];
}

/**
 * Combines solutions that grew from the same start. The score is a sum over nodes, so separate
 * changes add up: they are taken best first, as long as they neither overlap nor close a cycle.
 */
export function mergeSolutions(
  { cache, rules }: Ordering,
  start: Solution,
  ends: readonly Solution[],
): Solution {
  if (ends.length === 1) return ends[0];
  const { tolerance } = cache.score;
  const costOf = (node: number, parents: Parents): number =>
    cache.cost(cache.find(node, parents[node]));
  const patches = ends.flatMap(({ parents }) =>
    changedGroups(start.parents, parents).map((nodes): Patch => {
      const change = sum(nodes.map((node) => costOf(node, parents) - costOf(node, start.parents)));
      return { nodes, parents, change: Math.abs(change) < tolerance ? 0 : Math.fround(change) };
    })
  );
  const merged = [...start.parents], isTaken = new Uint8Array(merged.length);
  const linksOf = (
    node: number,
    parents: Parents,
  ): number[] => [...parents[node], ...rules.precedence[node]];
  const links = merged.map((_, node) => linksOf(node, merged));
  for (const { nodes, parents, change } of patches.sort((a, b) => a.change - b.change)) {
    if (change > 0 || nodes.some((node) => isTaken[node])) continue;
    for (const node of nodes) links[node] = linksOf(node, parents);
    const fits = findCycle(links) === undefined;
    for (const node of nodes) {
      if (fits) [merged[node], isTaken[node]] = [parents[node], 1];
      else links[node] = linksOf(node, merged);
    }
  }
  return { order: topologicalOrder(links, start.order), parents: merged };
}

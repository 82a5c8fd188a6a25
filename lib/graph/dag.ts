import { positionsOf, range } from "../numeric/arrays.ts";

/** An edge between numbered nodes: `[from, to]`. */
export type Arc = readonly [from: number, to: number];

/** A directed graph on nodes 0, 1, ..., as the parents of each node. */
export type Parents = readonly (readonly number[])[];

/** The graph with these arcs. */
export function parentsFromArcs(size: number, arcs: Iterable<Arc>): number[][] {
  const parents = range(size).map((): number[] => []);
  for (const [from, to] of arcs) parents[to].push(from);
  return parents;
}

/** The arcs of a graph, grouped by head. */
export function arcsOf(parents: Parents): Arc[] {
  return parents.flatMap((family, to) => family.map((from): Arc => [from, to]));
}

/** The children of each node, which is also the graph with every arc reversed. */
export function childrenOf(parents: Parents): number[][] {
  return parentsFromArcs(parents.length, arcsOf(parents).map(([from, to]) => [to, from]));
}

/** Depth-first search up the parent links. Ends at the first cycle. */
function visitAncestorsFirst(
  parents: Parents,
  preferred: readonly number[],
): { order: number[]; cycle?: number[] } {
  const OPEN = 1, DONE = 2;
  const state = new Uint8Array(parents.length), nextParent = new Int32Array(parents.length);
  const order: number[] = [];
  for (const root of preferred) {
    if (state[root] === DONE) continue;
    const path = [root];
    while (path.length > 0) {
      const node = path[path.length - 1];
      state[node] = OPEN;
      if (nextParent[node] === parents[node].length) {
        state[node] = DONE;
        order.push(path.pop()!);
        continue;
      }
      const parent = parents[node][nextParent[node]++];
      if (state[parent] === OPEN) {
        return { order, cycle: path.slice(path.indexOf(parent)).reverse() };
      }
      if (state[parent] !== DONE) path.push(parent);
    }
  }
  return { order };
}

/** The nodes of some directed cycle, in the direction of its arcs, or undefined for a DAG. */
export function findCycle(parents: Parents): number[] | undefined {
  return visitAncestorsFirst(parents, range(parents.length)).cycle;
}

/** An order with parents first. It is `preferred` itself if that is already such an order. */
export function topologicalOrder(
  parents: Parents,
  preferred: readonly number[] = range(parents.length),
): number[] {
  const { order, cycle } = visitAncestorsFirst(parents, preferred);
  if (cycle) throw new RangeError(`Cannot sort a graph with the cycle ${cycle.join(" -> ")}.`);
  return order;
}

/** Marks the starting nodes and all that `links` lead to: ancestors along parents, and so on. */
export function reachable(links: Parents, starts: Iterable<number>): Uint8Array {
  const marked = new Uint8Array(links.length), stack = [...starts];
  for (const node of stack) marked[node] = 1;
  while (stack.length > 0) {
    for (const next of links[stack.pop()!]) {
      if (!marked[next]) stack.push(next);
      marked[next] = 1;
    }
  }
  return marked;
}

/** The share of the graph's arcs that point backwards in `order`; 0 if it has none. */
export function reversedShare(parents: Parents, order: readonly number[]): number {
  const position = positionsOf(order), arcs = arcsOf(parents);
  return arcs.filter(([from, to]) => position[from] > position[to]).length / (arcs.length || 1);
}

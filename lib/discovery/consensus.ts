import { parentsFromArcs, reachable, topologicalOrder } from "../graph/dag.ts";
import { Pdag } from "../graph/pdag.ts";
import { positionsOf } from "../numeric/arrays.ts";
import { knownDirections, type Structure, type Study } from "./learn.ts";
import type { ResampleOutcome } from "./resample.ts";

/** In how many resamples a pair was joined each way. `forward` is the more frequent direction. */
export interface PairTally {
  readonly from: number;
  readonly to: number;
  forward: number;
  backward: number;
  undirected: number;
}

function total({ forward, backward, undirected }: PairTally): number {
  return forward + backward + undirected;
}

/** Counts each pair's edges, most frequent first. `order` breaks all ties. */
export function tallyPairs(
  outcomes: readonly ResampleOutcome[],
  order: readonly number[],
): PairTally[] {
  const position = positionsOf(order), pairs = new Map<number, PairTally>();
  const tallyOf = (a: number, b: number): PairTally => {
    const [from, to] = position[a] < position[b] ? [a, b] : [b, a];
    const key = position[from] * order.length + position[to];
    if (!pairs.has(key)) pairs.set(key, { from, to, forward: 0, backward: 0, undirected: 0 });
    return pairs.get(key)!;
  };
  for (const { directed, undirected } of outcomes) {
    for (const [a, b] of directed) {
      tallyOf(a, b)[position[a] < position[b] ? "forward" : "backward"]++;
    }
    for (const [a, b] of undirected) tallyOf(a, b).undirected++;
  }
  return [...pairs]
    .sort(([keyA, a], [keyB, b]) => total(b) - total(a) || keyA - keyB)
    .map(([, pair]) =>
      pair.forward >= pair.backward
        ? pair
        : { ...pair, from: pair.to, to: pair.from, forward: pair.backward, backward: pair.forward }
    );
}

/**
 * The DAG of the pairs joined in most resamples. Surer directions go in first. An edge that would
 * close a cycle is turned round and marked undirected, or left out if knowledge forbids that.
 */
export function consensusOf(
  study: Study,
  pairs: readonly PairTally[],
  resamples: number,
  order: readonly number[],
): Structure {
  const size = order.length, { constraints } = study, isKnown = knownDirections(study);
  const parents = parentsFromArcs(size, constraints?.required ?? []);
  const marks = new Pdag(size, constraints?.required);
  const frequent = pairs.filter((pair) => 2 * total(pair) > resamples)
    .sort((a, b) => (b.forward - b.backward) - (a.forward - a.backward));
  for (const pair of frequent) {
    if (marks.adjacent(pair.from, pair.to)) continue;
    const closesCycle = reachable(parents, [pair.from])[pair.to] === 1;
    const [from, to] = closesCycle ? [pair.to, pair.from] : [pair.from, pair.to];
    if (constraints?.forbidden[from * size + to]) continue;
    parents[to].push(from);
    const isSettled = 2 * pair.forward > total(pair) || (pair.backward === 0 && isKnown(from, to));
    if (isSettled && !closesCycle) marks.orient(from, to);
    else marks.link(from, to);
  }
  return { parents, order: topologicalOrder(parents, order), marks, weights: [] };
}

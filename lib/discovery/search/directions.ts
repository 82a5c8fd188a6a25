import { arcsOf } from "../../graph/dag.ts";
import { cpdagOf, type Pdag } from "../../graph/pdag.ts";
import { positionsOf, sum } from "../../numeric/arrays.ts";
import type { Found } from "./search.ts";

/**
 * A direction counts as determined when the nearest equivalent graph that turns it round costs this
 * much more. On Gaussian data the two truly tie, and this is about four standard deviations of
 * their difference, which grows as more rows make the density estimate finer.
 */
function evidenceNeeded(rowCount: number): number {
  return 10 * rowCount ** 0.2;
}

/**
 * New parents for the nodes that undirected edges link to `from -> to`, in an equivalent DAG where
 * that edge is turned. Maximum cardinality search from `to` makes no new collider.
 */
function turned(
  cpdag: Pdag,
  position: Int32Array,
  from: number,
  to: number,
): Map<number, number[]> {
  const parents = new Map<number, number[]>(), frontier = new Map<number, number[]>([[to, []]]);
  for (let next: number | undefined = to; next !== undefined;) {
    const node: number = next;
    parents.set(node, [...cpdag.parents[node], ...frontier.get(node)!]);
    frontier.delete(node);
    for (const other of cpdag.neighbours[node]) {
      if (!parents.has(other)) frontier.set(other, [...frontier.get(other) ?? [], node]);
    }
    next = node === to ? from : [...frontier.keys()]
      .sort((a, b) =>
        frontier.get(b)!.length - frontier.get(a)!.length || position[a] - position[b]
      )[0];
  }
  return parents;
}

/** Which edges, of those that Markov equivalence leaves open, the score orients without the help of a doubtful node. */
export function supportedDirections(
  { order, parents, familyCost }: Pick<Found, "order" | "parents" | "familyCost">,
  rowCount: number,
  isDoubtful: (node: number) => boolean,
): (from: number, to: number) => boolean {
  const cpdag = cpdagOf(parents), position = positionsOf(order);
  const supported = new Set(
    arcsOf(parents).filter(([from, to]) => {
      if (!cpdag.neighbours[from].has(to)) return false;
      const changed = [...turned(cpdag, position, from, to)].filter(([node, others]) =>
        others.length !== parents[node].length ||
        others.some((other) => !parents[node].includes(other))
      );
      if (changed.some(([node]) => isDoubtful(node))) return false;
      const rise = sum(
        changed.map(([node, others]) => familyCost(node, others) - familyCost(node, parents[node])),
      );
      return rise > evidenceNeeded(rowCount);
    }).map(String),
  );
  return (from, to) => supported.has(`${from},${to}`);
}

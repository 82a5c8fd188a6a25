import { findCycle } from "../../../graph/dag.ts";
import { consistentExtension, cpdagOf, type Pdag } from "../../../graph/pdag.ts";
import { range } from "../../../numeric/arrays.ts";
import type { ApplyMove } from "./climb.ts";
import { type Move, parentsKeptInTurn } from "./moves.ts";

/** Directs the undirected edges at `node`: inwards from `parents`, and the rest outwards. */
function settle(graph: Pdag, node: number, parents: readonly number[]): void {
  for (const other of [...graph.neighbours[node]]) {
    if (parents.includes(other)) graph.orient(other, node);
    else graph.orient(node, other);
  }
}

/** A DAG of the class with the move made in it, if the class has one that allows the move. */
function dagAfter(graph: Pdag, move: Move): number[][] | undefined {
  const { kind, from, to, clique } = move, fixed = graph.clone();
  if (kind === "turn") settle(fixed, from, [...parentsKeptInTurn(graph, move), to]);
  settle(fixed, to, clique);
  if (kind === "insert") fixed.orient(from, to);
  const parents = consistentExtension(fixed);
  if (!parents || kind === "insert") return parents;
  if (kind === "delete") return parents.with(to, parents[to].filter((node) => node !== from));
  parents[from] = parents[from].filter((node) => node !== to);
  parents[to].push(from);
  return findCycle(parents) ? undefined : parents;
}

function isSame(a: ReadonlySet<number>, b: ReadonlySet<number>): boolean {
  return a.size === b.size && (a.size === 0 || a.isSubsetOf(b));
}

/** A sum of scrambled edges, which tells classes apart. */
function fingerprint({ size, parents, neighbours }: Pdag): number {
  let total = 0;
  for (let to = 0; to < size; to++) {
    for (const links of [parents, neighbours]) {
      for (const from of links[to]) {
        total += Math.round(2 ** 36 * Math.sin((1 + from * size + to) ** 1.5));
      }
    }
  }
  return total;
}

/**
 * Moves between equivalence classes, in which the arcs that `isKnown` names keep their direction.
 * No class is entered twice: a score that does not quite tie equivalent DAGs could go round forever.
 */
export function betweenClasses(isKnown: (from: number, to: number) => boolean): ApplyMove {
  const visited = new Set<number>();
  return (before, move) => {
    const parents = dagAfter(before, move);
    if (!parents) return undefined;
    const graph = cpdagOf(parents, isKnown), print = fingerprint(graph);
    if (visited.has(print)) return undefined;
    visited.add(print);
    const changed = range(graph.size).filter((node) =>
      node === move.from || node === move.to ||
      !isSame(graph.parents[node], before.parents[node]) ||
      !isSame(graph.neighbours[node], before.neighbours[node])
    );
    return { graph, changed };
  };
}

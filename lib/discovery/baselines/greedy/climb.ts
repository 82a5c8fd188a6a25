import type { Control } from "../../../base/control.ts";
import type { Pdag } from "../../../graph/pdag.ts";
import { range } from "../../../numeric/arrays.ts";
import { type Judge, type Move, MoveFinder, type MoveKind, parentsKeptInTurn } from "./moves.ts";

/** The graph after a move and the nodes whose edges differ, or undefined if no DAG allows it. */
export type ApplyMove = (
  graph: Pdag,
  move: Move,
) => { readonly graph: Pdag; readonly changed: readonly number[] } | undefined;

function leadsTo(graph: Pdag, a: number, b: number): boolean {
  return graph.children[a].has(b) || graph.neighbours[a].has(b);
}

/** Whether a path against no arrow, avoiding the clique, would close a cycle with the new edge. */
function closesCycle(graph: Pdag, move: Move): boolean {
  const { kind, from, to, clique, obstacle } = move;
  if (kind === "delete") return false;
  if (obstacle?.every((node, i) => i === 0 || leadsTo(graph, node, obstacle[i - 1]))) return true;
  const ends = kind === "insert" ? [from] : parentsKeptInTurn(graph, move);
  const cameFrom = new Map([[to, -1]]);
  for (const node of cameFrom.keys()) {
    if (ends.includes(node)) {
      const path = [];
      for (let at = node; at >= 0; at = cameFrom.get(at)!) path.push(at);
      move.obstacle = path;
      return true;
    }
    for (const links of [graph.children, graph.neighbours]) {
      for (const next of links[node]) {
        if (cameFrom.has(next) || clique.includes(next)) continue;
        if (kind === "insert" || next !== from) cameFrom.set(next, node);
      }
    }
  }
  return false;
}

function bestMove(graph: Pdag, lists: readonly (readonly Move[])[]): Move | undefined {
  let best: Move | undefined;
  for (const moves of lists) {
    for (const move of moves) {
      if (best && move.gain <= best.gain) break;
      if (!closesCycle(graph, move)) best = move;
    }
  }
  return best;
}

/**
 * Takes the best move of the given kinds until none lowers the cost. After each, only the nodes
 * next to a change list their moves again.
 */
export async function climb(
  start: Pdag,
  kinds: readonly MoveKind[],
  apply: ApplyMove,
  judge: Judge,
  control: Control,
): Promise<{ graph: Pdag; steps: number }> {
  const finders = range(start.size).map((node) => new MoveFinder(judge, node));
  const lists = finders.map((): Move[] => []), stale = new Set(finders.keys());
  const stage = `Trying to ${kinds.join(", ")} edges`;
  let graph = start, steps = 0;
  for (;;) {
    for (const node of stale) {
      if (control.due && !await control.proceed(stage, steps)) break;
      lists[node] = finders[node].find(graph, kinds, () => control.shouldStop());
    }
    stale.clear();
    const move = control.shouldStop() ? undefined : bestMove(graph, lists);
    if (!move) return { graph, steps };
    const outcome = apply(graph, move);
    if (!outcome) {
      lists[move.to] = lists[move.to].filter((other) => other !== move);
      continue;
    }
    graph = outcome.graph;
    steps++;
    for (const node of outcome.changed) {
      stale.add(node);
      if (kinds.includes("turn")) graph.parents[node].forEach((parent) => stale.add(parent));
      else if (node !== move.from && node !== move.to) continue;
      graph.neighbours[node].forEach((neighbour) => stale.add(neighbour));
    }
  }
}

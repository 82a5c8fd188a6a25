import type { Pdag } from "../../../graph/pdag.ts";
import { range } from "../../../numeric/arrays.ts";
import type { Score } from "../../scores/score.ts";
import type { Rules } from "../../search/rules.ts";

/** What a move does to the edge `from -> to`. A turn replaces `to -> from` by it. */
export type MoveKind = "insert" | "delete" | "turn";

/**
 * A change of one edge in some DAG of the current class, namely one in which the undirected edges
 * at `to` point inwards from `clique` and outwards otherwise. In a DAG the clique is empty.
 */
export interface Move {
  readonly kind: MoveKind;
  readonly from: number;
  readonly to: number;
  readonly clique: readonly number[];
  /** How much the cost falls. */
  readonly gain: number;
  /** The path that last ruled the move out, which is quicker to confirm than to find again. */
  obstacle?: readonly number[];
}

/** The score, and what the search may do with it. */
export interface Judge {
  readonly score: Pick<Score, "size" | "tolerance" | "cost">;
  readonly rules: Rules;
  /** Positive for every further parent that would lower the cost. Without it, all are tried. */
  readonly screen?: Score["hints"];
}

interface Addition {
  readonly from: number;
  readonly gain: number;
}

const ascending = (nodes: Iterable<number>): number[] => [...nodes].sort((a, b) => a - b);

function* cliquesAmong(graph: Pdag, nodes: readonly number[]): Generator<number[]> {
  yield [];
  for (const [at, node] of nodes.entries()) {
    const later = nodes.slice(at + 1).filter((other) => graph.adjacent(node, other));
    for (const rest of cliquesAmong(graph, later)) yield [node, ...rest];
  }
}

/** The parents that `from` has before a turn, other than `to`. */
export function parentsKeptInTurn(graph: Pdag, { from, to, clique }: Omit<Move, "gain">): number[] {
  const shared = clique.filter((node) => graph.neighbours[from].has(node));
  return ascending([...graph.parents[from], ...shared].filter((node) => node !== to));
}

/** Lists the improving moves into one node, keeping the scores that the next listing may need. */
export class MoveFinder {
  readonly #judge: Judge;
  readonly #to: number;
  #additions = new Map<string, readonly Addition[]>();

  constructor(judge: Judge, to: number) {
    this.#judge = judge;
    this.#to = to;
  }

  /** The moves that would lower the cost, best first. Some may still close a cycle. */
  find(graph: Pdag, kinds: readonly MoveKind[], shouldStop: () => boolean): Move[] {
    const to = this.#to, earlier = this.#additions, moves: Move[] = [];
    this.#additions = new Map();
    for (const clique of cliquesAmong(graph, ascending(graph.neighbours[to]))) {
      if (shouldStop()) break;
      const family = ascending([...graph.parents[to], ...clique]);
      if (kinds.includes("delete")) moves.push(...this.#deletions(graph, clique, family));
      if (family.length >= this.#judge.rules.maxParents) continue;
      if (kinds.includes("turn")) moves.push(...this.#turns(graph, clique, family));
      if (!kinds.includes("insert")) continue;
      const key = family.join(), additions = earlier.get(key) ?? this.#scoreAdditions(family);
      this.#additions.set(key, additions);
      // A node adjacent to an outward neighbour would close a cycle or make a second collider.
      const barred = new Set(graph.children[to]);
      for (const other of graph.neighbours[to]) {
        if (clique.includes(other)) continue;
        barred.add(other);
        for (const links of [graph.neighbours, graph.parents, graph.children]) {
          for (const node of links[other]) barred.add(node);
        }
      }
      for (const { from, gain } of additions) {
        if (!barred.has(from)) moves.push({ kind: "insert", from, to, clique, gain });
      }
    }
    return moves.sort((a, b) => b.gain - a.gain);
  }

  #scoreAdditions(family: readonly number[]): Addition[] {
    const { score, rules, screen } = this.#judge, to = this.#to;
    const hints = screen?.(to, family);
    const candidates = range(score.size).filter((from) =>
      (!hints || hints[from] > 0) && from !== to && !family.includes(from) && rules.allows(from, to)
    );
    const cost = score.cost(to, family);
    return candidates
      .map((from) => ({ from, gain: cost - score.cost(to, ascending([...family, from])) }))
      .filter(({ gain }) => gain > score.tolerance);
  }

  #deletions(graph: Pdag, clique: readonly number[], family: readonly number[]): Move[] {
    const { score, rules } = this.#judge, to = this.#to, cost = score.cost(to, family);
    return family.filter((from) =>
      !rules.requires(from, to) &&
      clique.every((node) => node === from || graph.adjacent(node, from))
    ).map((from): Move => {
      const gain = cost - score.cost(to, family.filter((node) => node !== from));
      return { kind: "delete", from, to, clique, gain };
    }).filter(({ gain }) => gain > score.tolerance);
  }

  #turns(graph: Pdag, clique: readonly number[], family: readonly number[]): Move[] {
    const { score, rules } = this.#judge, to = this.#to, cost = score.cost(to, family);
    return [...graph.children[to], ...graph.neighbours[to]].filter((from) =>
      !clique.includes(from) && rules.allows(from, to) && !rules.requires(to, from)
    ).map((from): Move => {
      const turn = { kind: "turn", from, to, clique } as const;
      const kept = parentsKeptInTurn(graph, turn);
      const gain = cost - score.cost(to, ascending([...family, from])) +
        score.cost(from, ascending([...kept, to])) - score.cost(from, kept);
      return { ...turn, gain };
    }).filter(({ gain }) => gain > score.tolerance);
  }
}

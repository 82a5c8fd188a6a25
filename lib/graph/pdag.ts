import { range } from "../numeric/arrays.ts";
import { type Arc, arcsOf, type Parents } from "./dag.ts";

/** A partially directed graph on numbered nodes, which searches edit in place. */
export class Pdag {
  readonly size: number;
  readonly parents: Set<number>[];
  readonly children: Set<number>[];
  /** The other ends of each node's undirected edges. */
  readonly neighbours: Set<number>[];

  constructor(size: number, directed: Iterable<Arc> = [], undirected: Iterable<Arc> = []) {
    const sets = (): Set<number>[] => range(size).map(() => new Set());
    this.size = size;
    this.parents = sets();
    this.children = sets();
    this.neighbours = sets();
    for (const [from, to] of directed) this.orient(from, to);
    for (const [a, b] of undirected) this.link(a, b);
  }

  adjacent(a: number, b: number): boolean {
    return this.neighbours[a].has(b) || this.parents[a].has(b) || this.children[a].has(b);
  }

  /** Removes any edge between the two nodes. */
  unlink(a: number, b: number): void {
    for (const sets of [this.parents, this.children, this.neighbours]) {
      sets[a].delete(b);
      sets[b].delete(a);
    }
  }

  /** Makes the edge between the two nodes undirected, adding it if need be. */
  link(a: number, b: number): void {
    this.unlink(a, b);
    this.neighbours[a].add(b);
    this.neighbours[b].add(a);
  }

  /** Makes the edge between the two nodes `from -> to`, adding it if need be. */
  orient(from: number, to: number): void {
    this.unlink(from, to);
    this.parents[to].add(from);
    this.children[from].add(to);
  }

  directedArcs(): Arc[] {
    return arcsOf(this.parents.map((family) => [...family]));
  }

  /** Each undirected edge once, smaller index first. */
  undirectedArcs(): Arc[] {
    return arcsOf(this.neighbours.map((others) => [...others])).filter(([a, b]) => a < b);
  }

  clone(): Pdag {
    return new Pdag(this.size, this.directedArcs(), this.undirectedArcs());
  }
}

/** Whether one of Meek's four rules turns the undirected edge `a - b` into `a -> b`. */
function isForced(graph: Pdag, a: number, b: number): boolean {
  for (const c of graph.parents[a]) if (!graph.adjacent(c, b)) return true;
  const shared: number[] = [];
  for (const c of graph.parents[b]) {
    if (graph.children[a].has(c)) return true;
    if (!graph.adjacent(a, c)) continue;
    if (graph.neighbours[a].has(c)) {
      if (shared.some((other) => !graph.adjacent(other, c))) return true;
      shared.push(c);
    }
    for (const d of graph.parents[c]) {
      if (graph.neighbours[a].has(d) && !graph.adjacent(d, b)) return true;
    }
  }
  return false;
}

/** Orients, in place, every edge whose other direction would make a cycle or a new collider. */
export function applyMeekRules(graph: Pdag): Pdag {
  for (let changed = true; changed;) {
    changed = false;
    for (let a = 0; a < graph.size; a++) {
      for (const b of graph.neighbours[a]) {
        if (!isForced(graph, a, b)) continue;
        graph.orient(a, b);
        changed = true;
      }
    }
  }
  return graph;
}

/**
 * The CPDAG of a DAG: an arc stays directed if every Markov equivalent DAG has it. Arcs for which
 * `isKnown` holds (by knowledge, interventions or the noise model) are fixed too, with all they imply.
 */
export function cpdagOf(parents: Parents, isKnown?: (from: number, to: number) => boolean): Pdag {
  const arcs = arcsOf(parents), graph = new Pdag(parents.length, [], arcs);
  for (const [from, to] of arcs) {
    const inCollider = parents[to].some((other) => other !== from && !graph.adjacent(other, from));
    if (inCollider || isKnown?.(from, to)) graph.orient(from, to);
  }
  return applyMeekRules(graph);
}

/**
 * A DAG with the same edges, directions and colliders as `pdag`, or undefined if there is none
 * (Dor and Tarsi's algorithm). With `force`, a DAG is returned regardless: where no node can be a
 * sink, the one with the fewest outgoing arcs becomes one.
 */
export function consistentExtension(pdag: Pdag, force: true): number[][];
export function consistentExtension(pdag: Pdag, force?: boolean): number[][] | undefined;
export function consistentExtension(pdag: Pdag, force = false): number[][] | undefined {
  const rest = pdag.clone(), parents = range(pdag.size).map((): number[] => []);
  const around = (node: number): number[] => [
    ...rest.parents[node],
    ...rest.neighbours[node],
    ...rest.children[node],
  ];
  const canBeSink = (node: number): boolean =>
    rest.children[node].size === 0 &&
    [...rest.neighbours[node]].every((a) =>
      around(node).every((b) => a === b || rest.adjacent(a, b))
    );
  const remaining = new Set(range(pdag.size).reverse());
  const takeSink = (node: number): void => {
    parents[node] = around(node).sort((a, b) => a - b);
    for (const other of parents[node]) rest.unlink(node, other);
    remaining.delete(node);
  };
  while (remaining.size > 0) {
    const before = remaining.size;
    for (const node of remaining) if (canBeSink(node)) takeSink(node);
    if (remaining.size < before) continue;
    if (!force) return undefined;
    takeSink(
      [...remaining].reduce((a, b) => rest.children[b].size < rest.children[a].size ? b : a),
    );
  }
  return parents;
}

import { InputError, quote, suggest } from "../base/errors.ts";
import { type Arc, arcsOf, findCycle, type Parents, parentsFromArcs } from "./dag.ts";
import { consistentExtension, Pdag } from "./pdag.ts";

/** An edge between named variables. */
export interface Edge {
  /** The cause. */
  readonly from: string;
  /** The effect. */
  readonly to: string;
  /** The linear coefficient of `from` in the equation of `to`, in the data's units. */
  readonly weight?: number;
  /** False if the data cannot tell the direction; `from -> to` is then one possible choice. */
  readonly directed?: boolean;
  /** The share of bootstrap resamples in which the two variables were adjacent. */
  readonly confidence?: number;
  /** The share of bootstrap resamples in which the edge was determined to point this way. */
  readonly directionConfidence?: number;
}

/** A graph on named variables. Results of `discover` are graphs too. */
export interface Graph {
  /** All variables, isolated ones included. */
  readonly variables: readonly string[];
  /** At most one edge per pair of variables. */
  readonly edges: readonly Edge[];
}

/** Gives the nodes of a numbered graph their names. */
export function namedGraph(variables: readonly string[], parents: Parents): Graph {
  const edges = arcsOf(parents).map(([from, to]) => ({ from: variables[from], to: variables[to] }));
  return { variables, edges };
}

/** Each edge as an arc between positions in `variables`. Unknown names and loops are refused. */
export function numberedArcs(graph: Graph, variables: readonly string[] = graph.variables): Arc[] {
  const positions = new Map(variables.map((name, index) => [name, index]));
  const find = (name: string): number => {
    const position = positions.get(name);
    if (position !== undefined) return position;
    throw new InputError(
      `An edge names the unknown variable ${quote(name)}. ${suggest(name, variables)}`,
    );
  };
  return graph.edges.map(({ from, to }) => {
    if (from === to) throw new InputError(`The graph has an edge from ${quote(from)} to itself.`);
    return [find(from), find(to)];
  });
}

/** A cycle of numbered nodes as `"a" -> "b" -> "a"`. */
export function describeCycle(cycle: readonly number[], variables: readonly string[]): string {
  return [...cycle, cycle[0]].map((node) => quote(variables[node])).join(" -> ");
}

/** The graph with its direction marks. An edge listed in both directions counts as undirected. */
export function pdagOf(graph: Graph, variables: readonly string[] = graph.variables): Pdag {
  const pdag = new Pdag(variables.length);
  numberedArcs(graph, variables).forEach(([from, to], index) => {
    const isOpen = graph.edges[index].directed === false || pdag.parents[from].has(to) ||
      pdag.neighbours[from].has(to);
    if (isOpen) pdag.link(from, to);
    else pdag.orient(from, to);
  });
  return pdag;
}

function colliderCount(parents: Parents, skeleton: Pdag): number {
  let count = 0;
  for (const family of parents) {
    for (const a of family) for (const b of family) if (a < b && !skeleton.adjacent(a, b)) count++;
  }
  return count;
}

/**
 * The DAG that a graph stands for. Undirected edges point as they are listed, unless that makes a
 * cycle or a collider that the marks rule out. A directed cycle is refused.
 */
export function dagOf(graph: Graph, variables: readonly string[] = graph.variables): number[][] {
  const pdag = pdagOf(graph, variables), size = variables.length;
  const directed = parentsFromArcs(size, pdag.directedArcs()), cycle = findCycle(directed);
  if (cycle) throw new InputError(`The graph has a cycle: ${describeCycle(cycle, variables)}.`);
  const listed = parentsFromArcs(size, numberedArcs(graph, variables))
    .map((family) => [...new Set(family)]);
  const isAcyclic = findCycle(listed) === undefined;
  if (isAcyclic && colliderCount(listed, pdag) === colliderCount(directed, pdag)) return listed;
  return consistentExtension(pdag) ?? (isAcyclic ? listed : consistentExtension(pdag, true));
}

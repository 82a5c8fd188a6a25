import { InputError, listNames } from "../base/errors.ts";
import { arcsOf, reversedShare, topologicalOrder } from "./dag.ts";
import { dagOf, type Graph } from "./graph.ts";
import { cpdagOf, Pdag } from "./pdag.ts";
import { structuralInterventionDistance } from "./sid.ts";

/** How the edges of an estimate fall against those of the truth. */
export interface EdgeCounts {
  /** Edges in both graphs with the same direction or mark (TP). */
  readonly truePositives: number;
  /** Edges in both graphs with another direction or mark (R). */
  readonly reversed: number;
  /** Estimated edges between variables that the truth does not join (FP). */
  readonly falsePositives: number;
  /** True edges between variables that the estimate does not join (M). */
  readonly missing: number;
  /** Structural Hamming distance: R + FP + M. */
  readonly shd: number;
  /** The share of estimated edges that are true positives; 1 if none is estimated or true. */
  readonly precision: number;
  /** The share of true edges that are found with the right direction. */
  readonly recall: number;
  /** The harmonic mean of precision and recall. */
  readonly f1: number;
  /** True positives over the edges in either graph. */
  readonly jaccard: number;
}

/** The distances between two graphs. The top-level counts compare the two DAGs. */
export interface Comparison extends EdgeCounts {
  /** The SHD between the two Markov equivalence classes. */
  readonly cpdagShd: number;
  /** Structural intervention distance: ordered pairs whose effect the estimate gets wrong. */
  readonly sid: number;
  /** The share of true edges that point backwards in the estimate's order. */
  readonly reversedShare: number;
  /** The counts between the two equivalence classes. */
  readonly cpdag: EdgeCounts;
  /** The counts with directions ignored. */
  readonly skeleton: EdgeCounts;
  /** The number of edges in the truth. */
  readonly trueEdges: number;
  /** The number of edges in the estimate. */
  readonly estimatedEdges: number;
}

/** Counts the edges of two partially directed graphs on the same nodes. */
export function countEdges(truth: Pdag, estimate: Pdag): EdgeCounts {
  const directed = estimate.directedArcs(), undirected = estimate.undirectedArcs();
  const found = directed.length + undirected.length;
  const wanted = truth.directedArcs().length + truth.undirectedArcs().length;
  const shared = [...directed, ...undirected].filter(([a, b]) => truth.adjacent(a, b)).length;
  const truePositives = directed.filter(([from, to]) => truth.parents[to].has(from)).length +
    undirected.filter(([a, b]) => truth.neighbours[a].has(b)).length;
  const share = (total: number): number =>
    total > 0 ? truePositives / total : Number(found + wanted === 0);
  return {
    truePositives,
    reversed: shared - truePositives,
    falsePositives: found - shared,
    missing: wanted - shared,
    shd: found + wanted - shared - truePositives,
    precision: share(found),
    recall: share(wanted),
    f1: share((found + wanted) / 2),
    jaccard: share(found + wanted - truePositives),
  };
}

/** An edge list omits isolated variables, so either graph may lack some, but not most on both sides. */
function sharedVariables(truth: Graph, estimate: Graph): string[] {
  const inTruth = new Set(truth.variables);
  const extra = estimate.variables.filter((name) => !inTruth.has(name));
  if (extra.length > 0 && extra.length === estimate.variables.length && inTruth.size > 0) {
    throw new InputError(
      `Cannot compare graphs that share no variable: the truth has ${
        listNames(truth.variables, 3)
      }; the estimate has ${listNames(extra, 3)}.`,
    );
  }
  return [...truth.variables, ...extra];
}

/**
 * Measures how far an estimated graph is from the true one. Variables are matched by name; one
 * that a graph does not list is isolated there.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 *
 * const variables = ["rain", "mud"];
 * const result = compare(
 *   { variables, edges: [{ from: "rain", to: "mud" }] },
 *   { variables, edges: [{ from: "mud", to: "rain" }] },
 * );
 * strictEqual(result.shd, 1);
 * strictEqual(result.cpdagShd, 0); // both say the same about independence
 * ```
 */
export function compare(
  truth: Graph,
  estimate: Graph & { readonly order?: readonly string[] },
): Comparison {
  const variables = sharedVariables(truth, estimate), size = variables.length;
  const trueDag = dagOf(truth, variables), estimatedDag = dagOf(estimate, variables);
  const trueArcs = arcsOf(trueDag), estimatedArcs = arcsOf(estimatedDag);
  const index = new Map(variables.map((name, position) => [name, position]));
  const preferred = new Set([...estimate.order ?? [], ...estimate.variables, ...variables]);
  const order = topologicalOrder(
    estimatedDag,
    [...preferred].flatMap((name) => index.get(name) ?? []),
  );
  const cpdag = countEdges(cpdagOf(trueDag), cpdagOf(estimatedDag));
  return {
    ...countEdges(new Pdag(size, trueArcs), new Pdag(size, estimatedArcs)),
    cpdagShd: cpdag.shd,
    sid: structuralInterventionDistance(trueDag, estimatedDag),
    reversedShare: reversedShare(trueDag, order),
    cpdag,
    skeleton: countEdges(new Pdag(size, [], trueArcs), new Pdag(size, [], estimatedArcs)),
    trueEdges: trueArcs.length,
    estimatedEdges: estimatedArcs.length,
  };
}

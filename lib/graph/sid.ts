import { childrenOf, type Parents, reachable } from "./dag.ts";

// How a walk from the treatment arrived at a node.
const CAUSAL = 0, CAUSAL_BLOCKED = 1, ALONG_ARC = 2, AGAINST_ARC = 3;

/**
 * Marks each outcome for which `adjusted` is no valid adjustment set for the effect of `treatment`:
 * a directed walk to it is blocked, or a non-causal walk is open. One pass over the graph, after
 * Henckel, Würtzen and Weichwald, "Adjustment Identification Distance: A gadjid for Causal
 * Structure Learning".
 */
function invalidOutcomes(
  parents: Parents,
  children: Parents,
  treatment: number,
  adjusted: ReadonlySet<number>,
): Uint8Array {
  const invalid = new Uint8Array(parents.length), seen = new Uint8Array(4 * parents.length);
  const stack: number[] = [];
  const enter = (nodes: readonly number[], arrival: number): void => {
    for (const node of nodes) {
      if (node === treatment || seen[4 * node + arrival]) continue;
      seen[4 * node + arrival] = 1;
      stack.push(4 * node + arrival);
    }
  };
  enter(children[treatment], CAUSAL);
  enter(parents[treatment], AGAINST_ARC);
  while (stack.length > 0) {
    const state = stack.pop()!, node = state >> 2, arrival = state & 3;
    const isAdjusted = adjusted.has(node);
    if (arrival !== CAUSAL) invalid[node] = 1;
    if (arrival === CAUSAL_BLOCKED || (arrival === CAUSAL && isAdjusted)) {
      enter(children[node], CAUSAL_BLOCKED);
    } else if (!isAdjusted) enter(children[node], arrival === CAUSAL ? CAUSAL : ALONG_ARC);
    const passesUp = arrival === AGAINST_ARC
      ? !isAdjusted
      : isAdjusted && arrival !== CAUSAL_BLOCKED;
    if (passesUp) enter(parents[node], AGAINST_ARC);
  }
  return invalid;
}

/**
 * The number of ordered pairs (treatment, outcome) whose interventional law comes out wrong in
 * `truth` when one adjusts for the treatment's parents in `estimate`. O(nodes x edges).
 */
export function structuralInterventionDistance(truth: Parents, estimate: Parents): number {
  const children = childrenOf(truth);
  let mistakes = 0;
  for (let treatment = 0; treatment < truth.length; treatment++) {
    const adjusted = new Set(estimate[treatment]);
    const isDescendant = reachable(children, [treatment]);
    const invalid = invalidOutcomes(truth, children, treatment, adjusted);
    for (let outcome = 0; outcome < truth.length; outcome++) {
      // For its own parents the estimate claims "no effect", which only descendants refute.
      if (outcome !== treatment) {
        mistakes += (adjusted.has(outcome) ? isDescendant : invalid)[outcome];
      }
    }
  }
  return mistakes;
}

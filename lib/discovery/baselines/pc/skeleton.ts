import type { Control } from "../../../base/control.ts";
import { Pdag } from "../../../graph/pdag.ts";
import { range, sum } from "../../../numeric/arrays.ts";
import type { Rules } from "../../search/rules.ts";
import type { IndependenceTest } from "./independence.ts";

/** The edges that no test removed. */
export interface Skeleton {
  readonly graph: Pdag;
  /** Whether `middle` is in the set that separated two nodes; undefined if no test separated them. */
  separates(a: number, b: number, middle: number): boolean | undefined;
  /** The depth that was too costly to begin, if any. */
  readonly skippedDepth?: number;
}

/** Without a given limit, a depth is begun only if its tests take about this many nanoseconds. */
const EFFORT_PER_DEPTH = 4e9;

/** The number of ways to choose a tested neighbour and a condition among the others. */
function testCount(degree: number, depth: number): number {
  return range(depth).reduce((count, i) => count * Math.max(0, degree - 1 - i) / (i + 1), degree);
}

/** Calls `separate` with the first set of `depth` others that cuts each open one from `node`. */
function testNeighbours(
  conditioner: ReturnType<IndependenceTest["open"]>,
  isOpen: boolean[],
  depth: number,
  separate: (place: number, given: readonly number[]) => void,
  control: Control,
): void {
  const given: number[] = [], isGiven = new Uint8Array(isOpen.length);
  let openCount = isOpen.filter(Boolean).length;
  const extend = (first: number): void => {
    if (given.length === depth) {
      for (let place = 0; place < isOpen.length; place++) {
        if (!isOpen[place] || isGiven[place] || !conditioner.isIndependent(place)) continue;
        isOpen[place] = false;
        openCount--;
        separate(place, given);
      }
      return;
    }
    if (control.shouldStop()) return;
    const last = isOpen.length - depth + given.length;
    for (let place = first; place <= last && openCount > 0; place++) {
      if (!conditioner.push(place)) continue;
      given.push(place);
      isGiven[place] = 1;
      extend(place + 1);
      isGiven[place] = 0;
      given.pop();
      conditioner.pop();
    }
  };
  extend(0);
}

/**
 * Removes each edge whose ends some set of neighbours separates, trying small sets first. The
 * neighbours are frozen during each depth, so the result does not depend on the variables' order.
 */
export async function findSkeleton(
  size: number,
  test: IndependenceTest,
  rules: Rules,
  maxDepth: number | null,
  control: Control,
): Promise<Skeleton> {
  const graph = new Pdag(size), separators = new Map<number, readonly number[]>();
  const pairKey = (a: number, b: number): number => Math.min(a, b) * size + Math.max(a, b);
  const isRequired = (a: number, b: number): boolean =>
    rules.requires(a, b) || rules.requires(b, a);
  const isPossible = (a: number, b: number): boolean => rules.allows(a, b) || rules.allows(b, a);
  const separates: Skeleton["separates"] = (a, b, middle) =>
    isPossible(a, b) ? separators.get(pairKey(a, b))?.includes(middle) ?? false : undefined;

  // Depth 0 adds edges, where later depths remove them, so the complete graph is never stored.
  for (let node = 0; node < size && await control.proceed("Testing pairs", node, size); node++) {
    const conditioner = test.open(node, range(node), 0);
    for (let other = 0; other < node; other++) {
      if (
        isRequired(node, other) || (isPossible(node, other) && !conditioner.isIndependent(other))
      ) {
        graph.link(node, other);
      }
    }
  }
  for (let depth = 1; depth <= (maxDepth ?? size) && !control.shouldStop(); depth++) {
    const frozen = graph.neighbours.map((others) => [...others]);
    const tests = sum(frozen.map(({ length }) => testCount(length, depth)));
    if (tests === 0) break;
    if (maxDepth === null && depth > 1 && tests * test.effort > EFFORT_PER_DEPTH) {
      return { graph, separates, skippedDepth: depth };
    }
    for (const [node, others] of frozen.entries()) {
      if (!await control.proceed(`Testing with ${depth} given`, node, size)) break;
      if (others.length <= depth) continue;
      const isOpen = others.map((other) => graph.adjacent(node, other) && !isRequired(node, other));
      testNeighbours(test.open(node, others, depth), isOpen, depth, (place, given) => {
        graph.unlink(node, others[place]);
        separators.set(pairKey(node, others[place]), given.map((at) => others[at]));
      }, control);
    }
  }
  return { graph, separates };
}

import { positionsOf } from "../../numeric/arrays.ts";
import type { IndependenceTest } from "../baselines/pc/independence.ts";
import { findSkeleton } from "../baselines/pc/skeleton.ts";
import type { Problem } from "../method.ts";
import { Rules } from "../search/rules.ts";
import { KernelIndependenceTest } from "./kci.ts";

// A test takes about five times this, but PC counts tests on edges that it soon removes.
const NANOSECONDS_PER_ROW = 200;

function atLevel(test: KernelIndependenceTest, alpha: number, rowCount: number): IndependenceTest {
  return {
    effort: NANOSECONDS_PER_ROW * rowCount,
    open(node, others) {
      const given: number[] = [];
      return {
        push: (place) => given.push(others[place]) > 0,
        pop: () => void given.pop(),
        isIndependent: (place) => test.pValue(node, others[place], given, alpha) > alpha,
      };
    },
  };
}

/** The skeleton that PC finds with the kernel test, each edge pointing along `order`. */
export async function pcKciPrune(
  problem: Pick<Problem, "standardised" | "seed" | "control" | "warn">,
  order: readonly number[],
  alpha: number,
  maxDepth: number | null,
): Promise<number[][]> {
  const { standardised, seed, control } = problem, size = order.length, place = positionsOf(order);
  const test = atLevel(
    new KernelIndependenceTest(standardised, seed),
    alpha,
    standardised[0].length,
  );
  const rules = new Rules(size, undefined, null);
  const { graph, skippedDepth } = await findSkeleton(size, test, rules, maxDepth, control);
  if (skippedDepth) {
    problem.warn(
      `PC-KCI left out the many tests given ${skippedDepth} or more variables, so extra edges may remain. Set maxDepth to run them.`,
    );
  }
  return graph.neighbours.map((others, node) =>
    [...others].filter((other) => place[other] < place[node])
  );
}

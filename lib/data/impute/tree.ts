import { range } from "../../numeric/arrays.ts";
import type { Random } from "../../numeric/random.ts";
import type { Variable } from "./variable.ts";

const MAX_DEPTH = 12;

/** Sends each row to a branch: its category, or its side of the mean. */
interface Split {
  readonly branches: number;
  branchOf(row: number): number;
}

function splitOf({ values, levels }: Variable, rows: readonly number[]): Split {
  if (levels > 0) return { branches: levels, branchOf: (row) => values[row] };
  const threshold = rows.reduce((total, row) => total + values[row], 0) / rows.length + 1e-9;
  return { branches: 2, branchOf: (row) => values[row] > threshold ? 1 : 0 };
}

/** The log-likelihood of the target's categories within the branches, less `penalty` per parameter. */
function scoreOf(
  split: Split,
  { values, levels }: Variable,
  rows: readonly number[],
  penalty: number,
): number {
  const counts = new Int32Array(split.branches * levels), totals = new Int32Array(split.branches);
  for (const row of rows) {
    const branch = split.branchOf(row);
    counts[branch * levels + values[row]]++;
    totals[branch]++;
  }
  let score = 0;
  counts.forEach((count, cell) => {
    if (count > 0) score += count * Math.log(count / totals[Math.floor(cell / levels)]) - penalty;
  });
  return score + penalty * totals.filter(Boolean).length;
}

/**
 * Redraws the gaps of a categorical variable: each takes the category of a random row in its leaf
 * of a classification tree, which captures interactions that a regression would miss.
 */
export function drawByTree(
  variable: Variable,
  predictors: readonly Variable[],
  random: Random,
): void {
  const { values, gaps, donors } = variable;
  const grow = (rows: readonly number[], open: readonly number[], depth: number): void => {
    const penalty = Math.log(rows.length) / 2;
    let best: Split | undefined;
    let bestScore = scoreOf({ branches: 1, branchOf: () => 0 }, variable, rows, penalty) +
      Math.log(1 + predictors.length);
    for (const predictor of depth < MAX_DEPTH && bestScore < 0 ? predictors : []) {
      const split = splitOf(predictor, rows), score = scoreOf(split, variable, rows, penalty);
      if (score > bestScore + 1e-6) [best, bestScore] = [split, score];
    }
    const parts = Map.groupBy(rows, (row) => best?.branchOf(row));
    for (const [branch, some] of Map.groupBy(open, (gap) => best?.branchOf(gaps[gap]))) {
      if (best && parts.has(branch)) grow(parts.get(branch)!, some, depth + 1);
      else {for (const gap of some) {
          values[gaps[gap]] = values[donors[gap] = rows[random.integer(rows.length)]];
        }}
    }
  };
  grow(variable.known, range(gaps.length), 0);
}

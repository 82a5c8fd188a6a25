import { centreAndSpread, quantileOfSorted, standardiseInto, sum } from "../../numeric/arrays.ts";
import type { Matrix } from "../../numeric/matrix.ts";
import { gram } from "../../numeric/products.ts";
import type { Problem } from "../method.ts";
import { inRows } from "./samples.ts";

/** A problem whose skewed columns are replaced by their logarithms. */
export interface Logged {
  readonly problem: Problem;
  /** The columns that changed. */
  readonly nodes: readonly number[];
  /** Added to a cost on the new columns, this makes it a cost of the old ones: -2 ln Jacobian. */
  readonly correction: number;
}

const TAIL_SHARE = 0.025;
/** A column is skewed if one tail reaches this many times as far from the median as the other. */
const MIN_TAIL_RATIO = 1.5;
/** The origin keeps this share of the distance to the median away from the nearest value. */
const MIN_CLEARANCE = 0.01;

/**
 * The origin from which the logarithms of the distances have even tails, as in a three-parameter
 * log-normal law. It moves with any shift, scale or sign of the column. Undefined without skew.
 */
function originOf(values: Float64Array): number | undefined {
  const sorted = values.toSorted(), median = quantileOfSorted(sorted, 0.5);
  const below = median - quantileOfSorted(sorted, TAIL_SHARE),
    above = quantileOfSorted(sorted, 1 - TAIL_SHARE) - median;
  const short = Math.min(below, above), long = Math.max(below, above);
  if (!(short > 1e-9 && long > MIN_TAIL_RATIO * short)) return undefined;
  const reach = Math.abs(median - sorted[above > below ? 0 : sorted.length - 1]);
  const distance = Math.max(short * long / (long - short), (1 + MIN_CLEARANCE) * reach);
  return above > below ? median - distance : median + distance;
}

/** Takes logarithms of the skewed numeric columns. Concentrations and prices often multiply where other things add. */
export function withLogarithms(problem: Problem): Logged {
  const nodes: number[] = [];
  let correction = 0, matrix: Matrix | undefined;
  const standardised = problem.standardised.map((values, node) => {
    const origin = problem.table.columns[node].kind === "numeric" ? originOf(values) : undefined;
    if (origin === undefined) return values;
    const logs = new Float64Array(values.length);
    for (let row = 0; row < logs.length; row++) {
      logs[row] = Math.log(Math.abs(values[row] - origin));
    }
    const judged = inRows(logs, problem.observedRows[node]);
    nodes.push(node);
    correction += 2 * (sum(judged) + judged.length * Math.log(centreAndSpread(logs).spread));
    return standardiseInto(logs, logs);
  });
  return {
    problem: { ...problem, standardised, correlation: () => matrix ??= gram(standardised) },
    nodes,
    correction,
  };
}

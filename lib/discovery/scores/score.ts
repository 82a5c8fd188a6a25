/**
 * Judges a variable given a set of parents. A graph's cost is the sum over its variables; lower is
 * better, and the unit is that of BIC, -2 log-likelihood. Parents are listed in ascending order.
 */
export interface Score {
  readonly size: number;
  /** About what one needless edge costs. Searches scale their thresholds by it. */
  readonly penalty: number;
  /** Differences in cost below this are rounding noise. */
  readonly tolerance: number;
  /** A search stops growing a family once this many of the best hinted additions have proved false. */
  readonly tries: number;
  /** The penalised cost, or Infinity for a family that cannot be fitted. */
  cost(node: number, parents: readonly number[]): number;
  /**
   * Per variable, a positive number if adding it (or dropping it, for a parent) is worth trying;
   * larger is more promising. A search checks each hint against `cost`. Valid until the next call.
   */
  hints(node: number, parents: readonly number[]): Float64Array;
  /** A fast way to the cost of every parent set, indexed by its bit mask over all variables. */
  allCosts?(node: number): Float64Array;
  /** Lets a later score have this one's memory. No call may follow. */
  release?(): void;
}

/** The default cost of an edge: BIC's ln n, plus 3 ln p against chance finds among many pairs. */
export function defaultPenalty(rowCount: number, size: number): number {
  return Math.log(rowCount) + 3 * Math.log(size);
}

/** The cost of a whole graph. */
export function graphCost(score: Score, parents: readonly (readonly number[])[]): number {
  return parents.reduce(
    (total, family, node) => total + score.cost(node, family.toSorted((a, b) => a - b)),
    0,
  );
}

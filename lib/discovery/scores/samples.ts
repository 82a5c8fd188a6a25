import { centreAndSpread, gather, range, standardise } from "../../numeric/arrays.ts";
import { correlation, gram } from "../../numeric/products.ts";
import { Random } from "../../numeric/random.ts";
import type { Problem } from "../method.ts";
import { categoriesOf } from "./categories.ts";
import { checkGaussianMemory, type GaussianStatistics, type Sample } from "./gaussian.ts";

/** Rows by index; undefined means all of them. */
export type RowSet = Int32Array | undefined;

/** What the scores that look at single rows need. Plain, so that it can go to a thread. */
export interface RowStatistics {
  readonly gaussian: GaussianStatistics;
  /** Standardised columns; of a random subset of rows, if there are many. */
  readonly columns: readonly Float64Array[];
  /** Per sample, how often it holds each of those rows. */
  readonly masks: readonly Float32Array[];
  /** Whether each column has just two values, and so no noise law. */
  readonly isBinary: readonly boolean[];
}

/** The values in these rows. */
export function inRows(values: Float64Array, rows: RowSet): Float64Array {
  return rows ? gather(values, rows) : values;
}

/** Groups the variables by the rows that judge them. Sample 0 is all rows. */
export function groupSamples(
  observedRows: readonly RowSet[],
): { rowSets: RowSet[]; sampleOf: number[] } {
  const rowSets: RowSet[] = [undefined];
  const sampleOf = observedRows.map((rows) => {
    const known = rowSets.findIndex((other) =>
      other?.length === rows?.length && (other?.every((row, i) => row === rows![i]) ?? true)
    );
    return known >= 0 ? known : rowSets.push(rows) - 1;
  });
  return { rowSets, sampleOf };
}

/** 1 in each row of the set. */
export function maskOf(rows: RowSet, rowCount: number): Float32Array {
  const mask = new Float32Array(rowCount).fill(rows ? 0 : 1);
  for (const row of rows ?? []) mask[row] = 1;
  return mask;
}

/** The moments of standardised columns in the rows that judge each variable. */
export function momentsOf(
  columns: readonly Float64Array[],
  observedRows: readonly RowSet[],
  whole: Sample["correlation"],
): Omit<GaussianStatistics, "penalty"> {
  const { rowSets, sampleOf } = groupSamples(observedRows);
  checkGaussianMemory(columns.length, rowSets.length);
  const samples = rowSets.map((rows): Sample => {
    if (!rows?.length) return { correlation: whole, rowCount: rows ? 0 : columns[0].length };
    const kept = columns.map((values) => inRows(values, rows));
    // Rounding must not make a column that is constant in these rows look as if it varied.
    const spreads = kept.map((values) => centreAndSpread(values).spread).map((spread) =>
      spread > 1e-12 ? spread : 0
    );
    return {
      correlation: correlation(
        kept.map((values, j) => spreads[j] > 0 ? values : new Float64Array(rows.length)),
      ),
      rowCount: rows.length,
      spreads,
    };
  });
  return { samples, sampleOf };
}

/** The correlations that the Gaussian score needs. */
export function gaussianStatistics(problem: Problem, penalty: number): GaussianStatistics {
  return {
    ...momentsOf(problem.standardised, problem.observedRows, problem.correlation()),
    penalty,
  };
}

/** At most `most` rows, drawn by the problem's seed; undefined if there are no more than that. */
export function drawRows({ rowCount, seed }: Problem, most: number): RowSet {
  if (rowCount <= most) return undefined;
  const random = new Random(seed, "rows"), rows = new Int32Array(most);
  for (let row = 0, taken = 0; taken < most; row++) {
    if (random.integer(rowCount - row) < most - taken) rows[taken++] = row;
  }
  return rows;
}

/** Moments from all rows, and at most `maxRows` of the rows themselves. */
export function rowStatistics(problem: Problem, penalty: number, maxRows: number): RowStatistics {
  const { standardised, observedRows, rowCount } = problem;
  const whole = groupSamples(observedRows).rowSets.map((set) => maskOf(set, rowCount));
  const drawn = drawRows(problem, maxRows) ?? range(rowCount);
  // A run of equal rows, of which a bootstrap resample has many, becomes one row that weighs more.
  const kept: number[] = [], masks = whole.map((): number[] => []);
  for (const row of drawn) {
    const last = kept[kept.length - 1];
    if (!standardised.every((values) => values[row] === values[last])) kept.push(row);
    masks.forEach((mask, sample) =>
      mask[kept.length - 1] = (mask[kept.length - 1] ?? 0) + whole[sample][row]
    );
  }
  const rows = kept.length < rowCount ? new Int32Array(kept) : undefined;
  return {
    gaussian: gaussianStatistics(problem, penalty),
    columns: standardised.map((values) => inRows(values, rows)),
    masks: masks.map((mask) => new Float32Array(mask)),
    isBinary: problem.table.columns.map((column) => categoriesOf(column, 2) !== undefined),
  };
}

/** The problem on these rows. Its table stays whole. */
export function onRows(problem: Problem, rows: Int32Array): Problem {
  const standardised = problem.standardised.map((values) => standardise(inRows(values, rows)));
  const matrix = gram(standardised);
  const observedRows = problem.observedRows.map((set) => {
    const mask = set && maskOf(set, problem.rowCount);
    return mask && new Int32Array(range(rows.length).filter((i) => mask[rows[i]] === 1));
  });
  return {
    ...problem,
    rowCount: rows.length,
    standardised,
    observedRows,
    correlation: () => matrix,
  };
}

/** The problem on at most `most` of its rows. */
export function thinned(problem: Problem, most: number): Problem {
  const rows = drawRows(problem, most);
  return rows ? onRows(problem, rows) : problem;
}

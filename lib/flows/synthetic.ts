import { checkNumber } from "../base/errors.ts";
import { Table } from "../data/table.ts";
import { quantile, range } from "../numeric/arrays.ts";
import { Cholesky } from "../numeric/cholesky.ts";
import { fromRows } from "../numeric/matrix.ts";
import { Random } from "../numeric/random.ts";

/** Options of {@linkcode simulateCopula}. */
export interface CopulaOptions {
  /** Default: 10,000. */
  readonly rows?: number;
  /** Of the underlying normal variables, in nats: 1 is weak, 10 moderate, 100 high. Default: 1. */
  readonly totalCorrelation?: number;
  /** Default: 0. */
  readonly seed?: number;
}

const SHARES_OF_ONES = [0.5, 0.3, 0.5, 0.2];
const BISECTIONS = 60;

/** The factor of the precision matrix I - link * (the cycle's adjacency matrix), if it has one. */
function cyclePrecision(link: number): Cholesky | undefined {
  const size = SHARES_OF_ONES.length;
  const entry = (gap: number): number => gap === 0 ? 1 : gap === 1 || gap === size - 1 ? -link : 0;
  return Cholesky.of(
    fromRows(range(size).map((i) => range(size).map((j) => entry(Math.abs(i - j))))),
  );
}

function totalCorrelationOf(precision: Cholesky): number {
  const variance = precision.inverse().values[0];
  return (precision.size * Math.log(variance) + precision.logDeterminant()) / 2;
}

/**
 * Four 0/1 columns, with 50, 30, 50 and 20% ones, tied by a Gaussian copula on a cycle.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 *
 * const rows = simulateCopula({ totalCorrelation: 100, rows: 1000 }).toRecords();
 * strictEqual(new Set(rows.map((row) => JSON.stringify(row))).size, 4);
 * ```
 */
export function simulateCopula(options: CopulaOptions = {}): Table {
  const { rows = 10000, totalCorrelation = 1, seed } = options;
  checkNumber("rows", rows, { integer: true, min: 1 });
  checkNumber("totalCorrelation", totalCorrelation, { min: 0 });
  let low = 0, high = 0.5;
  for (let step = 0; step < BISECTIONS; step++) {
    const link = (low + high) / 2, precision = cyclePrecision(link);
    if (precision && totalCorrelationOf(precision) <= totalCorrelation) low = link;
    else high = link;
  }
  const precision = cyclePrecision(low)!, random = new Random(seed, "copula");
  const draws = range(rows).map(() =>
    precision.backward(Float64Array.from(SHARES_OF_ONES, () => random.normal()))
  );
  return Table.fromColumns(SHARES_OF_ONES.map((share, j) => {
    const column = draws.map((draw) => draw[j]), cut = quantile(column, 1 - share);
    return column.map((value) => Number(value > cut));
  }));
}

/**
 * Points around eight centres on a circle, as columns `x` and `y` with the 91 categories `"0"` to
 * `"90"`. The defaults are 12,800 rows and seed 0.
 */
export function simulateEightGaussians(
  options: { readonly rows?: number; readonly seed?: number } = {},
): Table {
  const RADIUS = 40, SPREAD = 2, MIDDLE = 45;
  const { rows = 12800, seed } = options, random = new Random(seed, "eight Gaussians");
  checkNumber("rows", rows, { integer: true, min: 1 });
  const angles = range(rows).map(() => random.integer(8) * Math.PI / 4);
  const labels = range(2 * MIDDLE + 1).map(String);
  return new Table([Math.cos, Math.sin].map((project, j) => ({
    kind: "categorical",
    name: "xy"[j],
    labels,
    codes: Int32Array.from(angles, (angle) => {
      const offset = Math.round(RADIUS * project(angle) + SPREAD * random.normal());
      return MIDDLE + Math.max(-MIDDLE, Math.min(MIDDLE, offset));
    }),
  })));
}

import gammaCdf from "@stdlib/stats-base-dists-gamma-cdf";
import { dot, range, sum } from "../../numeric/arrays.ts";
import { blockedCholesky } from "../../numeric/blocked_cholesky.ts";
import type { Cholesky } from "../../numeric/cholesky.ts";
import { fromRows, rowViews, transpose } from "../../numeric/matrix.ts";
import { innerProducts } from "../../numeric/products.ts";
import { Random } from "../../numeric/random.ts";
import { type Fidelity, kernelFeatures } from "./kernel_features.ts";

/** Kernel ridge regression on one conditioning set. */
interface Smoother {
  readonly features: Float64Array[];
  readonly byRow: Float64Array[];
  readonly factor: Cholesky;
}

/** Features with what the conditioning set explains taken out. */
type Residuals = Float64Array[];

const RIDGE = 1e-3;
// Any features of the tested variables give a valid test; only the regression must be close.
const TESTED: Fidelity = { maxRank: 20, tolerance: 1e-2 };
const GIVEN: Fidelity = { maxRank: 80, tolerance: 1e-4 };
const CACHED_CELLS = 8e6;
const ROWS_PER_BLOCK = 256;

function squaredNorm(values: Float64Array): number {
  return dot(values, values);
}

function rowsOf(columns: readonly Float64Array[]): Float64Array[] {
  return rowViews(transpose(fromRows(columns)));
}

function residualsOf(features: Float64Array[], smoother: Smoother): Residuals {
  const weights = rowViews(innerProducts(features, smoother.features))
    .map((moments) => smoother.factor.solve(moments));
  const residuals = rowViews(innerProducts(weights, smoother.byRow));
  residuals.forEach((residual, index) => {
    const feature = features[index];
    for (let row = 0; row < residual.length; row++) residual[row] = feature[row] - residual[row];
  });
  return residuals;
}

function kernelDiagonal(features: Residuals): Float64Array {
  const diagonal = new Float64Array(features[0].length);
  for (const feature of features) {
    for (let row = 0; row < diagonal.length; row++) diagonal[row] += feature[row] ** 2;
  }
  return diagonal;
}

/** Twice the squared norm of the entrywise product of the two kernel matrices. */
function nullVariance(x: Residuals, y: Residuals): number {
  const xRows = rowsOf(x), yRows = rowsOf(y);
  let total = 0;
  for (let top = 0; top < xRows.length; top += ROWS_PER_BLOCK) {
    const [a, b] = [xRows, yRows].map((rows) =>
      innerProducts(rows.slice(top, top + ROWS_PER_BLOCK), rows).values
    );
    for (let i = 0; i < a.length; i++) total += (a[i] * b[i]) ** 2;
  }
  return 2 * total;
}

function gammaTail(statistic: number, mean: number, variance: number): number {
  return 1 - gammaCdf(statistic, mean * mean / variance, mean / variance);
}

/**
 * The test of "Kernel-based Conditional Independence Test and Application in Causal Discovery",
 * with its gamma approximation, on low-rank factors of the kernel matrices.
 */
export class KernelIndependenceTest {
  readonly #columns: readonly Float64Array[];
  readonly #seed: number;
  readonly #widthClass: number;
  readonly #singles = new Map<string, Float64Array[]>();
  readonly #smoothers = new Map<string, Smoother>();
  /** PC tests one variable against many others in a row, under the same condition. */
  #last: { key: string; residuals: Residuals } | undefined;

  /** The columns must be standardised. */
  constructor(columns: readonly Float64Array[], seed: number) {
    const rows = columns[0].length;
    this.#columns = columns;
    this.#seed = seed;
    this.#widthClass = rows < 200 ? 0 : rows < 1200 ? 1 : 2;
  }

  /**
   * The p-value of "`x` and `y` are independent given the others". With a `level`, a value on the
   * right side of it may stand in, which spares most tests their one step that is quadratic in the rows.
   */
  pValue(x: number, y: number, given: readonly number[], level?: number): number {
    const [a, b] = this.#residuals(x, y, given.toSorted((i, j) => i - j));
    const statistic = squaredNorm(innerProducts(a, b).values);
    const first = kernelDiagonal(a), second = kernelDiagonal(b), rows = first.length;
    const mean = given.length > 0 ? dot(first, second) : sum(first) * sum(second) / rows;
    if (!(mean > 0)) return 1;
    if (given.length === 0) {
      const [p, q] = [a, b].map((features) =>
        squaredNorm(innerProducts(features, features).values)
      );
      return gammaTail(statistic, mean, 2 * p * q / rows ** 2);
    }
    if (level !== undefined && level <= 0.1) {
      // At such levels no weighted sum of chi-squares has a heavier tail than a single one.
      const bound = gammaTail(statistic, mean, 2 * mean * mean);
      if (bound < level || statistic <= mean) return bound;
    }
    return gammaTail(statistic, mean, nullVariance(a, b));
  }

  #residuals(x: number, y: number, given: number[]): [Residuals, Residuals] {
    if (given.length === 0) {
      const width = [0.8, 0.5, 0.3][this.#widthClass];
      return [this.#single(x, width), this.#single(y, width)];
    }
    const width = [1.2, 0.7, 0.4][this.#widthClass] * Math.sqrt(given.length);
    const smoother = this.#smoother(given, width), key = [x, ...given].join();
    if (this.#last?.key !== key) {
      const halves = given.map((node) => this.#columns[node].map((value) => value / 2));
      const random = new Random(this.#seed, "tested", key);
      const joint = kernelFeatures([this.#columns[x], ...halves], width, TESTED, random);
      this.#last = { key, residuals: residualsOf(joint, smoother) };
    }
    return [this.#last.residuals, residualsOf(this.#single(y, width), smoother)];
  }

  #single(node: number, width: number): Float64Array[] {
    const key = `${node} ${width}`;
    if (!this.#singles.has(key)) {
      const random = new Random(this.#seed, "single", key);
      this.#singles.set(key, kernelFeatures([this.#columns[node]], width, TESTED, random));
    }
    return this.#singles.get(key)!;
  }

  #smoother(given: number[], width: number): Smoother {
    const key = given.join(), cache = this.#smoothers;
    let smoother = cache.get(key);
    if (!smoother) {
      const columns = given.map((node) => this.#columns[node]);
      const features = kernelFeatures(columns, width, GIVEN, new Random(this.#seed, "given", key));
      const system = innerProducts(features, features);
      for (const i of range(system.rows)) system.values[i * system.rows + i] += RIDGE;
      smoother = { features, byRow: rowsOf(features), factor: blockedCholesky(system)! };
    }
    // Re-inserting keeps the least recently used entry first.
    cache.delete(key);
    if (2 * cache.size * GIVEN.maxRank * smoother.byRow.length > CACHED_CELLS) {
      cache.delete(cache.keys().next().value!);
    }
    cache.set(key, smoother);
    return smoother;
  }
}

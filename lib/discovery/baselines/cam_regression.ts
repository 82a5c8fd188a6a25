import { dot, sum } from "../../numeric/arrays.ts";
import { Cholesky } from "../../numeric/cholesky.ts";
import { type Matrix, rowViews, submatrix, transpose } from "../../numeric/matrix.ts";
import { innerProducts } from "../../numeric/products.ts";
import type { SplineMoments } from "../pruning/spline_basis.ts";

/** What one more smooth term would do for a regression. */
export interface Extension {
  readonly parent: number;
  /** The fall in the logarithm of the penalised residual variance. */
  readonly gain: number;
  /** The factor of the term's penalised covariance, given the earlier terms. */
  readonly factor: Cholesky;
}

const SMOOTHING_GRID = [1e2, 1, 1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7];
const FLOOR = 1e-9;

/** An additive regression of one node that grows a term at a time. A term keeps the smoothness it enters with. */
export class GrowingRegression {
  readonly parents: number[] = [];
  readonly #moments: SplineMoments;
  readonly #response: number;
  /** Per basis column of any variable, its coordinates on the orthogonalised terms so far. */
  readonly #coordinates: Float64Array[];
  #used = 0;

  constructor(moments: SplineMoments, node: number, maxParents: number) {
    const capacity = maxParents * Math.max(...moments.terms.map((term) => term.length));
    this.#moments = moments;
    this.#response = moments.terms[node][0];
    this.#coordinates = moments.roughness.map(() => new Float64Array(capacity));
  }

  /** Tries a term for `parent`, at the smoothness of highest restricted likelihood. */
  extension(parent: number): Extension | undefined {
    const { terms, roughness, rowCount } = this.#moments, term = terms[parent], size = term.length;
    const columns = [...term, this.#response];
    const rows = rowViews(this.#unexplained(columns, columns)), before = rows[size][size];
    let best: Extension | undefined, leastDeviance = Infinity;
    for (const smoothing of SMOOTHING_GRID) {
      const penalties = term.map((column) => smoothing * roughness[column]);
      const factor = new Cholesky(size);
      if (!term.every((_, i) => factor.append(rows[i], rows[i][i] + penalties[i] + FLOOR))) {
        continue;
      }
      const explained = factor.forward(rows[size].slice(0, size));
      const gain = Math.log(
        Math.max(before, FLOOR) / Math.max(before - dot(explained, explained), FLOOR),
      );
      const deviance = factor.logDeterminant() - sum(penalties.slice(1).map(Math.log)) -
        rowCount * gain;
      if (deviance < leastDeviance) [best, leastDeviance] = [{ parent, gain, factor }, deviance];
    }
    return best;
  }

  /** Takes in an extension that was tried since the last one. */
  extend({ parent, factor }: Extension): void {
    const all = this.#coordinates.map((_, column) => column);
    const moments = rowViews(transpose(this.#unexplained(this.#moments.terms[parent], all)));
    moments.forEach((row, column) =>
      this.#coordinates[column].set(factor.forward(row), this.#used)
    );
    this.#used += factor.size;
    this.parents.push(parent);
  }

  #unexplained(rows: readonly number[], columns: readonly number[]): Matrix {
    const [a, b] = [rows, columns].map((list) =>
      list.map((column) => this.#coordinates[column].subarray(0, this.#used))
    );
    const result = submatrix(this.#moments.covariance, rows, columns);
    innerProducts(a, b).values.forEach((explained, i) => result.values[i] -= explained);
    return result;
  }
}

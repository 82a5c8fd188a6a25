import { type Matrix, submatrix, zeros } from "./matrix.ts";

/**
 * The factor `L` of a positive definite `A = L L'`, kept up to date in O(size²) as rows and columns
 * of `A` come and go.
 */
export class Cholesky {
  /** Row i of `L` starts at `i * capacity`. */
  readonly lower: Float64Array;
  readonly capacity: number;
  size = 0;

  constructor(capacity: number) {
    this.capacity = capacity;
    this.lower = new Float64Array(capacity * capacity);
  }

  /** The factor of `matrix`, or undefined if it is not positive definite. */
  static of({ rows, values }: Matrix): Cholesky | undefined {
    const factor = new Cholesky(rows);
    for (let i = 0; i < rows; i++) {
      if (!factor.append(values.subarray(i * rows), values[i * rows + i])) return undefined;
    }
    return factor;
  }

  /**
   * Borders `A` with a row (its first `size` entries count) and its diagonal entry. Returns false,
   * changing nothing, if the new pivot would not exceed `tolerance` times that entry.
   */
  append(row: ArrayLike<number>, diagonal: number, tolerance = 1e-12): boolean {
    const { lower, capacity, size } = this, start = size * capacity;
    if (size === capacity) throw new RangeError(`The factor is full at ${capacity} rows.`);
    let pivot = diagonal;
    for (let i = 0; i < size; i++) {
      let rest = row[i];
      for (let k = 0, at = i * capacity; k < i; k++) rest -= lower[at + k] * lower[start + k];
      const entry = lower[start + i] = rest / lower[i * capacity + i];
      pivot -= entry * entry;
    }
    if (!(pivot > tolerance * Math.abs(diagonal))) return false;
    lower[start + size] = Math.sqrt(pivot);
    this.size++;
    return true;
  }

  /** Deletes row and column `index` of `A`, restoring the triangle with Givens rotations. */
  remove(index: number): void {
    const { lower, capacity } = this, size = --this.size;
    lower.copyWithin(index * capacity, (index + 1) * capacity, (size + 1) * capacity);
    for (let k = index; k < size; k++) {
      const a = lower[k * capacity + k], b = lower[k * capacity + k + 1];
      const length = Math.sqrt(a * a + b * b), cosine = a / length, sine = b / length;
      for (let at = k * capacity + k; at < size * capacity; at += capacity) {
        const x = lower[at], y = lower[at + 1];
        lower[at] = cosine * x + sine * y;
        lower[at + 1] = cosine * y - sine * x;
      }
    }
  }

  /** Overwrites `x` with `L⁻¹ x`. */
  forward(x: Float64Array): Float64Array {
    const { lower, capacity, size } = this;
    for (let i = 0; i < size; i++) {
      let rest = x[i];
      for (let k = 0, at = i * capacity; k < i; k++) rest -= lower[at + k] * x[k];
      x[i] = rest / lower[i * capacity + i];
    }
    return x;
  }

  /** Overwrites `x` with `L'⁻¹ x`. */
  backward(x: Float64Array): Float64Array {
    const { lower, capacity } = this;
    for (let i = this.size - 1; i >= 0; i--) {
      const value = x[i] /= lower[i * capacity + i];
      for (let k = 0, at = i * capacity; k < i; k++) x[k] -= lower[at + k] * value;
    }
    return x;
  }

  /** The solution of `A x = b`. */
  solve(b: ArrayLike<number>): Float64Array {
    return this.backward(this.forward(new Float64Array(b)));
  }

  /** `A⁻¹`. */
  inverse(): Matrix {
    const { size } = this, result = zeros(size);
    for (let i = 0; i < size; i++) {
      const row = result.values.subarray(i * size, (i + 1) * size);
      row[i] = 1;
      this.backward(this.forward(row));
    }
    return result;
  }

  /** ln det `A`. */
  logDeterminant(): number {
    let total = 0;
    for (let i = 0; i < this.size; i++) total += Math.log(this.lower[i * this.capacity + i]);
    return 2 * total;
  }
}

/** A least-squares fit. */
export interface Regression {
  /** One per predictor; 0 for a predictor that the earlier ones already determine. */
  readonly coefficients: Float64Array;
  readonly residualVariance: number;
}

/** Regresses one variable on others, given the covariance matrix of all. */
export function regress(
  covariance: Matrix,
  target: number,
  predictors: ArrayLike<number>,
): Regression {
  const { columns, values } = covariance;
  const factor = new Cholesky(predictors.length), kept: number[] = [], places: number[] = [];
  for (let i = 0; i < predictors.length; i++) {
    const row = predictors[i] * columns;
    if (factor.append(kept.map((other) => values[row + other]), values[row + predictors[i]])) {
      kept.push(predictors[i]);
      places.push(i);
    }
  }
  const solution = factor.forward(submatrix(covariance, [target], kept).values);
  const explained = solution.reduce((total, entry) => total + entry * entry, 0);
  const coefficients = new Float64Array(predictors.length);
  factor.backward(solution).forEach((value, i) => coefficients[places[i]] = value);
  const residualVariance = Math.max(0, values[target * columns + target] - explained);
  return { coefficients, residualVariance };
}

import { dot, range } from "../../numeric/arrays.ts";
import { type CodedColumn, collapseRows } from "./coded_column.ts";
import { covariance, type Cumulant, CUMULANTS } from "./families.ts";

/** Returns x' M x / 2, and adds its gradient M x to `gradient`. */
export function addQuadratic(
  matrix: Float64Array,
  x: Float64Array,
  gradient: Float64Array,
): number {
  let value = 0;
  for (let i = 0, at = 0; i < x.length; i++) {
    let product = 0;
    for (let j = 0; j < x.length; j++) product += matrix[at++] * x[j];
    gradient[i] += product;
    value += x[i] * product;
  }
  return value / 2;
}

/** One site's mean negative log-likelihood of a node given some parents, on collapsed rows. */
export class LocalLoss {
  readonly #target: CodedColumn;
  readonly #cumulant: Cumulant;
  readonly #patternOfRow: Int32Array;
  /** Each pattern's share of the rows. */
  readonly #shares: Float64Array;
  /** Pattern by pattern: 1, then the parents' inputs. */
  readonly #design: Float64Array;
  readonly #inputCount: number;
  /** The mean of input times response, shaped like the coefficients. */
  readonly #moments: Float64Array;
  /** Pattern by pattern, the fitted means at `#point`. Tasks in a row often share a point. */
  readonly #means: Float64Array;
  readonly #point: Float64Array;
  #meanCumulant = 0;
  /** A Gaussian node needs no rows at all: only the inputs' products and half its mean square. */
  readonly #gram: Float64Array | undefined;
  readonly #constant: number = 0;

  constructor(target: CodedColumn, parents: readonly CodedColumn[]) {
    const { levels, outputs, width, variable: { family } } = target, rowCount = levels.length;
    const { ofRow, examples } = collapseRows(parents, rowCount);
    const inputCount = parents.reduce((count, parent) => count + parent.width, 1);
    const design = new Float64Array(examples.length * inputCount);
    for (let pattern = 0, at = 0; pattern < examples.length; pattern++) {
      design[at++] = 1;
      for (const { levels, inputs, width } of parents) {
        const start = levels[examples[pattern]] * width;
        for (let i = 0; i < width; i++) design[at++] = inputs[start + i];
      }
    }
    const shares = new Float64Array(examples.length),
      sums = new Float64Array(shares.length * width);
    for (let row = 0; row < rowCount; row++) {
      const pattern = ofRow[row], start = levels[row] * width;
      shares[pattern]++;
      for (let c = 0; c < width; c++) sums[pattern * width + c] += outputs[start + c];
    }
    const moments = new Float64Array(inputCount * width);
    for (let pattern = 0; pattern < shares.length; pattern++) {
      shares[pattern] /= rowCount;
      for (let i = 0; i < inputCount; i++) {
        const input = design[pattern * inputCount + i] / rowCount;
        for (let c = 0; c < width; c++) moments[i * width + c] += input * sums[pattern * width + c];
      }
    }
    this.#target = target;
    this.#cumulant = CUMULANTS[family];
    this.#patternOfRow = ofRow;
    this.#shares = shares;
    this.#design = design;
    this.#inputCount = inputCount;
    this.#moments = moments;
    this.#means = new Float64Array(sums.length);
    this.#point = new Float64Array(moments.length).fill(NaN);
    if (family !== "gaussian") return;
    this.#gram = this.hessian(moments);
    for (const level of levels) this.#constant += outputs[level] ** 2 / (2 * rowCount);
  }

  /** The loss at these coefficients. Its gradient is written to `gradient`. */
  evaluate(coefficients: Float64Array, gradient: Float64Array): number {
    const moments = this.#moments, gram = this.#gram;
    const loss = this.#constant - dot(coefficients, moments);
    for (let i = 0; i < moments.length; i++) gradient[i] = -moments[i];
    if (gram) return loss + addQuadratic(gram, coefficients, gradient);
    const shares = this.#shares, design = this.#design, count = this.#inputCount;
    const means = this.#meansAt(coefficients), { width } = this.#target;
    for (let pattern = 0, at = 0; pattern < shares.length; pattern++, at += count) {
      for (let c = 0; c < width; c++) {
        const weight = shares[pattern] * means[pattern * width + c];
        for (let i = 0; i < count; i++) gradient[i * width + c] += weight * design[at + i];
      }
    }
    return loss + this.#meanCumulant;
  }

  /** The second derivatives, row by row. Do not change them. */
  hessian(coefficients: Float64Array): Float64Array {
    if (this.#gram) return this.#gram;
    const shares = this.#shares, design = this.#design, count = this.#inputCount;
    const means = this.#meansAt(coefficients), { width } = this.#target, size = count * width;
    const { family } = this.#target.variable, hessian = new Float64Array(size * size);
    for (let pattern = 0, at = 0; pattern < shares.length; pattern++, at += count) {
      for (let c = 0; c < width; c++) {
        for (let d = 0; d <= c; d++) {
          const weight = shares[pattern] *
            covariance(family, means, pattern * width + c, pattern * width + d);
          for (let i = 0; i < count; i++) {
            const start = (i * width + c) * size + d, factor = weight * design[at + i];
            for (let j = 0; j <= i; j++) hessian[start + j * width] += factor * design[at + j];
          }
        }
      }
    }
    // An entry is symmetric in its two inputs and in its two classes.
    for (let a = 0; a < size; a++) {
      for (let b = 0; b < size; b++) {
        const c = a % width, d = b % width, i = a - c, j = b - d;
        hessian[a * size + b] =
          hessian[(Math.max(i, j) + Math.max(c, d)) * size + Math.min(i, j) + Math.min(c, d)];
      }
    }
    return hessian;
  }

  /** Each row's part in the gradient: its fitted mean less its response, over the number of rows. */
  residuals(coefficients: Float64Array): Float64Array[] {
    const { levels, outputs, width } = this.#target, ofRow = this.#patternOfRow;
    const means = this.#meansAt(coefficients);
    return range(width).map((c) => {
      const residuals = new Float64Array(levels.length), share = 1 / levels.length;
      for (let row = 0; row < levels.length; row++) {
        residuals[row] = share * (means[ofRow[row] * width + c] - outputs[levels[row] * width + c]);
      }
      return residuals;
    });
  }

  #meansAt(coefficients: Float64Array): Float64Array {
    const means = this.#means, point = this.#point;
    if (point.every((value, i) => value === coefficients[i])) return means;
    const shares = this.#shares, design = this.#design, count = this.#inputCount;
    const { width } = this.#target, cumulant = this.#cumulant;
    let total = 0;
    for (let pattern = 0, at = 0; pattern < shares.length; pattern++, at += count) {
      for (let c = 0; c < width; c++) {
        let natural = 0;
        for (let i = 0; i < count; i++) natural += design[at + i] * coefficients[i * width + c];
        means[pattern * width + c] = natural;
      }
      total += shares[pattern] * cumulant(means, pattern * width, width);
    }
    point.set(coefficients);
    this.#meanCumulant = total;
    return means;
  }
}

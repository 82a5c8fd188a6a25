import { dot } from "../../numeric/arrays.ts";
import { type CodedColumn, collapseRows } from "./coded_column.ts";
import type { Family } from "./variables.ts";

/** Returns a family's log-partition function b at `natural`, which it overwrites with the mean b'. */
type Cumulant = (natural: Float64Array) => number;

/** A wild trial step must give a huge loss, not an infinite one. */
const LARGEST_LOG_RATE = 100;

const CUMULANTS: Record<Family, Cumulant> = {
  "gaussian": (natural) => natural[0] * natural[0] / 2,
  "poisson": (natural) => natural[0] = Math.exp(Math.min(natural[0], LARGEST_LOG_RATE)),
  "logistic"(natural) {
    const logit = natural[0], small = Math.exp(-Math.abs(logit));
    natural[0] = (logit > 0 ? 1 : small) / (1 + small);
    return Math.max(logit, 0) + Math.log(1 + small);
  },
  "multi-logit"(natural) {
    let top = 0;
    for (let c = 0; c < natural.length; c++) top = Math.max(top, natural[c]);
    let total = Math.exp(-top);
    for (let c = 0; c < natural.length; c++) total += natural[c] = Math.exp(natural[c] - top);
    for (let c = 0; c < natural.length; c++) natural[c] /= total;
    return top + Math.log(total);
  },
};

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
  readonly #natural: Float64Array;
  /** A Gaussian node needs no rows at all: only the inputs' products and half its mean square. */
  readonly #gram: Float64Array[] | undefined;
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
    this.#natural = new Float64Array(width);
    if (family !== "gaussian") return;
    this.#gram = Array.from(moments, (_, i) => this.#productsWith(i));
    for (const level of levels) this.#constant += outputs[level] ** 2 / (2 * rowCount);
  }

  /** The loss at these coefficients. Its gradient is written to `gradient`. */
  evaluate(coefficients: Float64Array, gradient: Float64Array): number {
    const moments = this.#moments, gram = this.#gram;
    let loss = this.#constant - dot(coefficients, moments);
    for (let i = 0; i < moments.length; i++) gradient[i] = -moments[i];
    if (gram) {
      for (let i = 0; i < gram.length; i++) {
        const product = dot(gram[i], coefficients);
        gradient[i] += product;
        loss += coefficients[i] * product / 2;
      }
      return loss;
    }
    const shares = this.#shares, design = this.#design, count = this.#inputCount;
    const means = this.#natural, width = means.length;
    for (let pattern = 0, at = 0; pattern < shares.length; pattern++, at += count) {
      loss += shares[pattern] * this.#predict(coefficients, pattern);
      for (let c = 0; c < width; c++) {
        const weight = shares[pattern] * means[c];
        for (let i = 0; i < count; i++) gradient[i * width + c] += weight * design[at + i];
      }
    }
    return loss;
  }

  /** Each row's part in the gradient: its fitted mean less its response, over the number of rows. */
  residuals(coefficients: Float64Array): Float64Array[] {
    const { levels, outputs, width } = this.#target, ofRow = this.#patternOfRow;
    const means = new Float64Array(this.#shares.length * width);
    for (let pattern = 0; pattern < this.#shares.length; pattern++) {
      this.#predict(coefficients, pattern);
      for (let c = 0; c < width; c++) means[pattern * width + c] = this.#natural[c];
    }
    return Array.from(this.#natural, (_, c) => {
      const residuals = new Float64Array(levels.length), share = 1 / levels.length;
      for (let row = 0; row < levels.length; row++) {
        residuals[row] = share * (means[ofRow[row] * width + c] - outputs[levels[row] * width + c]);
      }
      return residuals;
    });
  }

  /** Returns a pattern's log-partition value, and leaves its fitted means in `#natural`. */
  #predict(coefficients: Float64Array, pattern: number): number {
    const design = this.#design, count = this.#inputCount, natural = this.#natural;
    for (let c = 0, width = natural.length, at = pattern * count; c < width; c++) {
      let total = 0;
      for (let i = 0; i < count; i++) total += design[at + i] * coefficients[i * width + c];
      natural[c] = total;
    }
    return this.#cumulant(natural);
  }

  /** The mean product of one input with each input. */
  #productsWith(input: number): Float64Array {
    const shares = this.#shares, design = this.#design, count = this.#inputCount;
    const products = new Float64Array(count);
    for (let pattern = 0, at = 0; pattern < shares.length; pattern++, at += count) {
      const weight = shares[pattern] * design[at + input];
      for (let i = 0; i < count; i++) products[i] += weight * design[at + i];
    }
    return products;
  }
}

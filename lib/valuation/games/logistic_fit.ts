import { dot } from "../../numeric/arrays.ts";
import { Cholesky } from "../../numeric/cholesky.ts";
import { zeros } from "../../numeric/matrix.ts";

/** The Newton decrement, which is twice the loss still to be gained, at which a fit is done. */
const TOLERANCE = 1e-14;
const MOST_STEPS = 200;

/** Ridge-penalised logistic regression on rows that keep arriving. */
export class LogisticFit {
  readonly coefficients: Float64Array;
  readonly #penalty: number;
  readonly #rows: Float64Array[] = [];
  readonly #outcomes: number[] = [];
  readonly #chances: number[] = [];

  constructor(width: number, penalty: number) {
    this.coefficients = new Float64Array(width);
    this.#penalty = penalty;
  }

  add(row: Float64Array, outcome: boolean): void {
    this.#rows.push(row);
    this.#outcomes.push(Number(outcome));
  }

  /** Newton's method, keeping a Hessian for as long as the steps shrink fast. */
  solve(): void {
    const { coefficients } = this;
    let gradient = this.#gradient(), factor = this.#curvature(), last = Infinity;
    for (let steps = 0; steps < MOST_STEPS; steps++) {
      const step = factor.solve(gradient), decrement = dot(step, gradient);
      if (decrement < TOLERANCE) return;
      if (decrement > last / 10) {
        [factor, last] = [this.#curvature(), Infinity];
        continue;
      }
      last = decrement;
      // The loss is convex, so its slope tells whether a step went far past the minimum.
      for (let length = 1, taken = 0;; taken = length, length /= 2) {
        for (let i = 0; i < step.length; i++) coefficients[i] -= (length - taken) * step[i];
        gradient = this.#gradient();
        if (!(dot(step, gradient) < -decrement / 10) || length < 1e-9) break;
      }
    }
  }

  #gradient(): Float64Array {
    const { coefficients } = this, gradient = coefficients.map((value) => this.#penalty * value);
    for (let at = 0; at < this.#rows.length; at++) {
      const row = this.#rows[at];
      const chance = this.#chances[at] = 1 / (1 + Math.exp(-dot(row, coefficients)));
      const error = chance - this.#outcomes[at];
      for (let i = 0; i < row.length; i++) gradient[i] += error * row[i];
    }
    return gradient;
  }

  /** The factored Hessian at the point of the last gradient. */
  #curvature(): Cholesky {
    const width = this.coefficients.length, { values } = zeros(width), factor = new Cholesky(width);
    this.#rows.forEach((row, at) => {
      const weight = this.#chances[at] * (1 - this.#chances[at]);
      for (let i = 0; i < width; i++) {
        const scaled = weight * row[i];
        if (scaled !== 0) { for (let j = 0; j <= i; j++) values[i * width + j] += scaled * row[j]; }
      }
    });
    for (let i = 0; i < width; i++) {
      // The small extra keeps the factor positive when huge features swamp the penalty.
      const diagonal = values[i * width + i] * (1 + 1e-10) + this.#penalty;
      factor.append(values.subarray(i * width), diagonal, 0);
    }
    return factor;
  }
}

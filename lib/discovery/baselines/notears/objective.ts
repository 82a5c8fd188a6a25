import { dot } from "../../../numeric/arrays.ts";
import type { Matrix } from "../../../numeric/matrix.ts";

/** Weights whose series has not settled by now are far from acyclic: a line search backs off. */
const MAX_TERMS = 150;

/** The smooth part of NOTEARS' augmented Lagrangian. Entry `i * size + j` weighs `i -> j`. */
export class NotearsObjective {
  /** The factor of h² / 2. */
  rho = 1;
  /** The multiplier of h. */
  alpha = 0;
  /** h at the last evaluation: tr exp(W∘W) - size, which is 0 just for a DAG. */
  cyclicity = 0;
  readonly #covariance: Matrix;
  /** exp(W∘W) less the identity. */
  readonly #walks: Float64Array;
  readonly #terms: Float64Array[];
  readonly #support: Int32Array;

  constructor(covariance: Matrix) {
    const { length } = covariance.values;
    this.#covariance = covariance;
    this.#walks = new Float64Array(length);
    this.#terms = [new Float64Array(length), new Float64Array(length)];
    this.#support = new Int32Array(length);
  }

  /** Returns the value, and fills in its gradient and an estimate of the Hessian's diagonal. */
  evaluate(weights: Float64Array, gradient: Float64Array, curvature: Float64Array): number {
    const { rows: size, values: covariance } = this.#covariance, walks = this.#walks;
    let count = 0;
    for (let at = 0; at < weights.length; at++) if (weights[at] !== 0) this.#support[count++] = at;
    const support = this.#support.subarray(0, count);
    const h = this.cyclicity = this.#sumWalks(weights, support);
    if (h === Infinity) return Infinity;

    // The loss is tr (W - I)' C (W - I) / 2, less the constant tr C / 2.
    for (let at = 0; at < weights.length; at++) gradient[at] = -covariance[at];
    for (const at of support) {
      const from = Math.floor(at / size), to = at - from * size, weight = weights[at];
      for (let i = 0; i < size; i++) {
        gradient[i * size + to] += weight * covariance[from * size + i];
      }
    }
    const loss = (dot(weights, gradient) - dot(weights, covariance)) / 2;
    const pressure = this.rho * h + this.alpha;
    for (let i = 0, at = 0; i < size; i++) {
      for (let j = 0; j < size; j++, at++) {
        const back = 2 * walks[j * size + i], slope = back * weights[at];
        gradient[at] = i === j ? 0 : gradient[at] + pressure * slope;
        curvature[at] = covariance[i * size + i] + pressure * back + this.rho * slope * slope;
      }
    }
    return loss + (this.rho * h / 2 + this.alpha) * h;
  }

  /** Sums the exponential series. W∘W is sparse and not negative, so it is cheap and nothing cancels. */
  #sumWalks(weights: Float64Array, support: Int32Array): number {
    const size = this.#covariance.rows, walks = this.#walks;
    let [term, next] = this.#terms;
    for (let at = 0; at < walks.length; at++) walks[at] = term[at] = weights[at] ** 2;
    const isLive = new Uint8Array(size).fill(1);
    for (let power = 2; power <= MAX_TERMS; power++) {
      next.fill(0);
      for (let k = 0; k < support.length; k++) {
        const at = support[k], to = at % size, row = at - to, source = to * size;
        if (!isLive[to]) continue;
        const factor = weights[at] * weights[at] / power;
        for (let j = 0; j < size; j++) next[row + j] += factor * term[source + j];
      }
      let trace = 0;
      for (let i = 0; i < size; i++) {
        let total = 0;
        for (let at = i * size; at < (i + 1) * size; at++) {
          walks[at] += next[at];
          total += next[at];
        }
        trace += walks[i * size + i];
        isLive[i] = total <= 1e-18 ? 0 : 1;
      }
      if (!isLive.includes(1)) return trace;
      [term, next] = [next, term];
    }
    return Infinity;
  }
}

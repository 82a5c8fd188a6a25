import { type Matrix, zeros } from "../../numeric/matrix.ts";

/**
 * The shift `t` with `Σ max(0, lineₖ - t) = 1`, by Newton's method from a guess. The sum is convex
 * and piecewise linear in `t`, so the steps end at the exact root.
 */
function simplexShift(line: Float64Array, guess: number): number {
  for (let shift = guess, before = -1, turn = 0; turn <= line.length + 2; turn++) {
    let total = 0, count = 0;
    for (let k = 0; k < line.length; k++) {
      if (line[k] > shift) {
        total += line[k];
        count++;
      }
    }
    if (count === before) return shift;
    guess = shift = count > 0 ? (total - 1) / count : line.reduce((a, b) => Math.max(a, b)) - 1;
    before = count || -1;
  }
  return guess;
}

/**
 * Euclidean projection onto the doubly stochastic matrices by block ascent on the dual. The result
 * is `max(0, A - u1' - 1v')`. Each block holds `u` or `v` together with the multipliers of the signs,
 * which takes far fewer sweeps than three separate blocks. The duals warm-start the next call.
 */
export class BirkhoffProjector {
  /** `u`. */
  readonly rowShifts: Float64Array;
  /** `v`. */
  readonly columnShifts: Float64Array;
  /** The largest error in a row's sum after the last call. Columns are exact. */
  error = 0;
  readonly #line: Float64Array;

  constructor(size: number) {
    this.rowShifts = new Float64Array(size);
    this.columnShifts = new Float64Array(size);
    this.#line = new Float64Array(size);
  }

  project({ rows: size, values }: Matrix, tolerance: number, maxSweeps: number): Matrix {
    const { rowShifts: u, columnShifts: v } = this, line = this.#line;
    for (let sweep = 0;; sweep++) {
      for (let j = 0; j < size; j++) {
        for (let i = 0; i < size; i++) line[i] = values[i * size + j] - u[i];
        v[j] = simplexShift(line, v[j]);
      }
      this.error = 0;
      for (let i = 0; i < size; i++) {
        let total = 0;
        for (let j = 0; j < size; j++) {
          const entry = values[i * size + j] - v[j] - u[i];
          if (entry > 0) total += entry;
        }
        this.error = Math.max(this.error, Math.abs(total - 1));
      }
      if (this.error <= tolerance || sweep >= maxSweeps) break;
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < size; j++) line[j] = values[i * size + j] - v[j];
        u[i] = simplexShift(line, u[i]);
      }
    }
    const result = zeros(size);
    for (let i = 0, at = 0; i < size; i++) {
      for (let j = 0; j < size; j++, at++) {
        result.values[at] = Math.max(0, values[at] - u[i] - v[j]);
      }
    }
    return result;
  }
}

import type { Matrix } from "../../numeric/matrix.ts";
import { type Mcp, mcpProximal } from "./mcp.ts";

/**
 * Moves the row `x` to a local minimum of `x'Sx / 2 - ln x₀ + Σ mcp(xₖ)`, where `x₀` is the diagonal
 * entry and the sum leaves out the first `unpenalised` entries.
 */
export type Descent = (S: Matrix, x: Float64Array, unpenalised: number, mcp: Mcp) => void;

const MAX_ITERATIONS = 1000;
const TOLERANCE = 1e-5;
const LONGEST_STEP = 1e4;
const BACKTRACKING = 0.8;

/** Returns the smooth part `x'Sx / 2 - ln x₀` and writes its gradient. */
export function rowLoss({ rows, values }: Matrix, x: Float64Array, gradient: Float64Array): number {
  let quadratic = 0;
  for (let i = 0, at = 0; i < rows; i++) {
    let total = 0;
    for (let k = 0; k < rows; k++) total += values[at++] * x[k];
    gradient[i] = total;
    quadratic += total * x[i];
  }
  gradient[0] -= 1 / x[0];
  return quadratic / 2 - Math.log(x[0]);
}

/** ARCS's proximal gradient. Each line search starts from the Barzilai-Borwein step. */
export const proximalGradient: Descent = (S, x, unpenalised, mcp) => {
  const size = x.length, trial = new Float64Array(size);
  let gradient = new Float64Array(size), trialGradient = new Float64Array(size);
  let loss = rowLoss(S, x, gradient), step = 1 / size;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    let squares: number, trialLoss: number;
    for (;; step *= BACKTRACKING) {
      let slope = squares = 0;
      for (let i = 0; i < size; i++) {
        const moved = x[i] - step * gradient[i];
        trial[i] = i < unpenalised ? moved : mcpProximal(moved, step, mcp);
        slope += gradient[i] * (trial[i] - x[i]);
        squares += (trial[i] - x[i]) ** 2;
      }
      // A diagonal entry below 0 makes the loss NaN, which fails the test as it should.
      trialLoss = rowLoss(S, trial, trialGradient);
      if (trialLoss <= loss + slope + squares / (2 * step) || !(squares > 1e-20)) break;
    }
    let curvature = 0;
    for (let i = 0; i < size; i++) {
      curvature += (trial[i] - x[i]) * (trialGradient[i] - gradient[i]);
    }
    x.set(trial);
    const isSettled = squares < (TOLERANCE * step) ** 2;
    // A long step thresholds hard, and may stand still where a short one would move.
    if (isSettled && step <= 1) return;
    [gradient, trialGradient, loss] = [trialGradient, gradient, trialLoss];
    step = isSettled || !(curvature > 0) ? 1 / size : Math.min(LONGEST_STEP, squares / curvature);
  }
};

/** RRCF's cyclic coordinate descent, in which every update has a closed form. */
export const coordinateDescent: Descent = ({ values }, x, unpenalised, mcp) => {
  const size = x.length;
  for (let sweep = 0; sweep < MAX_ITERATIONS; sweep++) {
    let largest = 0;
    for (let i = size - 1; i >= 0; i--) {
      const variance = values[i * size + i];
      if (variance === 0) continue;
      let pull = variance * x[i];
      for (let k = 0; k < size; k++) pull -= values[i * size + k] * x[k];
      const next = i === 0
        ? (pull + Math.sqrt(pull * pull + 4 * variance)) / (2 * variance)
        : i < unpenalised
        ? pull / variance
        : mcpProximal(pull / variance, 1 / variance, mcp);
      largest = Math.max(largest, Math.abs(next - x[i]));
      x[i] = next;
    }
    if (largest < TOLERANCE) return;
  }
};

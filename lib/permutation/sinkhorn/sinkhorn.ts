import { checkNumber } from "../../base/errors.ts";
import { squareEntries } from "../square_entries.ts";

/** Options of {@linkcode sinkhorn}. */
export interface SinkhornOptions {
  /** Divides the scores. Towards 0 the result nears their best matching. Default: 1. */
  readonly temperature?: number;
  /** How often the rows and then the columns are normalised. Default: 20. */
  readonly iterations?: number;
}

/** A nearly doubly stochastic matrix that can be differentiated. */
export interface SoftPermutation {
  /** Its columns sum to 1, and its rows do so in the limit. */
  readonly matrix: number[][];
  /** The backward pass: from a loss's gradient in `matrix` to its gradient in the scores. */
  gradient(upstream: readonly ArrayLike<number>[]): number[][];
}

// Keeps a column from vanishing altogether, so that no logarithms are needed.
const LOWEST_EXPONENT = -600;

/** The distances from line to line and along a line: even passes take rows, odd ones columns. */
function stridesOf(pass: number, size: number): [across: number, along: number] {
  return pass % 2 === 0 ? [size, 1] : [1, size];
}

function nested(entries: Float64Array, size: number, divisor: number): number[][] {
  const rows: number[][] = [];
  for (let i = 0; i < size; i++) {
    rows.push([]);
    for (let j = 0; j < size; j++) rows[i].push(entries[i * size + j] / divisor);
  }
  return rows;
}

/**
 * The Sinkhorn operator of "Learning Latent Permutations with Gumbel-Sinkhorn Networks":
 * `exp(scores / temperature)` with its rows and columns normalised in turn.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * const { matrix } = sinkhorn([[0, 1], [1, 0]], { temperature: 0.05 });
 * deepStrictEqual(matrix.map((row) => row.map(Math.round)), [[0, 1], [1, 0]]);
 * ```
 */
export function sinkhorn(
  scores: readonly ArrayLike<number>[],
  { temperature = 1, iterations = 20 }: SinkhornOptions = {},
): SoftPermutation {
  checkNumber("temperature", temperature, { above: 0 });
  const passes = 2 * checkNumber("iterations", iterations, { integer: true, min: 1, max: 1e6 });
  const size = scores.length, entries = squareEntries("scores", scores);
  for (let start = 0; start < entries.length; start += size) {
    let largest = -Infinity;
    for (let at = start; at < start + size; at++) largest = Math.max(largest, entries[at]);
    for (let at = start; at < start + size; at++) {
      entries[at] = Math.exp(Math.max(LOWEST_EXPONENT, (entries[at] - largest) / temperature));
    }
  }
  // The divisors are enough to undo every pass, so no intermediate matrix is kept.
  const divisors = new Float64Array(passes * size);
  for (let pass = 0; pass < passes; pass++) {
    const [across, along] = stridesOf(pass, size);
    for (let line = 0; line < size; line++) {
      let total = 0;
      for (let k = 0; k < size; k++) total += entries[line * across + k * along];
      for (let k = 0; k < size; k++) entries[line * across + k * along] /= total;
      divisors[pass * size + line] = total;
    }
  }
  return {
    matrix: nested(entries, size, 1),
    gradient(upstream: readonly ArrayLike<number>[]): number[][] {
      checkNumber("The gradient's number of rows", upstream.length, { min: size, max: size });
      const state = entries.slice(), inLogs = squareEntries("gradient", upstream);
      for (let at = 0; at < state.length; at++) inLogs[at] *= state[at];
      for (let pass = passes - 1; pass >= 0; pass--) {
        const [across, along] = stridesOf(pass, size);
        for (let line = 0; line < size; line++) {
          let total = 0;
          for (let k = 0; k < size; k++) total += inLogs[line * across + k * along];
          for (let k = 0, at = line * across; k < size; k++, at += along) {
            inLogs[at] -= total * state[at];
            state[at] *= divisors[pass * size + line];
          }
        }
      }
      return nested(inLogs, size, temperature);
    },
  };
}

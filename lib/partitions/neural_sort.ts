/** Differentiable sorting, from "Stochastic Optimization of Sorting Networks via Continuous Relaxations". */
import { customOperation, generate, straightThrough, type Tensor, zeros } from "../autodiff/mod.ts";
import { mean } from "../numeric/arrays.ts";
import { largestKeys } from "../permutation/plackett_luce/sample.ts";
import { checkScores } from "./partition.ts";
import {
  linesOf,
  type Relaxation,
  relaxationOf,
  type RelaxationOptions,
  type SoftnessOptions,
} from "./relaxation.ts";

/**
 * `[..., 2, n]`: each score, and the sum of its distances to all others. Given the order, running
 * sums give both them and their gradient in linear time. Scores are centred to spare precision,
 * which shifts each row of logits by a constant and so changes no gradient.
 */
function scoresAndSpreads(scores: Tensor, lines: Float32Array[], orders: number[][]): Tensor {
  const n = scores.shape[scores.shape.length - 1];
  return customOperation([scores], {
    shape: scores.shape.toSpliced(-1, 0, 2),
    forward(output): void {
      lines.forEach((line, row) => {
        const centre = mean(line), order = orders[row];
        for (let place = 0, before = 0; place < n; place++) {
          const at = 2 * row * n + order[place], score = output[at] = line[order[place]] - centre;
          output[at + n] = (n - 2 * place) * score + 2 * before;
          before += score;
        }
      });
    },
    backward(gradient, [target]): void {
      orders.forEach((order, row) => {
        const spreads = gradient.subarray((2 * row + 1) * n, (2 * row + 2) * n);
        for (let place = 0, after = n * mean(spreads), before = 0; place < n; place++) {
          const element = order[place], own = spreads[element];
          after -= own;
          target![row * n + element] += gradient[2 * row * n + element] +
            (n - 1 - 2 * place) * own + after - before;
          before += own;
        }
      });
    },
  });
}

/**
 * The matrix `[..., n, n]` that sorts `scores` `[..., n]` downwards: row i picks the element in
 * place i. Its relaxed form is softmax(((n - 1 - 2i) s - the sum of |s - s'|) / temperature), whose
 * rows sum to 1. The hard form is always a permutation matrix, even with ties.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { tensor } from "@permuta/permuta/autodiff";
 *
 * deepStrictEqual([...neuralSort(tensor([1, 3, 2])).argMax()], [1, 2, 0]);
 * ```
 */
export function neuralSort(scores: Tensor, options: SoftnessOptions = {}): Tensor {
  const { temperature, hard } = relaxationOf({ ...options, deterministic: true });
  const lines = linesOf("A tensor of scores", scores), n = scores.shape[scores.shape.length - 1];
  checkScores(scores.data);
  const orders = lines.map((line) => largestKeys(line, n));
  const coefficients = generate([n, 2], (i) => (i % 2 === 0 ? n - 1 - i : -1) / temperature);
  const soft = coefficients.matmul(scoresAndSpreads(scores, lines, orders)).softmax();
  if (!hard) return soft;
  const matrix = zeros(soft.shape), { data } = matrix;
  orders.forEach((order, row) =>
    order.forEach((element, place) => data[(row * n + place) * n + element] = 1)
  );
  return straightThrough(matrix, soft);
}

/** {@linkcode relaxedPermutation} with checked options. */
export function drawPermutation(logScores: Tensor, relaxation: Relaxation): Tensor {
  const { random, sampleShape, temperature, hard } = relaxation;
  const noise = generate([...sampleShape, ...logScores.shape], () => random?.gumbel() ?? 0);
  return neuralSort(logScores.add(noise), { temperature, hard });
}

/**
 * A Plackett-Luce draw as a permutation matrix `[..., n, n]`, with gradients to `logScores`
 * `[..., n]`: the {@linkcode neuralSort} of the scores plus Gumbel noise.
 */
export function relaxedPermutation(logScores: Tensor, options: RelaxationOptions = {}): Tensor {
  return drawPermutation(logScores, relaxationOf(options));
}

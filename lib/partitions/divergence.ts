/** Log-probabilities of relaxed draws, and the bounds that variational models train on. */
import gammaln from "@stdlib/math-base-special-gammaln";
import digamma from "@stdlib/math-base-special-digamma";
import { customOperation, type Tensor, tensor } from "../autodiff/mod.ts";
import { InputError } from "../base/errors.ts";
import { logAddExp } from "../numeric/log_space.ts";
import { largestKeys } from "../permutation/plackett_luce/sample.ts";
import type { PartitionBounds, PartitionModel } from "./partition.ts";
import { linesOf } from "./relaxation.ts";
import { tablesOf, type TensorUrn } from "./relaxed_counts.ts";
import { type RelaxedPartition, sizeUrn } from "./relaxed_partition.ts";

/** The sum of ln(x!) along the last axis, for fractional x too. */
function logFactorials(counts: Tensor): Tensor {
  return counts.map((x) => gammaln(x + 1), (x) => digamma(x + 1)).sum(-1);
}

/**
 * The log-probability `[...]` of `counts` `[..., colours]`, with gradients to them and to the
 * weights, which must be finite. Fractional counts go through the gamma function.
 */
export function relaxedHypergeometricLogProbability(urn: TensorUrn, counts: Tensor): Tensor {
  // Centring changes nothing but the rounding.
  const logWeights = urn.logWeights.sub(urn.logWeights.mean(-1, true).stopGradient());
  const tables = tablesOf({ ...urn, logWeights }), capacities = tensor(urn.capacities);
  const logNormaliser = customOperation([logWeights], {
    shape: logWeights.shape.slice(0, -1),
    forward: (output) => output.set(tables.map((table) => table.logNormaliser)),
    backward: (gradient, [target]) =>
      tables.forEach((table, row) =>
        table.mean().forEach((count, k) =>
          target![row * table.colours + k] += gradient[row] * count
        )
      ),
  });
  return logChoices(capacities.data, counts).add(counts.mul(logWeights)).sum(-1).sub(logNormaliser);
}

/** ln C(capacity, count). Its three large terms cancel in double precision. */
function logChoices(capacities: ArrayLike<number>, counts: Tensor): Tensor {
  const { data } = counts, colours = capacities.length;
  if (counts.shape.at(-1) !== colours) {
    throw new InputError(`Cannot match ${counts.shape.at(-1)} counts to ${colours} weights.`);
  }
  return customOperation([counts], {
    shape: counts.shape,
    forward: (output) =>
      data.forEach((x, i) => {
        const capacity = capacities[i % colours];
        output[i] = gammaln(capacity + 1) - gammaln(x + 1) - gammaln(capacity - x + 1);
      }),
    backward: (gradient, [target]) =>
      data.forEach((x, i) =>
        target![i] += gradient[i] * (digamma(capacities[i % colours] - x + 1) - digamma(x + 1))
      ),
  });
}

/** The Plackett-Luce log-probability of drawing the log-scores in the order in which they stand. */
function orderLogProbability(ordered: Tensor): Tensor {
  const lines = linesOf("logScores", ordered), n = ordered.shape[ordered.shape.length - 1];
  const logRests = new Float64Array(ordered.size);
  return customOperation([ordered], {
    shape: ordered.shape.slice(0, -1),
    forward: (output) =>
      lines.forEach((line, row) => {
        let total = 0;
        for (let i = n - 1, rest = -Infinity; i >= 0; i--) {
          total += line[i] - (logRests[row * n + i] = rest = logAddExp(rest, line[i]));
        }
        output[row] = total;
      }),
    backward: (gradient, [target]) =>
      lines.forEach((line, row) => {
        for (let i = 0, exposure = -Infinity; i < n; i++) {
          exposure = logAddExp(exposure, -logRests[row * n + i]);
          target![row * n + i] += gradient[row] * (1 - Math.exp(line[i] + exposure));
        }
      }),
  });
}

/** The Plackett-Luce log-probability `[...]` of `permutation` `[..., n, n]`, with gradients to both. */
export function relaxedPermutationLogProbability(logScores: Tensor, permutation: Tensor): Tensor {
  return orderLogProbability(permutation.matmul(logScores.unsqueeze(-1)).squeeze(-1));
}

function likeliestOrderLogProbability(logScores: Tensor): Tensor {
  const orders = linesOf("logScores", logScores).flatMap((line) => largestKeys(line, line.length));
  return orderLogProbability(logScores.takeAlong(orders));
}

/** Differentiable bounds on the log-probability of `draw`. The lower one uses the draw's own order. */
export function relaxedPartitionBounds(
  model: PartitionModel<Tensor>,
  draw: RelaxedPartition,
): PartitionBounds<Tensor> {
  const ofSizes = relaxedHypergeometricLogProbability(sizeUrn(model), draw.sizes);
  return {
    lower: ofSizes.add(relaxedPermutationLogProbability(model.logScores, draw.permutation)),
    upper: ofSizes.add(logFactorials(draw.sizes)).add(
      likeliestOrderLogProbability(model.logScores),
    ),
  };
}

/** The two terms of a bound on a divergence, kept apart because losses weight them differently. */
export interface KlBound {
  /** ln(number of orders that give the partition) + ln q(sizes) - ln p(sizes). */
  readonly sizes: Tensor;
  /** ln q(q's likeliest order) - ln p(the drawn order). */
  readonly order: Tensor;
}

/**
 * For a hard `draw` from `posterior`, the expectation of `sizes + order` is at least
 * KL(posterior || prior). It is the upper bound under the one less the lower bound under the other.
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 * import { tensor } from "@permuta/permuta/autodiff";
 * import { relaxedPartition } from "@permuta/permuta/partitions";
 *
 * const model = { logWeights: tensor([0, 1]), logScores: tensor([0, 1, 2]) };
 * const { sizes, order } = partitionKlBound(model, model, relaxedPartition(model));
 * ok(sizes.add(order).item() >= 0);
 * ```
 */
export function partitionKlBound(
  posterior: PartitionModel<Tensor>,
  prior: PartitionModel<Tensor>,
  draw: RelaxedPartition,
): KlBound {
  const [q, p] = [posterior, prior].map((model) =>
    relaxedHypergeometricLogProbability(sizeUrn(model), draw.sizes)
  );
  return {
    sizes: logFactorials(draw.sizes).add(q.sub(p)),
    order: likeliestOrderLogProbability(posterior.logScores)
      .sub(relaxedPermutationLogProbability(prior.logScores, draw.permutation)),
  };
}

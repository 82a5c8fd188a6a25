import { concat, full, generate, straightThrough, type Tensor } from "../autodiff/mod.ts";
import { drawPermutation } from "./neural_sort.ts";
import { type PartitionModel, sizeCapacities } from "./partition.ts";
import { type Relaxation, relaxationOf, type RelaxationOptions } from "./relaxation.ts";
import { drawCounts, type TensorUrn } from "./relaxed_counts.ts";
import { broadcastShape, sameShape } from "../autodiff/shape.ts";

/** A partition of n elements into K subsets, with the two stages that made it. */
export interface RelaxedPartition {
  /** `[..., K, n]`: row k marks the members of subset k. */
  readonly assignment: Tensor;
  /** `[..., K]`: the size of each subset. */
  readonly sizes: Tensor;
  /** `[..., n, n]`: row i picks the element in place i. */
  readonly permutation: Tensor;
}

/** The urn that gives a model's subset sizes. */
export function sizeUrn({ logWeights, logScores }: PartitionModel<Tensor>): TensorUrn {
  const draws = logScores.shape.at(-1) ?? 0;
  return { logWeights, capacities: sizeCapacities(logWeights.shape.at(-1) ?? 0, draws), draws };
}

/** `[..., K, n]`: the places of the order that each subset takes, as differences of sigmoid steps. */
function placesOf(sizes: Tensor, n: number, { temperature, hard }: Relaxation): Tensor {
  const ends = sizes.slice(-1, 0, -1).cumsum().unsqueeze(-1);
  const lead = ends.sub(generate([n], (place) => place + 0.5)),
    soft = lead.mul(1 / temperature).sigmoid();
  const steps = hard ? straightThrough(lead.greater(0), soft) : soft,
    edge = steps.shape.with(-2, 1);
  return concat([steps, full(edge, 1)], -2).sub(concat([full(edge, 0), steps], -2));
}

/**
 * A draw from the partition model, with gradients to both `logWeights` `[..., K]` and `logScores`
 * `[..., n]`. Their earlier axes broadcast, and list independent draws. A hard draw is a valid
 * partition, and has exactly the law of {@linkcode partitionLogProbability}.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { tensor } from "@permuta/permuta/autodiff";
 *
 * const model = { logWeights: tensor([0, 0]), logScores: tensor([1, 4, 2, 3]) };
 * const { assignment } = relaxedPartition(model, { deterministic: true });
 * deepStrictEqual(assignment.toRows(), [[0, 1, 0, 1], [1, 0, 1, 0]]);
 * ```
 */
export function relaxedPartition(
  model: PartitionModel<Tensor>,
  options: RelaxationOptions = {},
): RelaxedPartition {
  const relaxation = relaxationOf(options);
  const batch = broadcastShape(
    model.logWeights.shape.slice(0, -1),
    model.logScores.shape.slice(0, -1),
  );
  const [logWeights, logScores] = [model.logWeights, model.logScores].map((x) =>
    sameShape(x.shape.slice(0, -1), batch) ? x : x.broadcastTo([...batch, ...x.shape.slice(-1)])
  );
  const permutation = drawPermutation(logScores, relaxation),
    urn = sizeUrn({ logWeights, logScores });
  const sizes = drawCounts(urn, relaxation);
  return {
    assignment: placesOf(sizes, urn.draws, relaxation).matmul(permutation),
    sizes,
    permutation,
  };
}

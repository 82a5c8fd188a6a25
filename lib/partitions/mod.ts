/**
 * The two-stage model of "Differentiable Random Partition Models", and the laws it is made of.
 * Functions named `relaxed...` take tensors and carry gradients; the others take plain numbers and
 * are exact. See `docs/partitions.md`.
 *
 * @module
 */
export type { MatmulOptions, Shape, Tensor } from "../autodiff/mod.ts";
export { Random } from "../numeric/random.ts";
export type { DrawOptions } from "../permutation/plackett_luce/sample.ts";
export {
  type KlBound,
  partitionKlBound,
  relaxedHypergeometricLogProbability,
  relaxedPartitionBounds,
  relaxedPermutationLogProbability,
} from "./divergence.ts";
export {
  hypergeometricLogProbability,
  hypergeometricMean,
  sampleHypergeometric,
  type Urn,
} from "./hypergeometric.ts";
export { neuralSort, relaxedPermutation } from "./neural_sort.ts";
export {
  type PartitionBounds,
  partitionBounds,
  partitionLogProbability,
  type PartitionModel,
  samplePartition,
} from "./partition.ts";
export type { RelaxationOptions, SoftnessOptions } from "./relaxation.ts";
export { relaxedHypergeometric, type TensorUrn } from "./relaxed_counts.ts";
export { type RelaxedPartition, relaxedPartition } from "./relaxed_partition.ts";

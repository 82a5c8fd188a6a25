/**
 * Expectations over discrete variables, and their gradients, from a few samples drawn without
 * replacement: the unordered set estimator and its rivals. See `docs/gradients.md`.
 *
 * @module
 */
export type { MatmulOptions, Shape, Tensor } from "../autodiff/mod.ts";
export { Random } from "../numeric/random.ts";
export type { DrawOptions } from "../permutation/plackett_luce/mod.ts";
export { beamSearch, sampleWithReplacement, stochasticBeamSearch } from "./beam.ts";
export { drawSamples, type EstimatorDraw, type SampleOptions } from "./draw.ts";
export { ESTIMATOR_NAMES, type EstimatorName } from "./estimators.ts";
export {
  expectationLoss,
  type ExpectationOptions,
  type Objective,
  type RelaxationName,
} from "./expectation_loss.ts";
export { type Draw, factorised, type Prefix, type SequenceModel } from "./model.ts";
export { surrogateLoss } from "./surrogate_loss.ts";
export {
  type Baseline,
  type Sampled,
  type SampleWeights,
  sampleWeights,
  type WeightOptions,
} from "./weights.ts";

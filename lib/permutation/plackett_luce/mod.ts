/**
 * Sampling without replacement: the Plackett-Luce distribution over rankings, Gumbel top-k, and the
 * probability of an unordered sample. Weights go in as logarithms and need not be normalised.
 *
 * @module
 */
export { type LeaveOneOutRatios, leaveOneOutRatios, type RatioOptions } from "./leave_one_out.ts";
export {
  type DomainOptions,
  plackettLuceLogProbability,
  setLogProbability,
} from "./probability.ts";
export { type DrawOptions, gumbelTopK, samplePlackettLuce, type TopK } from "./sample.ts";
export { Random } from "../../numeric/random.ts";

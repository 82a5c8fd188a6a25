/**
 * Discrete tree flows: exact densities, samples and invertible codes for categorical tables, after
 * "Discrete Tree Flows via Tree-Structured Permutations".
 *
 * @module
 */
export { fitFlow, type FitFlowOptions } from "./fit.ts";
export type {
  BaseFactor,
  ColumnPermutation,
  Flow,
  FlowColumn,
  FlowTraining,
  TreeNode,
  TreeSplit,
} from "./flow.ts";
export { fromLatent, toLatent } from "./latent.ts";
export { formatFlow, parseFlow } from "./model_file.ts";
export { sampleFlow, type SampleFlowOptions } from "./sample.ts";
export { type FlowScore, scoreFlow } from "./score.ts";
export { type CopulaOptions, simulateCopula, simulateEightGaussians } from "./synthetic.ts";

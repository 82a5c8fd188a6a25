/**
 * Orders that obey a precedence DAG: count them, list them and draw them.
 *
 * With weights `w`, an order's probability is proportional to the product, over its prefixes, of
 * 1 / (the mean weight of the prefix's players that precede nobody else in it). Equal weights give
 * the uniform law. The source is "Priority-Aware Shapley Value" (Lee, Liu, Tang and Zhang, 2026).
 *
 * @module
 */
export {
  countDownSets,
  countLinearExtensions,
  type LinearExtension,
  linearExtensions,
  sampleLinearExtensions,
} from "./extensions.ts";
export type { Precedence, Priorities, Weights } from "./order_law.ts";
export type { Groups, Players, Selection } from "./roster.ts";
export type { SamplerName, SamplerOptions } from "./sampler.ts";

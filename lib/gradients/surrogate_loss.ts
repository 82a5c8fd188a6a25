import { type Tensor, tensor } from "../autodiff/mod.ts";
import { checkNumber } from "../base/errors.ts";
import { sum } from "../numeric/arrays.ts";
import { perSample, type Sampled, sampleWeights, type WeightOptions } from "./weights.ts";

/**
 * A loss whose value estimates E[f], averaged over the draws, and whose gradient estimates that
 * average's gradient, pathwise term included. The tensors, and a list of baselines, hold one entry
 * per sample, draw after draw.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { differentiate, parameter, tensor } from "@permuta/permuta/autodiff";
 * import { drawSamples, factorised } from "@permuta/permuta/gradients";
 *
 * const logits = parameter([0, 0]), costs = tensor([1, 5]);
 * differentiate([logits], () => {
 *   const draws = drawSamples(factorised([logits.toRows()]), { k: 2 });
 *   const picks = draws[0].outcomes.flat();
 *   return surrogateLoss(draws, logits.logSoftmax().gather(picks), costs.gather(picks));
 * });
 * deepStrictEqual([...logits.gradient], [-1, 1]);
 * ```
 */
export function surrogateLoss(
  draws: readonly Sampled[],
  logProbabilities: Tensor,
  values: Tensor,
  { baseline }: WeightOptions = {},
): Tensor {
  checkNumber("The number of draws", draws.length, { min: 1 });
  const count = sum(draws.map((draw) => draw.logProbabilities.length));
  perSample("log-probability", logProbabilities.data, count);
  const f = perSample("value", values.data, count);
  const offsets = typeof baseline === "object" ? perSample("baseline", baseline, count) : undefined;
  let end = 0;
  const weights = draws.map((draw) => {
    const start = end;
    end += draw.logProbabilities.length;
    return sampleWeights(draw, f.slice(start, end), {
      baseline: offsets?.slice(start, end) ?? baseline,
    });
  });
  // Zero, but with the gradient of the log-probabilities.
  const scores = logProbabilities.sub(logProbabilities.stopGradient()).reshape([count]);
  return scores.mul(tensor(weights.flatMap(({ score }) => score)))
    .add(values.reshape([count]).mul(tensor(weights.flatMap(({ value }) => value))))
    .sum().div(draws.length);
}

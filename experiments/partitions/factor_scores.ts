/** How well a code's shared and independent parts reveal the factors that are so. */
import {
  Adam,
  batches,
  concat,
  crossEntropy,
  Dense,
  evaluate,
  Random,
  type Tensor,
  tensor,
} from "../../lib/autodiff/mod.ts";
import { mean, range } from "../../lib/numeric/arrays.ts";
import { adjustedBalancedAccuracy } from "./agreement.ts";
import { CODE, type PairedVae } from "./paired_vae.ts";
import { drawPairs, LEVELS } from "./scenes.ts";

/** Fits a linear classifier to the first half of the rows, and scores it on the second. */
function probe(
  features: Tensor,
  labels: readonly number[],
  classes: number,
  steps: number,
): number {
  const half = labels.length >> 1,
    known = features.slice(0, 0, half),
    knownLabels = labels.slice(0, half);
  const layer = new Dense(CODE, classes, new Random(), { gain: 0 });
  const adam = new Adam(layer.parameters, { learningRate: 0.3 });
  for (let step = 0; step < steps; step++) {
    adam.minimise(() => crossEntropy(layer.forward(known), knownLabels).mean());
  }
  return adjustedBalancedAccuracy(
    labels.slice(half),
    layer.forward(features.slice(0, half)).argMax(),
  );
}

export interface Assessment {
  readonly shared: number;
  readonly side: number;
  readonly testPairs: number;
  readonly probeSteps: number;
}

/** The metrics of Table 2 and Figure 3, on fresh pairs. */
export function assess(
  model: PairedVae,
  settings: Assessment,
  random: Random,
): Record<string, number | null> {
  const { shared, side, testPairs, probeSteps } = settings,
    factors: number[][] = [],
    changed: number[][] = [];
  return evaluate(() => {
    const inferred = concat(
      batches(testPairs, 100).map(({ length }) =>
        evaluate(() => {
          const pairs = drawPairs(length, shared, side, random);
          const { views, independent } = model.infer(pairs, { deterministic: true });
          factors.push(...pairs.factors);
          changed.push(...pairs.changed);
          return concat([views[0].mean, independent], 1);
        })
      ),
    );
    const code = inferred.slice(1, 0, CODE), independent = inferred.slice(1, CODE);
    const common = tensor(1).sub(independent), counts = common.sum(1);
    const score = (mask: Tensor, isChanged: boolean): number =>
      mean(LEVELS.map((classes, f) => {
        const rows = range(testPairs).filter((i) => changed[i].includes(f) === isChanged);
        return evaluate(() =>
          probe(code.mul(mask).gather(rows), rows.map((i) => factors[i][f]), classes, probeSteps)
        );
      }));
    return {
      shared: shared === 0 ? null : score(common, false),
      independent: score(independent, true),
      "shared dimensions": counts.mean().item(),
      "count mse": counts.sub(shared).square().mean().item(),
    };
  });
}

/** Classification as partitioning (appendix C.5): a batch is divided into its classes at once. */
import {
  Adam,
  batches,
  crossEntropy,
  evaluate,
  generate,
  Mlp,
  oneHot,
  parameter,
  Random,
  type Tensor,
  train,
} from "../../lib/autodiff/mod.ts";
import type { LabelledImages, TrainAndTest } from "../../lib/data/mod.ts";
import { type RelaxedPartition, relaxedPartition } from "../../lib/partitions/mod.ts";
import { macroF1 } from "./agreement.ts";
import { CLASSES, imageBatch, PIXELS, temperatureAt } from "./common.ts";

export interface SupervisedSettings {
  readonly hidden: readonly number[];
  readonly epochs: number;
  readonly learningRate: number;
  readonly batchSize: number;
}

/** The weight of the squared error in the subset sizes. */
const ALPHA = 0.1;

/**
 * As in clustering, weights come from the batch's mean class probabilities and scores from each
 * image's class. The expected class stands in for the likeliest, to have a gradient. The odds are
 * the weights under which the expected sizes are in proportion to the probabilities.
 */
function divide(logits: Tensor, gap: Tensor, hard: boolean, temperature: number): RelaxedPartition {
  const shares = logits.softmax(), average = shares.mean(0).clamp(1e-6, 1 - 1e-6);
  return relaxedPartition({
    logWeights: average.log().sub(average.neg().add(1).log()),
    logScores: shares.mul(generate([CLASSES], (k) => CLASSES - k)).sum(1).mul(gap),
  }, { deterministic: true, hard, temperature });
}

/** The test F1 score, in per cent, of a network trained through the partition or by plain cross-entropy. */
export async function fitClassifier(
  partitioned: boolean,
  data: TrainAndTest<LabelledImages>,
  settings: SupervisedSettings,
  seed: number,
): Promise<number> {
  const network = new Mlp([PIXELS, ...settings.hidden, CLASSES], new Random(seed, "network"));
  const gap = parameter(1), adam = new Adam([...network.parameters, gap], settings);
  await train(adam, ({ rows, progress }) => {
    const logits = network.forward(imageBatch(data.train, rows)),
      labels = rows.map((i) => data.train.labels[i]);
    if (!partitioned) return crossEntropy(logits, labels).mean();
    const { assignment, sizes } = divide(logits, gap, false, temperatureAt(progress));
    const sizeError = sizes.sub(oneHot(labels, CLASSES).sum(0)).square().mean();
    return crossEntropy(assignment.transpose().add(1e-6).log(), labels).mean().add(
      sizeError.mul(ALPHA),
    );
  }, { ...settings, rows: data.train.count, seed });

  const order = batches(data.test.count, settings.batchSize, new Random(seed, "test"));
  const guesses = order.flatMap((rows) =>
    evaluate(() => {
      const logits = network.forward(imageBatch(data.test, rows));
      return [...partitioned ? divide(logits, gap, true, 1).assignment.argMax(0) : logits.argMax()];
    })
  );
  return 100 * macroF1(order.flat().map((i) => data.test.labels[i]), guesses);
}

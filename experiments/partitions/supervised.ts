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
const ALPHA = 1;
const TEST_BATCH = 256;

/**
 * As in clustering, weights come from the batch's class probabilities and scores from each image's
 * likeliest class, for which the expected one stands in when a gradient is needed. The odds, with
 * half an image added, are the weights whose likeliest sizes are the rounded expected counts.
 */
function divide(
  logits: Tensor,
  logGap: Tensor,
  hard: boolean,
  temperature: number,
): RelaxedPartition {
  const shares = logits.softmax(), counts = shares.sum(0);
  const classes = hard ? oneHot(logits.argMax(), CLASSES) : shares;
  return relaxedPartition({
    logWeights: counts.add(0.5).div(counts.neg().add(logits.shape[0] + 0.5)).log(),
    logScores: classes.mul(generate([CLASSES], (k) => CLASSES - k)).sum(1).mul(logGap.exp()),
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
  const logGap = parameter(0), adam = new Adam([...network.parameters, logGap], settings);
  await train(adam, ({ rows, progress }) => {
    adam.learningRate = settings.learningRate * (1 - progress);
    const logits = network.forward(imageBatch(data.train, rows)),
      labels = rows.map((i) => data.train.labels[i]);
    if (!partitioned) return crossEntropy(logits, labels).mean();
    const { assignment, sizes } = divide(logits, logGap, false, temperatureAt(progress));
    const sizeError = sizes.sub(oneHot(labels, CLASSES).sum(0)).square().mean();
    return crossEntropy(assignment.transpose().add(1e-6).log(), labels).mean().add(
      sizeError.mul(ALPHA),
    );
  }, { ...settings, rows: data.train.count, seed });

  const order = batches(data.test.count, TEST_BATCH, new Random(seed, "test"));
  const guesses = order.flatMap((rows) =>
    evaluate(() => {
      const logits = network.forward(imageBatch(data.test, rows));
      return [
        ...partitioned ? divide(logits, logGap, true, 1).assignment.argMax(0) : logits.argMax(),
      ];
    })
  );
  return 100 * macroF1(order.flat().map((i) => data.test.labels[i]), guesses);
}

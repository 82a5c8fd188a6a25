import { Control, type RunOptions, type StopReason } from "../base/control.ts";
import { checkNumber } from "../base/errors.ts";
import { range } from "../numeric/arrays.ts";
import { Random } from "../numeric/random.ts";
import type { Optimizer } from "./optimizers.ts";
import type { Tensor } from "./tensor.ts";

/** The row numbers below `rows` in groups of at most `size`; shuffled if `random` is given. */
export function batches(rows: number, size: number, random?: Random): number[][] {
  checkNumber("The number of rows", rows, { integer: true, min: 0 });
  checkNumber("The batch size", size, { integer: true, min: 1 });
  const order = random ? random.permutation(rows) : range(rows);
  return range(Math.ceil(rows / size)).map((i) => order.slice(i * size, (i + 1) * size));
}

/** What {@linkcode train} tells the loss about a step. */
export interface Batch {
  /** The row numbers of this mini-batch. */
  readonly rows: readonly number[];
  /** Steps before this one, over all epochs. */
  readonly step: number;
  /** Epochs before this one. */
  readonly epoch: number;
  /** The share of all steps that is done, for schedules. */
  readonly progress: number;
  /** The run's stream for noise. */
  readonly random: Random;
}

/** Settings of {@linkcode train}. */
export interface TrainOptions extends RunOptions {
  /** The number of rows in the training set. */
  readonly rows: number;
  /** Default 128. */
  readonly batchSize?: number;
  /** Passes over the rows. Default 1. */
  readonly epochs?: number;
  /** Fixes the shuffling and {@linkcode Batch.random}. Default 0. */
  readonly seed?: number;
  /** Called after each epoch, counted from 0, with its mean loss. Return false to end there. */
  readonly onEpoch?: (epoch: number, loss: number) => unknown;
}

/** How a run of {@linkcode train} went. */
export interface Training {
  /** The mean loss of each finished epoch. */
  readonly losses: readonly number[];
  /** The number of updates made. */
  readonly steps: number;
  /** Set if the signal or the time limit ended the run. */
  readonly stopped?: StopReason;
}

/**
 * Minimises `loss` over shuffled mini-batches. A loss that is not finite ends the run with an
 * error, and leaves the parameters as they were before that step.
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 * import { Adam, crossEntropy, Mlp, Random, tensor } from "@permuta/permuta/autodiff";
 *
 * const inputs = tensor([[0, 0], [0, 1], [1, 0], [1, 1]]), labels = [0, 1, 1, 0];
 * const model = new Mlp([2, 16, 2], new Random(0));
 * const { losses } = await train(
 *   new Adam(model.parameters, { learningRate: 0.05 }),
 *   ({ rows }) => crossEntropy(model.forward(inputs.gather(rows)), rows.map((i) => labels[i])).mean(),
 *   { rows: 4, epochs: 100 },
 * );
 * ok(losses[99] < 0.01);
 * ```
 */
export async function train(
  optimizer: Optimizer,
  loss: (batch: Batch) => Tensor,
  options: TrainOptions,
): Promise<Training> {
  const { rows: count, batchSize = 128, epochs = 1, seed = 0, onEpoch } = options;
  checkNumber("rows", count, { integer: true, min: 1 });
  checkNumber("epochs", epochs, { integer: true, min: 0 });
  const control = new Control(options), total = epochs * Math.ceil(count / batchSize);
  const shuffler = new Random(seed, "batches"), random = new Random(seed, "noise");
  const losses: number[] = [];
  let step = 0;
  for (let epoch = 0; epoch < epochs; epoch++) {
    let sum = 0;
    for (const rows of batches(count, batchSize, shuffler)) {
      if (!await control.proceed("Training", step, total)) {
        return { losses, steps: step, stopped: control.reason };
      }
      const value = optimizer.minimise(() =>
        loss({ rows, step, epoch, progress: step / total, random })
      );
      if (!Number.isFinite(value)) {
        throw new RangeError(
          `Cannot train: the loss is ${value} at step ${step}. Check the data for missing values, ` +
            "lower the learning rate or set clipNorm.",
        );
      }
      sum += value * rows.length;
      step++;
    }
    losses.push(sum / count);
    if (await onEpoch?.(epoch, sum / count) === false) break;
  }
  return { losses, steps: step };
}

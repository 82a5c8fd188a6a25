/** Two classifiers on one shared layer, whose units DRPM-MTL divides between them image by image. */
import {
  Adam,
  batches,
  Conv2d,
  crossEntropy,
  Dense,
  evaluate,
  type Layer,
  maxPool,
  Mlp,
  type Parameter,
  Random,
  type Tensor,
  train,
} from "../../lib/autodiff/mod.ts";
import type { LabelledImages } from "../../lib/data/mod.ts";
import { relaxedPartition } from "../../lib/partitions/mod.ts";
import { CLASSES, imageBatch, PIXELS, SIDE, temperatureAt } from "./common.ts";

export const UNITS = 50;
/** Two digits lie 6 pixels apart on both axes of a canvas of 36, which is then shrunk to 28. */
const CANVAS = 36, SHIFT = 6;

/** Overlaid digits, and the classes of the left and the right one. */
export interface TwoDigits {
  readonly pixels: Uint8Array;
  readonly labels: readonly [Uint8Array, Uint8Array];
}

/** Noisy MultiMNIST: each pixel of the right digit is erased with probability `noise`. */
export function overlay(
  { count, pixels, labels }: LabelledImages,
  noise: number,
  random: Random,
): TwoDigits {
  const partners = random.permutation(count), result = new Uint8Array(count * PIXELS);
  const sources = Array.from({ length: SIDE }, (_, i) => Math.floor((i + 0.5) * CANVAS / SIDE));
  for (let i = 0, at = 0; i < count; i++) {
    const left = i * PIXELS, right = partners[i] * PIXELS - SHIFT * SIDE - SHIFT;
    for (const y of sources) {
      for (const x of sources) {
        const first = y < SIDE && x < SIDE ? pixels[left + y * SIDE + x] : 0;
        const second = Math.min(x, y) >= SHIFT && Math.max(x, y) < SIDE + SHIFT
          ? pixels[right + y * SIDE + x]
          : 0;
        result[at++] = second > first && random.uniform() > noise ? second : first;
      }
    }
  }
  return { pixels: result, labels: [labels, Uint8Array.from(partners, (j) => labels[j])] };
}

export interface MultitaskSettings {
  /** The width of a dense encoder's hidden layer, or the paper's LeNet. */
  readonly encoder: number | "LeNet";
  readonly epochs: number;
  readonly learningRate: number;
  readonly batchSize: number;
}

function newEncoder({ encoder }: MultitaskSettings, random: Random): Layer {
  if (encoder !== "LeNet") return new Mlp([PIXELS, encoder, UNITS], random);
  const first = new Conv2d(1, 10, random, { size: 5 }),
    second = new Conv2d(10, 20, random, { size: 5 });
  const dense = new Dense(320, UNITS, random);
  return {
    parameters: [first, second, dense].flatMap(({ parameters }) => parameters),
    forward(x: Tensor): Tensor {
      const maps = maxPool(first.forward(x.reshape([-1, SIDE, SIDE, 1]))).relu();
      return dense.forward(maxPool(second.forward(maps)).relu().reshape([-1, 320]));
    },
  };
}

class Network {
  readonly parameters: readonly Parameter[];
  readonly #encoder: Layer;
  readonly #heads: readonly Mlp[];
  /** Its own encoder, and the layers that give the log-weights and the log-scores. */
  readonly #partitioner: readonly Layer[];

  constructor(partitioned: boolean, settings: MultitaskSettings, random: Random) {
    this.#encoder = newEncoder(settings, random);
    this.#heads = [0, 1].map(() => new Mlp([UNITS, UNITS, CLASSES], random));
    this.#partitioner = partitioned
      ? [newEncoder(settings, random), new Dense(UNITS, 2, random), new Dense(UNITS, UNITS, random)]
      : [];
    this.parameters = [this.#encoder, ...this.#heads, ...this.#partitioner].flatMap((
      { parameters },
    ) => parameters);
  }

  /** Each task's logits, and `[rows, 2]` numbers of units that the tasks were given. */
  forward(x: Tensor, temperature: number): { logits: Tensor[]; sizes?: Tensor } {
    const units = this.#encoder.forward(x).relu(),
      [encoder, toWeights, toScores] = this.#partitioner;
    if (!encoder) return { logits: this.#heads.map((head) => head.forward(units)) };
    const summary = encoder.forward(x).relu();
    const model = { logWeights: toWeights.forward(summary), logScores: toScores.forward(summary) };
    const { assignment, sizes } = relaxedPartition(model, { deterministic: true, temperature });
    const logits = this.#heads.map((head, task) =>
      head.forward(units.mul(assignment.slice(1, task, task + 1).squeeze(1)))
    );
    return { logits, sizes };
  }
}

/** Trains with equal loss weights, and measures the last epoch's network on `test`. */
export async function fitTwoTasks(
  partitioned: boolean,
  data: TwoDigits,
  test: TwoDigits,
  settings: MultitaskSettings,
  seed: number,
): Promise<Record<string, number | null>> {
  const network = new Network(partitioned, settings, new Random(seed, "network")),
    adam = new Adam(network.parameters, settings);
  await train(adam, ({ rows, progress }) => {
    const { logits } = network.forward(imageBatch(data, rows), temperatureAt(progress));
    const [left, right] = logits.map((each, task) =>
      crossEntropy(each, rows.map((i) => data.labels[task][i]))
    );
    return left.add(right).mean().mul(0.5);
  }, { ...settings, rows: data.labels[0].length, seed });

  const count = test.labels[0].length, correct = [0, 0];
  let rightUnits = 0;
  for (const rows of batches(count, 250)) {
    evaluate(() => {
      const { logits, sizes } = network.forward(imageBatch(test, rows), temperatureAt(1));
      logits.forEach((each, task) =>
        correct[task] += each.argMax().filter((guess, i) =>
          guess === test.labels[task][rows[i]]
        ).length
      );
      rightUnits += sizes?.sum(0).data[1] ?? 0;
    });
  }
  return {
    "left accuracy": correct[0] / count,
    "right accuracy": correct[1] / count,
    "mean accuracy": (correct[0] + correct[1]) / (2 * count),
    "right units": partitioned ? rightUnits / count : null,
  };
}

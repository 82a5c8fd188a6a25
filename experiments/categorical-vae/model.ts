import {
  Adam,
  bernoulliLoss,
  differentiate,
  evaluate,
  flatGradient,
  Mlp,
  type Parameter,
  Random,
  takeRows,
  type Tensor,
  train,
} from "../../lib/autodiff/mod.ts";
import { expectationLoss, type ExpectationOptions } from "../../lib/gradients/mod.ts";
import { dot, range } from "../../lib/numeric/arrays.ts";

const PIXELS = 784, CATEGORIES = 10;
export const BATCH = 100;

export interface Network {
  /** The number of latent variables, each with ten categories. */
  readonly variables: number;
  /** The encoder's hidden layers, which the decoder mirrors. */
  readonly hidden: readonly number[];
}

/** An autoencoder of black and white images with a categorical code and a uniform prior. */
export class CategoricalVae {
  readonly parameters: readonly Parameter[];
  readonly #encoder: Mlp;
  readonly #decoder: Mlp;

  constructor({ variables, hidden }: Network, seed: number) {
    const widths = [PIXELS, ...hidden, variables * CATEGORIES], random = new Random(seed);
    const options = { activation: (x: Tensor): Tensor => x.leakyRelu(0.1) };
    this.#encoder = new Mlp(widths, random, options);
    this.#decoder = new Mlp(widths.toReversed(), random, options);
    this.parameters = [...this.#encoder.parameters, ...this.#decoder.parameters];
  }

  /** The negative ELBO per image. Its ln q term is sampled too, and gets its pathwise gradient. */
  loss(pixels: Uint8Array, rows: readonly number[], options: ExpectationOptions): Tensor {
    const images = takeRows(pixels, [PIXELS], rows);
    const logits = this.#encoder.forward(images).reshape([rows.length, -1, CATEGORIES]);
    const logRatios = logits.logSoftmax().add(Math.log(CATEGORIES));
    return expectationLoss(logits, (codes, instances) => {
      const decoded = this.#decoder.forward(codes.reshape([instances.length, -1]));
      return bernoulliLoss(decoded, images.gather(instances))
        .add(codes.mul(logRatios.gather(instances)).sum([1, 2]));
    }, options);
  }

  /** The negative ELBO of the first images, from one discrete sample each. */
  assess(pixels: Uint8Array, count: number): number {
    return evaluate(() => this.loss(pixels, range(count), { estimator: "reinforce", k: 1 }).item());
  }

  /** Trains for whole passes over the first `rows` images; `beforeStep` may look at the model. */
  async fit(
    pixels: Uint8Array,
    { rows, epochs, learningRate }: { rows: number; epochs: number; learningRate: number },
    options: ExpectationOptions,
    seed: number,
    beforeStep?: (step: number) => void,
  ): Promise<void> {
    await train(new Adam(this.parameters, { learningRate }), (batch) => {
      beforeStep?.(batch.step);
      return this.loss(pixels, batch.rows, { ...options, seed: batch.random });
    }, { rows, epochs, batchSize: BATCH, seed });
  }

  /** The variance of the gradient on the first batch of images, summed over all parameters. */
  gradientVariance(pixels: Uint8Array, options: ExpectationOptions, repeats: number): number {
    const gradient = (): Float32Array => {
      differentiate(this.parameters, () => this.loss(pixels, range(BATCH), options));
      return flatGradient(this.parameters);
    };
    // Distances from the first estimate are small, so their squares lose no digits.
    const first = gradient(), total = new Float64Array(first.length);
    let squares = 0;
    for (let repeat = 1; repeat < repeats; repeat++) {
      const next = gradient();
      for (let i = 0; i < next.length; i++) {
        const gap = next[i] - first[i];
        total[i] += gap;
        squares += gap * gap;
      }
    }
    return (squares - dot(total, total) / repeats) / (repeats - 1);
  }
}

import type { Random } from "../numeric/random.ts";
import { randomNormal } from "./create.ts";
import { Mlp, type MlpOptions } from "./layers.ts";
import { bernoulliLoss } from "./losses.ts";
import type { Parameter, Tensor } from "./tensor.ts";

/** Independent normal laws, one for each entry. */
export interface Gaussian {
  /** The means. */
  readonly mean: Tensor;
  /** The logarithms of the variances. */
  readonly logVariance: Tensor;
}

/** A draw through which gradients reach the mean and variance. */
export function sampleGaussian({ mean, logVariance }: Gaussian, random: Random): Tensor {
  return logVariance.mul(0.5).exp().mul(randomNormal(mean.shape, random)).add(mean);
}

/** KL(q || p) entry by entry, with broadcasting. By default p is the standard normal. */
export function gaussianKl(q: Gaussian, p?: Gaussian): Tensor {
  const logRatio = p ? q.logVariance.sub(p.logVariance) : q.logVariance;
  const gap = p ? q.mean.sub(p.mean).square().mul(p.logVariance.neg().exp()) : q.mean.square();
  return gap.add(logRatio.exp().sub(logRatio).sub(1)).mul(0.5);
}

/** A variational autoencoder with a Gaussian code, Bernoulli outputs and mirrored dense layers. */
export class Vae {
  /** Maps an input to its code's means and log-variances, side by side. */
  readonly encoder: Mlp;
  /** Maps a code to the logits of the input. */
  readonly decoder: Mlp;
  /** The parameters of both halves. */
  readonly parameters: readonly Parameter[];

  /** `widths` lists the inputs, the encoder's hidden layers and the code. */
  constructor(widths: readonly number[], random: Random, options: MlpOptions = {}) {
    this.encoder = new Mlp(widths.with(-1, 2 * widths[widths.length - 1]), random, options);
    this.decoder = new Mlp(widths.toReversed(), random, options);
    this.parameters = [...this.encoder.parameters, ...this.decoder.parameters];
  }

  /** The law of the code of each row. */
  encode(x: Tensor): Gaussian {
    const both = this.encoder.forward(x), width = both.shape[both.shape.length - 1] / 2;
    return { mean: both.slice(-1, 0, width), logVariance: both.slice(-1, width) };
  }

  /** A one-sample estimate of each row's negative evidence lower bound; `beta` weights the KL. */
  loss(x: Tensor, random: Random, beta: number = 1): Tensor {
    const code = this.encode(x), logits = this.decoder.forward(sampleGaussian(code, random));
    return bernoulliLoss(logits, x).add(gaussianKl(code).sum(-1).mul(beta));
  }
}

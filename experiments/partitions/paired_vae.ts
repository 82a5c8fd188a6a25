/** Autoencoders for pairs of views. They differ only in how they pick the code's shared dimensions. */
import {
  bernoulliLoss,
  concat,
  Conv2d,
  Dense,
  type Gaussian,
  gaussianKl,
  type Layer,
  Mlp,
  oneHot,
  type Parameter,
  type Random,
  sampleGaussian,
  type Tensor,
  zeros,
} from "../../lib/autodiff/mod.ts";
import {
  neuralSort,
  partitionKlBound,
  type RelaxationOptions,
  relaxedHypergeometricLogProbability,
  relaxedPartition,
} from "../../lib/partitions/mod.ts";
import type { Pairs } from "./scenes.ts";

export const PAIR_METHODS = ["Label", "Ada", "HG", "DRPM"] as const;
export type PairMethod = typeof PAIR_METHODS[number];

export const CODE = 10;
const GAMMA = 0.25, DELTA = 0.01;

/** Dense layers of the given widths, or the convolutional network of the paper for a side of 64. */
export type Architecture = readonly number[] | "convolutional";

function chain(steps: readonly (Layer | ((x: Tensor) => Tensor))[]): Layer {
  return {
    parameters: steps.flatMap((step) => typeof step === "function" ? [] : step.parameters),
    forward: (x) =>
      steps.reduce<Tensor>((y, step) => typeof step === "function" ? step(y) : step.forward(y), x),
  };
}

function networks(side: number, architecture: Architecture, random: Random): [Layer, Layer] {
  const pixels = 3 * side * side;
  if (architecture !== "convolutional") {
    const activation = (x: Tensor): Tensor => x.leakyRelu(0.1);
    return [[pixels, ...architecture, 2 * CODE], [CODE, ...architecture.toReversed(), pixels]]
      .map((widths) => new Mlp(widths, random, { activation })) as [Mlp, Mlp];
  }
  const relu = (x: Tensor): Tensor => x.relu(), small = side / 16, flat = small * small * 64;
  const halve = { size: 4, stride: 2, padding: 1 }, double = { ...halve, transposed: true };
  const channels = [[3, 32], [32, 32], [32, 64], [64, 64]];
  return [
    chain([
      (x) => x.reshape([-1, side, side, 3]),
      ...channels.flatMap(([from, to]) => [new Conv2d(from, to, random, halve), relu]),
      (x) => x.reshape([-1, flat]),
      new Mlp([flat, 256, 2 * CODE], random),
    ]),
    chain([
      new Mlp([CODE, 256, flat], random),
      (x) => x.reshape([-1, small, small, 64]),
      ...channels.toReversed().flatMap((
        [to, from],
      ) => [relu, new Conv2d(from, to, random, double)]),
      (x) => x.reshape([-1, pixels]),
    ]),
  ];
}

/** What a model infers about a batch of pairs. */
export interface Inference {
  /** Each view's code, before any sharing. */
  readonly views: readonly Gaussian[];
  /** `[pairs, CODE]`: 1 for a dimension that is taken as independent, 0 for a shared one. */
  readonly independent: Tensor;
  /** The weighted divergence of that choice from its prior, for each pair. */
  readonly penalty: Tensor | number;
}

export class PairedVae {
  readonly parameters: readonly Parameter[];
  readonly #method: PairMethod;
  readonly #encoder: Layer;
  readonly #decoder: Layer;
  readonly #weightHead: Dense;

  constructor(method: PairMethod, side: number, architecture: Architecture, random: Random) {
    this.#method = method;
    [this.#encoder, this.#decoder] = networks(side, architecture, random);
    this.#weightHead = new Dense(CODE, 2, random, { gain: 0.1 });
    this.parameters = [this.#encoder, this.#decoder, this.#weightHead].flatMap(({ parameters }) =>
      parameters
    );
  }

  infer({ images, changed }: Pairs, options: RelaxationOptions): Inference {
    const both = this.#encoder.forward(images), count = changed.length;
    const views = [both.slice(0, 0, count), both.slice(0, count)].map((view) => ({
      mean: view.slice(1, 0, CODE),
      logVariance: view.slice(1, CODE),
    }));
    const gaps = gaussianKl(views[0], views[1]).add(gaussianKl(views[1], views[0])).mul(0.5);
    if (this.#method === "Label") {
      return { views, independent: oneHot(changed.map(([factor]) => factor), CODE), penalty: 0 };
    }
    if (this.#method === "Ada") {
      const midpoint = gaps.max(1, true).sub(gaps.neg().max(1, true)).mul(0.5);
      return { views, independent: gaps.greater(midpoint), penalty: 0 };
    }
    return { views, ...this.#partition(gaps, options) };
  }

  /** The first subset takes the dimensions in which the views differ most. */
  #partition(gaps: Tensor, options: RelaxationOptions): Omit<Inference, "views"> {
    const posterior = {
      logWeights: this.#weightHead.forward(gaps),
      logScores: gaps.relu().add(1e-6).log(),
    };
    const prior = { logWeights: zeros([2]), logScores: zeros([CODE]) };
    if (this.#method === "DRPM") {
      const draw = relaxedPartition(posterior, options),
        { sizes, order } = partitionKlBound(posterior, prior, draw);
      return {
        independent: draw.assignment.slice(1, 0, 1).squeeze(1),
        penalty: sizes.mul(GAMMA).add(order.mul(DELTA)),
      };
    }
    // HG learns the number alone: its order is a plain sort, without noise or gradient.
    const draw = relaxedPartition({ ...posterior, logScores: prior.logScores }, options);
    const places = draw.assignment.matmul(draw.permutation.stopGradient(), {
      transposeRight: true,
    });
    const [q, p] = [posterior, prior].map(({ logWeights }) =>
      relaxedHypergeometricLogProbability(
        { logWeights, capacities: [CODE, CODE], draws: CODE },
        draw.sizes,
      )
    );
    return {
      independent: places.slice(1, 0, 1).matmul(neuralSort(gaps.stopGradient())).squeeze(1),
      penalty: q.sub(p),
    };
  }

  /** The mean negative evidence lower bound of a pair. Shared dimensions get the average of the two laws. */
  loss(pairs: Pairs, temperature: number, random: Random): Tensor {
    const { views, independent, penalty } = this.infer(pairs, { temperature, seed: random });
    const blend = (own: Tensor[], average: Tensor): Tensor =>
      concat(own.map((view) => view.sub(average).mul(independent).add(average)));
    const means = views.map(({ mean }) => mean),
      logVariances = views.map(({ logVariance }) => logVariance);
    const code = {
      mean: blend(means, means[0].add(means[1]).mul(0.5)),
      logVariance: blend(
        logVariances,
        logVariances[0].exp().add(logVariances[1].exp()).mul(0.5).log(),
      ),
    };
    const logits = this.#decoder.forward(sampleGaussian(code, random));
    const perView = bernoulliLoss(logits, pairs.images).add(gaussianKl(code).sum(1));
    return perView.reshape([2, -1]).sum(0).add(penalty).mean();
  }
}

/** VaDE and DRPM-VC: variational autoencoders whose prior is a Gaussian mixture. */
import {
  Adam,
  AdamW,
  type Batch,
  bernoulliLoss,
  evaluate,
  type Gaussian,
  gaussianKl,
  parameter,
  Random,
  sampleGaussian,
  type Tensor,
  tensor,
  train,
  type Vae,
  zeros,
} from "../../lib/autodiff/mod.ts";
import type { LabelledImages } from "../../lib/data/mod.ts";
import { range } from "../../lib/numeric/arrays.ts";
import { partitionKlBound, relaxedPartition, samplePartition } from "../../lib/partitions/mod.ts";
import { embed } from "./autoencoder.ts";
import { asBytes, CLASSES, imageBatch, temperatureAt } from "./common.ts";
import { fitFullMixture, type FullMixture } from "./full_mixture.ts";
import { logDensities, logJoint, type Mixture } from "./mixture.ts";

export interface Refinement {
  readonly epochs: number;
  /** The weight of the code's divergence from its cluster's prior. */
  readonly beta: number;
  /** Partitions drawn for each batch. */
  readonly samples: number;
  /** Epochs between refits of the mixture, which keep its components apart; 0 for none. */
  readonly refitEvery: number;
  /** The most codes that a mixture is fitted to. */
  readonly mixtureRows: number;
}

export type VariationalMethod = "VaDE" | "VaDE, frozen encoder" | "DRPM-VC";

const BATCH_SIZE = 256;
const GAMMA = 1, DELTA = 0.01;
const ANNEALING_STEPS = 100_000;
const RESTARTS = 5;
/** The first gap in log-score between clusters: Gumbel noise bridges it once in 150 times. */
const SCORE_GAP = 5;

export function latentMixture(
  vae: Vae,
  images: LabelledImages,
  rows: number,
  seed: number,
): FullMixture {
  return evaluate(() =>
    fitFullMixture(embed(vae, images, rows), CLASSES, RESTARTS, new Random(seed, "mixture"))
  );
}

/** `[rows, clusters]`: the divergence of each code's law from each cluster's prior. */
function divergences({ mean, logVariance }: Gaussian, prior: Mixture): Tensor {
  return gaussianKl({ mean: mean.unsqueeze(1), logVariance: logVariance.unsqueeze(1) }, prior).sum(
    -1,
  );
}

/** Pretraining leaves the variances unset. They start at a tenth of the clusters' own. */
function resetVariances(vae: Vae, prior: Mixture): void {
  const { weight, bias } = vae.encoder.layers[vae.encoder.layers.length - 1],
    width = prior.mean.shape[1];
  for (let at = width; at < weight.size; at += 2 * width) weight.data.fill(0, at, at + width);
  bias!.data.set(evaluate(() => prior.logVariance.mean(0).sub(Math.LN10).toArray()), width);
}

/** The batch's divergence from the prior, with each image's cluster summed out on its own. */
function vadePenalty(code: Gaussian, z: Tensor, prior: Mixture, beta: number): Tensor {
  const logShares = logJoint(prior, z).logSoftmax();
  return divergences(code, prior).mul(beta).add(logShares).sub(prior.logWeights.logSoftmax()).mul(
    logShares.exp(),
  ).sum();
}

/** The same with the batch's clusters drawn together, as a partition (equations 48 to 50). */
function partitionPenalty(
  code: Gaussian,
  prior: Mixture,
  gap: Tensor,
  { beta, samples }: Refinement,
  { step, random }: Batch,
): Tensor {
  const costs = divergences(code, prior),
    ranks = Array.from(costs.neg().argMax(), (k) => CLASSES - k);
  const posterior = {
    logWeights: evaluate(() => logDensities(prior, code.mean).softmax().mean(0).add(1e-6).log()),
    logScores: tensor(ranks).mul(gap),
  };
  const temperature = temperatureAt(step / ANNEALING_STEPS);
  const draw = relaxedPartition(posterior, { samples, temperature, seed: random });
  const { sizes, order } = partitionKlBound(posterior, {
    logWeights: prior.logWeights,
    logScores: zeros([ranks.length]),
  }, draw);
  return draw.assignment.mean(0).mul(costs.transpose()).sum().mul(beta).add(
    sizes.mul(GAMMA).add(order.mul(DELTA)).mean(),
  );
}

/** Trains a pretrained `vae` further, in place, from the mixture `start`. Returns the learned prior. */
export async function refine(
  method: VariationalMethod,
  vae: Vae,
  start: Mixture,
  images: LabelledImages,
  settings: Refinement,
  seed: number,
): Promise<Mixture> {
  const prior = {
    mean: parameter(start.mean),
    logVariance: parameter(start.logVariance),
    logWeights: parameter(start.logWeights),
  };
  const gap = parameter(SCORE_GAP), { epochs, refitEvery, mixtureRows, beta } = settings;
  resetVariances(vae, prior);
  const head = vae.encoder.layers[vae.encoder.layers.length - 1];
  const optimizer = method === "VaDE"
    ? new Adam([...vae.parameters, ...Object.values(prior)], { learningRate: 0.002 })
    : new AdamW([...head.parameters, ...vae.decoder.parameters, ...Object.values(prior), gap], {
      learningRate: 1e-4,
    });
  const loss = (batch: Batch): Tensor => {
    const x = imageBatch(images, batch.rows),
      code = vae.encode(x),
      z = sampleGaussian(code, batch.random);
    const penalty = method === "DRPM-VC"
      ? partitionPenalty(code, prior, gap, settings, batch)
      : vadePenalty(code, z, prior, beta);
    return bernoulliLoss(vae.decoder.forward(z), x).sum().add(penalty).div(batch.rows.length);
  };
  const onEpoch = (epoch: number): void => {
    const done = epoch + 1;
    if (method === "VaDE" && done % 10 === 0) optimizer.learningRate *= 0.95;
    if (refitEvery === 0 || done % refitEvery !== 0 || done === epochs) return;
    const fresh = latentMixture(vae, images, mixtureRows, seed + done).diagonal;
    for (const name of ["mean", "logVariance", "logWeights"] as const) {
      prior[name].data.set(fresh[name].data);
    }
  };
  await train(optimizer, loss, {
    rows: images.count,
    batchSize: BATCH_SIZE,
    epochs,
    seed,
    onEpoch,
  });
  return prior;
}

/** The likeliest cluster of each image's mean code. */
export function clustersOf(vae: Vae, prior: Mixture, images: LabelledImages): Int32Array {
  return evaluate(() => logJoint(prior, embed(vae, images)).argMax());
}

/** Images made by a trained model, as bytes. */
export interface Generated {
  /** A partition drawn from the prior, and an image for each of its elements. */
  readonly labels: readonly number[];
  readonly partition: readonly number[][];
  /** Images from each cluster's own prior. */
  readonly clusters: readonly number[][][];
}

export function generateImages(vae: Vae, prior: Mixture, seed: number): Generated {
  const random = new Random(seed, "images");
  const draw = (labels: readonly number[]): number[][] =>
    evaluate(() => {
      const law = {
        mean: prior.mean.gather(labels),
        logVariance: prior.logVariance.gather(labels),
      };
      return asBytes(vae.decoder.forward(sampleGaussian(law, random)).sigmoid());
    });
  const labels = samplePartition({
    logWeights: prior.logWeights.data,
    logScores: new Float64Array(20),
  }, { seed: random });
  return {
    labels,
    partition: draw(labels),
    clusters: range(CLASSES).map((k) => draw(new Array(10).fill(k))),
  };
}

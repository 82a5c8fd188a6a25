/** The autoencoder of the clustering experiment, and its two kinds of pretraining. */
import {
  Adam,
  type Batch,
  batches,
  concat,
  crossEntropy,
  evaluate,
  Mlp,
  oneHot,
  Random,
  saveParameters,
  type Tensor,
  train,
  Vae,
  zeros,
} from "../../lib/autodiff/mod.ts";
import type { LabelledImages } from "../../lib/data/mod.ts";
import { range } from "../../lib/numeric/arrays.ts";
import { CLASSES, imageBatch, PIXELS, SIDE } from "./common.ts";

export interface Pretraining {
  readonly objective: "reconstruction" | "contrastive";
  /** The encoder's hidden layers, then the code. */
  readonly widths: readonly number[];
  readonly epochs: number;
  readonly batchSize: number;
  readonly learningRate: number;
}

export function newAutoencoder({ widths }: Pretraining, seed: number): Vae {
  return new Vae([PIXELS, ...widths], new Random(seed, "autoencoder"));
}

/** `[rows, code]`: the mean code of the first `rows` images. */
export function embed(vae: Vae, images: LabelledImages, rows: number = images.count): Tensor {
  const parts = batches(Math.min(rows, images.count), 1000);
  return concat(parts.map((part) => evaluate(() => vae.encode(imageBatch(images, part)).mean)));
}

/** Writes one image after a random rotation, stretch, shear and shift, whose sizes grow with `strength`. */
function warp(from: Float32Array, to: Float32Array, strength: number, random: Random): void {
  const jitter = (size: number): number => strength * random.uniform(-size, size);
  const angle = jitter(0.35), centre = (SIDE - 1) / 2, zoom = Math.exp(jitter(0.15));
  const [xx, xy] = [
    Math.cos(angle) * zoom * Math.exp(jitter(0.25)),
    -Math.sin(angle) + jitter(0.3),
  ];
  const [yx, yy] = [Math.sin(angle), Math.cos(angle) * zoom];
  const [left, top] = [centre + jitter(2), centre + jitter(2)];
  // A gain on the ink thickens or thins the strokes.
  const gain = Math.exp(jitter(0.7));
  for (let row = 0, at = 0; row < SIDE; row++) {
    for (let column = 0; column < SIDE; column++, at++) {
      const x = left + xx * (column - centre) + xy * (row - centre);
      const y = top + yx * (column - centre) + yy * (row - centre);
      if (x < 0 || y < 0 || x >= SIDE - 1 || y >= SIDE - 1) continue;
      const i = (y | 0) * SIDE + (x | 0), dx = x - (x | 0), dy = y - (y | 0);
      const upper = from[i] + dx * (from[i + 1] - from[i]);
      const lower = from[i + SIDE] + dx * (from[i + SIDE + 1] - from[i + SIDE]);
      const value = gain * (upper + dy * (lower - upper));
      to[at] = value < 1 ? value : 1;
    }
  }
}

function augment(images: Tensor, strength: number, random: Random): Tensor {
  const result = zeros(images.shape);
  for (let at = 0; at < images.size; at += PIXELS) {
    warp(
      images.data.subarray(at, at + PIXELS),
      result.data.subarray(at, at + PIXELS),
      strength,
      random,
    );
  }
  return result;
}

/** Each row must pick out its twin, half the rows away, by cosine similarity. */
function twinLoss(rows: Tensor, temperature: number): Tensor {
  const count = rows.shape[0], unit = rows.div(rows.square().sum(-1, true).add(1e-12).sqrt());
  const similarity = unit.mul(1 / temperature).matmul(unit, { transposeRight: true });
  const twins = range(count).map((i) => (i + count / 2) % count);
  return crossEntropy(similarity.add(oneHot(range(count), count).mul(-1e4)), twins).mean();
}

function squaredError(vae: Vae, code: Tensor, images: Tensor): Tensor {
  return vae.decoder.forward(code).sigmoid().sub(images).square().sum(-1).mean();
}

const RECONSTRUCTION_WEIGHT = 0.01;

/**
 * Trains the autoencoder and returns its weights. The contrastive loss is that of "Twin Contrastive
 * Learning for Online Clustering": a weak and a strong view agree image by image, and cluster by cluster.
 */
export async function pretrain(
  images: LabelledImages,
  settings: Pretraining,
  seed: number,
): Promise<Float32Array> {
  const vae = newAutoencoder(settings, seed), width = settings.widths[settings.widths.length - 1];
  const [instanceHead, clusterHead] = [32, CLASSES].map((outputs) =>
    new Mlp([width, 64, outputs], new Random(seed, "head", outputs))
  );
  const adam = new Adam([vae, instanceHead, clusterHead].flatMap(({ parameters }) => parameters));
  const loss = ({ rows, random, progress }: Batch): Tensor => {
    adam.learningRate = settings.learningRate * Math.min(1, 3 * (1 - progress));
    const x = imageBatch(images, rows);
    if (settings.objective === "reconstruction") return squaredError(vae, vae.encode(x).mean, x);
    const weak = augment(x, 0.2, random),
      codes = vae.encode(concat([weak, augment(x, 1, random)])).mean;
    const clusters = clusterHead.forward(codes).softmax().reshape([2, rows.length, CLASSES]);
    const usage = clusters.mean(1).add(1e-9);
    return twinLoss(instanceHead.forward(codes), 0.5)
      .add(twinLoss(clusters.transpose().reshape([2 * CLASSES, -1]), 1))
      .add(usage.mul(usage.log()).sum())
      .add(squaredError(vae, codes.slice(0, 0, rows.length), weak).mul(RECONSTRUCTION_WEIGHT));
  };
  await train(adam, loss, { ...settings, rows: images.count, seed });
  return saveParameters(vae.parameters);
}

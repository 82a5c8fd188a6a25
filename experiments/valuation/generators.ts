/** Small class-conditional generators of 28 x 28 images. Inside, pixels run from -1 to 1. */
import {
  Adam,
  concat,
  evaluate,
  generate,
  Mlp,
  oneHot,
  randomNormal,
  type Tensor,
  tensor,
} from "../../lib/autodiff/mod.ts";
import { range } from "../../lib/numeric/arrays.ts";
import type { Random } from "../../mod.ts";
import { SIDE } from "./augment.ts";

/** A picture with values in [0, 1], and its class. */
export interface Example {
  readonly image: Float32Array;
  readonly label: number;
}

/** How large a generator is and how long it learns. */
export interface GeneratorSize {
  readonly hidden: number;
  readonly steps: number;
  /** The length of DDPM's chain. DDIM and flow matching take a tenth as many steps. */
  readonly diffusionSteps: number;
}

/** Draws one image for each label. */
export type Sampler = (labels: readonly number[]) => Example[];

type Denoiser = (noisy: Tensor, times: readonly number[], labels: readonly number[]) => Tensor;

export const CLASSES = 10;
const PIXELS = SIDE * SIDE, BATCH = 50, NOISE = 32, TIME_FEATURES = 16;
/** Ten label inputs must be heard over 784 pixels. */
const LABEL_GAIN = 8;
/** The GAN is fined while two images of a class differ by less per pixel, or it draws only one. */
const LEAST_VARIETY = 0.12;

function batchOf(
  examples: readonly Example[],
  random: Random,
): { images: Tensor; labels: number[] } {
  const chosen = range(BATCH).map(() => examples[random.integer(examples.length)]);
  const images = tensor(chosen.map(({ image }) => image)).mul(2).sub(1);
  return { images, labels: chosen.map(({ label }) => label) };
}

function withLabels(inputs: Tensor, labels: readonly number[]): Tensor {
  return concat([inputs, oneHot(labels, CLASSES).mul(LABEL_GAIN)], 1);
}

function samplerOf(draw: (labels: readonly number[]) => Tensor): Sampler {
  return (labels) =>
    evaluate(() => draw(labels).clamp(-1, 1).add(1).div(2).toRows())
      .map((row, i) => ({ image: Float32Array.from(row), label: labels[i] }));
}

/** Bilinear enlargement from half the side. A generator that paints single pixels leaves speckle. */
function doubling(): Tensor {
  const half = SIDE / 2;
  const overlap = (coarse: number, fine: number): number =>
    Math.max(0, 1 - Math.abs(coarse - (fine - 0.5) / 2));
  return generate([PIXELS / 4, PIXELS], (at) => {
    const from = Math.floor(at / PIXELS), to = at % PIXELS;
    return overlap(from % half, to % SIDE) *
      overlap(Math.floor(from / half), Math.floor(to / SIDE));
  });
}

/** A conditional GAN with the non-saturating loss. The critic has one output per class. */
export function trainGan(
  examples: readonly Example[],
  { hidden, steps }: GeneratorSize,
  random: Random,
): Sampler {
  const leaky = { activation: (x: Tensor): Tensor => x.leakyRelu(0.2) };
  const artist = new Mlp([NOISE + CLASSES, hidden, hidden, PIXELS / 4], random, leaky);
  const critic = new Mlp([PIXELS, hidden, hidden, CLASSES], random, leaky);
  const [artistSteps, criticSteps] = [artist, critic]
    .map(({ parameters }) =>
      new Adam(parameters, { beta1: 0, weightDecay: parameters === critic.parameters ? 3e-3 : 0 })
    );
  const enlarge = doubling();
  const draw = (labels: readonly number[]): Tensor =>
    artist.forward(withLabels(randomNormal([labels.length, NOISE], random), labels))
      .matmul(enlarge).sub(1).tanh();
  // Noise on all that the critic sees keeps it from telling 100 real images by heart.
  const fogs = randomNormal([20 * BATCH, PIXELS], random);
  const realness = (images: Tensor, labels: readonly number[]): Tensor =>
    critic.forward(images.add(1).add(fogs.gather(labels.map(() => random.integer(20 * BATCH)))))
      .takeAlong(labels);
  for (let step = 0; step < steps; step++) {
    criticSteps.learningRate = 2e-3 * (1 - step / steps);
    artistSteps.learningRate = criticSteps.learningRate / 3;
    criticSteps.minimise(() => {
      const { images, labels } = batchOf(examples, random);
      return realness(images, labels).neg().softplus().add(
        realness(draw(labels), labels).softplus(),
      ).mean();
    });
    const half = range(BATCH / 2).map(() => random.integer(CLASSES)), labels = [...half, ...half];
    artistSteps.minimise(() => {
      const images = draw(labels), pairs = images.reshape([2, BATCH / 2, PIXELS]);
      const variety = pairs.gather([0]).sub(pairs.gather([1])).abs().mean();
      const sameness = variety.neg().add(LEAST_VARIETY).relu().mul(10);
      return realness(images, labels).neg().softplus().mean().add(sameness);
    });
  }
  return samplerOf(draw);
}

/**
 * Learns the clean image behind `signal * image + noise * N(0, I)` at a time in [0, 1]. A network
 * narrower than the image cannot pass the noise through, so it predicts the image instead.
 */
function trainDenoiser(
  examples: readonly Example[],
  { hidden, steps }: GeneratorSize,
  mixAt: (time: number) => readonly [signal: number, noise: number],
  random: Random,
): Denoiser {
  const widths = [PIXELS + TIME_FEATURES + CLASSES, hidden, hidden, PIXELS];
  const network = new Mlp(widths, random, { activation: (x) => x.silu() });
  const denoise: Denoiser = (noisy, times, labels) => {
    const clock = generate(
      [times.length, TIME_FEATURES],
      (at) => Math.cos(Math.PI * (1 + at % TIME_FEATURES) * times[Math.floor(at / TIME_FEATURES)]),
    );
    return network.forward(withLabels(concat([noisy, clock], 1), labels));
  };
  const adam = new Adam(network.parameters);
  for (let step = 0; step < steps; step++) {
    adam.learningRate = 2e-3 * (1 - step / steps);
    adam.minimise(() => {
      const { images, labels } = batchOf(examples, random),
        times = labels.map(() => random.uniform());
      const [signal, noise] = [0, 1].map((part) =>
        tensor(times.map((time) => [mixAt(time)[part]]))
      );
      const noisy = images.mul(signal).add(randomNormal(images.shape, random).mul(noise));
      return denoise(noisy, times, labels).sub(images).square().mean();
    });
  }
  return denoise;
}

/** Walks from pure noise at time 1 down to time 0; `move` takes one step towards the clean guess. */
function descend(
  denoise: Denoiser,
  steps: number,
  random: Random,
  move: (noisy: Tensor, clean: Tensor, from: number, to: number) => Tensor,
): Sampler {
  return samplerOf((labels) =>
    range(steps).reduce((noisy, step) =>
      evaluate(() => {
        const from = 1 - step / steps, to = 1 - (step + 1) / steps;
        const clean = denoise(noisy, labels.map(() => from), labels).clamp(-1, 1);
        return move(noisy, clean, from, to);
      }), randomNormal([labels.length, PIXELS], random))
  );
}

/** The cosine schedule of a variance-preserving diffusion. */
function cosineMix(time: number): [number, number] {
  return [Math.cos(time * Math.PI / 2), Math.sin(time * Math.PI / 2)];
}

/** One diffusion model with its two samplers: ancestral (DDPM) and deterministic (DDIM). */
export function trainDiffusion(
  examples: readonly Example[],
  size: GeneratorSize,
  random: Random,
): { ddpm: Sampler; ddim: Sampler } {
  const denoise = trainDenoiser(examples, size, cosineMix, random);
  const sampler = (steps: number, isAncestral: boolean): Sampler =>
    descend(denoise, steps, random, (noisy, clean, from, to) => {
      const [signal, noise] = cosineMix(from), [nextSignal, nextNoise] = cosineMix(to);
      const keptShare = isAncestral ? signal * nextNoise / (nextSignal * noise) : 1;
      const kept = noisy.sub(clean.mul(signal)).mul(keptShare * nextNoise / noise);
      const fresh = randomNormal(noisy.shape, random).mul(
        nextNoise * Math.sqrt(1 - keptShare ** 2),
      );
      return clean.mul(nextSignal).add(kept).add(fresh);
    });
  return {
    ddpm: sampler(size.diffusionSteps, true),
    ddim: sampler(Math.ceil(size.diffusionSteps / 10), false),
  };
}

/** Flow matching on straight paths, integrated by Euler steps. */
export function trainFlow(
  examples: readonly Example[],
  size: GeneratorSize,
  random: Random,
): Sampler {
  const denoise = trainDenoiser(examples, size, (time) => [1 - time, time], random);
  const move = (noisy: Tensor, clean: Tensor, from: number, to: number): Tensor =>
    noisy.add(clean.sub(noisy).mul((from - to) / from));
  return descend(denoise, Math.ceil(size.diffusionSteps / 10), random, move);
}

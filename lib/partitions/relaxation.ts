import type { Shape, Tensor } from "../autodiff/mod.ts";
import { checkNumber, InputError } from "../base/errors.ts";
import type { Random } from "../numeric/random.ts";
import { type DrawOptions, streamOf } from "../permutation/plackett_luce/sample.ts";

/** How a discrete choice is made differentiable. */
export interface SoftnessOptions {
  /** Lower is closer to discrete, with noisier gradients. Default 1. */
  readonly temperature?: number;
  /** Whether to return the discrete value, with the gradient of the relaxed one. Default true. */
  readonly hard?: boolean;
}

/** Options of the differentiable samplers. In a training loop, pass a `Random` as the `seed`. */
export interface RelaxationOptions extends SoftnessOptions, DrawOptions {
  /** Leaves the noise out, so that each stage takes its likeliest value. Default false. */
  readonly deterministic?: boolean;
  /** Makes this many draws, along a new first axis. */
  readonly samples?: number;
}

/** The options, checked and complete. */
export interface Relaxation extends Required<SoftnessOptions> {
  /** Absent when no noise is wanted. */
  readonly random: Random | undefined;
  /** The axes that go in front of the result. */
  readonly sampleShape: Shape;
}

export function relaxationOf(options: RelaxationOptions): Relaxation {
  const { temperature = 1, hard = true, deterministic = false, samples } = options;
  return {
    temperature: checkNumber("temperature", temperature, { above: 0 }),
    hard,
    random: deterministic ? undefined : streamOf(options),
    sampleShape: samples === undefined
      ? []
      : [checkNumber("samples", samples, { integer: true, min: 1 })],
  };
}

/** A view of each line along the last axis, which must have entries. */
export function linesOf(name: string, x: Tensor): Float32Array[] {
  const width = x.shape.at(-1), { data } = x;
  if (!width) throw new InputError(`${name} needs a last axis with at least one entry.`);
  return Array.from(
    { length: x.size / width },
    (_, i) => data.subarray(i * width, (i + 1) * width),
  );
}

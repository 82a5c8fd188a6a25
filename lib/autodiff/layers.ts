/** Layers with weights. These start uniform within 1 / sqrt(inputs to a unit), as in PyTorch. */
import { checkNumber } from "../base/errors.ts";
import type { Random } from "../numeric/random.ts";
import { generate, parameter } from "./create.ts";
import { conv2d, conv2dTranspose, type ConvolutionOptions } from "./images.ts";
import type { Shape } from "./shape.ts";
import { evaluate } from "./tape.ts";
import type { Parameter, Tensor } from "./tensor.ts";

/** A function of one tensor, with the parameters that it learns. */
export interface Layer {
  /** What an optimizer should learn. */
  readonly parameters: readonly Parameter[];
  /** Applies the layer. */
  forward(x: Tensor): Tensor;
}

function initial(shape: Shape, fanIn: number, random: Random, gain = 1): Parameter {
  const bound = gain / Math.sqrt(Math.max(1, fanIn));
  return evaluate(() => parameter(generate(shape, () => random.uniform(-bound, bound))));
}

/** Settings of a {@linkcode Dense} layer. */
export interface DenseOptions {
  /** Whether to add a learned vector. Default true. */
  readonly bias?: boolean;
  /** Multiplies the starting values. Default 1. */
  readonly gain?: number;
}

/** x W + b over the last axis, with an optional mask on W. */
export class Dense implements Layer {
  /** W, of shape `[inputs, outputs]`. */
  readonly weight: Parameter;
  /** b, of shape `[outputs]`. */
  readonly bias: Parameter | undefined;
  /** W and b. */
  readonly parameters: readonly Parameter[];

  /** Draws the starting values from `random`. */
  constructor(inputs: number, outputs: number, random: Random, options: DenseOptions = {}) {
    const { bias = true, gain = 1 } = options;
    this.weight = initial([inputs, outputs], inputs, random, gain);
    this.bias = bias ? initial([outputs], inputs, random, gain) : undefined;
    this.parameters = this.bias ? [this.weight, this.bias] : [this.weight];
  }

  /**
   * Applies the layer with W multiplied by `mask`, which receives gradients too. One mask is
   * `[inputs, outputs]`. M masks are `[M, inputs, outputs]`: an `x` of `[M, inputs]` then gives
   * each row its own, and one of `[M or 1, rows, inputs]` gives each mask a whole batch.
   */
  forward(x: Tensor, mask?: Tensor): Tensor {
    const weight = mask ? this.weight.mul(mask) : this.weight, options = { bias: this.bias };
    if (weight.shape.length === 2 || x.shape.length >= weight.shape.length) {
      return x.matmul(weight, options);
    }
    return x.unsqueeze(-2).matmul(weight, options).squeeze(-2);
  }
}

/** Settings of an {@linkcode Mlp}. */
export interface MlpOptions extends DenseOptions {
  /** Applied after every layer but the last. Default: ReLU. */
  readonly activation?: (x: Tensor) => Tensor;
}

/** Dense layers with an activation between them. */
export class Mlp implements Layer {
  /** The layers, first to last. */
  readonly layers: readonly Dense[];
  /** The weights and biases of all layers. */
  readonly parameters: readonly Parameter[];
  readonly #activation: (x: Tensor) => Tensor;

  /** `widths` lists the inputs, each hidden layer and the outputs. */
  constructor(widths: readonly number[], random: Random, options: MlpOptions = {}) {
    checkNumber("The number of widths", widths.length, { min: 2 });
    this.layers = widths.slice(1).map((width, i) => new Dense(widths[i], width, random, options));
    this.parameters = this.layers.flatMap((layer) => layer.parameters);
    this.#activation = options.activation ?? ((x) => x.relu());
  }

  /** Applies the layers, each with its mask if there is one (see {@linkcode Dense.forward}). */
  forward(x: Tensor, masks: readonly (Tensor | undefined)[] = []): Tensor {
    return this.layers.reduce(
      (hidden, layer, i) => layer.forward(i === 0 ? hidden : this.#activation(hidden), masks[i]),
      x,
    );
  }
}

/** Settings of a {@linkcode Conv2d} layer. */
export interface Conv2dOptions extends ConvolutionOptions {
  /** The side of the square filters. Default 3. */
  readonly size?: number;
  /** Uses {@linkcode conv2dTranspose}, which enlarges images. Default false. */
  readonly transposed?: boolean;
}

/** A convolution with a bias, on images `[count, height, width, channels]`. */
export class Conv2d implements Layer {
  /** The filters and the bias. */
  readonly parameters: readonly Parameter[];
  readonly #options: Conv2dOptions;

  /** Maps `inputs` channels to `outputs`. */
  constructor(inputs: number, outputs: number, random: Random, options: Conv2dOptions = {}) {
    const { size = 3, transposed = false } = options;
    const shape = transposed ? [size, size, outputs, inputs] : [size, size, inputs, outputs];
    const fanIn = size * size * shape[2];
    this.parameters = [initial(shape, fanIn, random), initial([outputs], fanIn, random)];
    this.#options = { ...options };
  }

  /** Applies the layer. */
  forward(images: Tensor): Tensor {
    const [filters, bias] = this.parameters, options = this.#options;
    return (options.transposed ? conv2dTranspose : conv2d)(images, filters, options).add(bias);
  }
}

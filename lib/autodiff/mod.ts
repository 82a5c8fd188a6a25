/**
 * Reverse-mode differentiation of 32-bit tensors on WebAssembly SIMD kernels, with layers,
 * optimizers and a training loop. Nothing is freed by hand: a step's tensors go when it ends.
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 * import { parameter, Sgd, tensor } from "@permuta/permuta/autodiff";
 *
 * const x = tensor([[1], [2], [3]]), y = tensor([[2], [4], [6]]), slope = parameter([[0]]);
 * const sgd = new Sgd([slope], { learningRate: 0.1 });
 * for (let step = 0; step < 20; step++) sgd.minimise(() => x.matmul(slope).sub(y).square().mean());
 * ok(Math.abs(slope.item() - 2) < 1e-5);
 * ```
 *
 * @module
 */
export type { Progress, RunOptions, StopReason } from "../base/control.ts";
export { Random } from "../numeric/random.ts";
export { straightThrough, where } from "./arithmetic.ts";
export {
  full,
  generate,
  oneHot,
  parameter,
  randomNormal,
  takeRows,
  tensor,
  type TensorValues,
  zeros,
} from "./create.ts";
export { type CustomOperation, customOperation } from "./custom.ts";
export { conv2d, conv2dTranspose, type ConvolutionOptions, maxPool, meanPool } from "./images.ts";
export {
  Conv2d,
  type Conv2dOptions,
  Dense,
  type DenseOptions,
  type Layer,
  Mlp,
  type MlpOptions,
} from "./layers.ts";
export { concat, stack } from "./layout.ts";
export { bernoulliLoss, crossEntropy } from "./losses.ts";
export type { MatmulOptions } from "./matmul.ts";
export { BatchNorm, LayerNorm } from "./normalisation.ts";
export {
  Adam,
  type AdamOptions,
  AdamW,
  Optimizer,
  type OptimizerOptions,
  Sgd,
  type SgdOptions,
} from "./optimizers.ts";
export { flatGradient, restoreParameters, saveParameters } from "./parameters.ts";
export type { Shape } from "./shape.ts";
export { differentiate, evaluate } from "./tape.ts";
export { Parameter, Tensor } from "./tensor.ts";
export { type Batch, batches, train, type Training, type TrainOptions } from "./train.ts";
export { type Gaussian, gaussianKl, sampleGaussian, Vae } from "./vae.ts";

import { checkNumber } from "../base/errors.ts";
import { zeros } from "./create.ts";
import { Binary } from "./kernels.ts";
import { cells, kernels, scalarAddress } from "./memory.ts";
import { differentiate, evaluate } from "./tape.ts";
import { Parameter, type Tensor } from "./tensor.ts";

/** Settings of every optimizer. */
export interface OptimizerOptions {
  /** The step size. Default 0.01 for {@linkcode Sgd}, else 0.001. */
  readonly learningRate?: number;
  /** An L2 penalty's gradient, or for {@linkcode AdamW} a decay. Default 0; 0.01 for AdamW. */
  readonly weightDecay?: number;
  /** Scales the gradients down whenever their joint Euclidean norm exceeds this. Default: never. */
  readonly clipNorm?: number;
}

/** Moves a fixed list of parameters down the gradient of a loss. */
export abstract class Optimizer {
  /** What is learned. Every other tensor in a loss is a constant. */
  readonly parameters: readonly Parameter[];
  /** The step size; set it between steps for a schedule. */
  learningRate: number;
  /** See {@linkcode OptimizerOptions.weightDecay}. */
  readonly weightDecay: number;
  readonly #clipNorm: number | undefined;

  /** Checks the settings that all optimizers share. */
  constructor(parameters: readonly Parameter[], options: OptimizerOptions) {
    if (!parameters.every((item) => item instanceof Parameter)) {
      throw new TypeError("Cannot optimise a plain tensor: make it with parameter().");
    }
    const { learningRate = 0.001, weightDecay = 0, clipNorm } = options;
    this.parameters = [...new Set(parameters)];
    this.learningRate = checkNumber("learningRate", learningRate, { min: 0 });
    this.weightDecay = checkNumber("weightDecay", weightDecay, { min: 0 });
    if (clipNorm !== undefined) this.#clipNorm = checkNumber("clipNorm", clipNorm, { above: 0 });
  }

  /**
   * One step: runs `loss` on a tape, updates the parameters and frees the step's tensors. Returns
   * the loss before the update. If that is not finite, the parameters stay as they are.
   */
  minimise(loss: () => Tensor): number {
    const value = differentiate(this.parameters, loss);
    if (Number.isFinite(value)) this.update();
    return value;
  }

  /** Updates the parameters from their present `gradient`, which you may have written yourself. */
  update(): void {
    const limit = this.#clipNorm;
    const scale = limit === undefined ? 1 : Math.min(1, limit / gradientNorm(this.parameters));
    // An infinite or undefined norm leaves no direction to move in.
    if (scale > 0) this.apply(scale);
  }

  /** Moves the parameters, given the factor that clips their gradients. */
  protected abstract apply(scale: number): void;

  /** One lasting tensor of zeros for each parameter. */
  protected newState(): Tensor[] {
    return this.parameters.map(({ shape }) => evaluate(() => zeros(shape).keep()));
  }
}

function gradientNorm(parameters: readonly Parameter[]): number {
  let squares = 0;
  for (const { gradientAddress: g, size } of parameters) {
    const total = scalarAddress(0);
    kernels.binary(Binary.multiply, true, 1, size, total, 0, 0, g, 0, 4, g, 0, 4);
    squares += cells[total >> 2];
  }
  return Math.sqrt(squares);
}

/** Settings of {@linkcode Sgd}. */
export interface SgdOptions extends OptimizerOptions {
  /** The share of the last step's velocity that carries over. Default 0. */
  readonly momentum?: number;
}

/** Gradient descent, with optional momentum. */
export class Sgd extends Optimizer {
  readonly #momentum: number;
  readonly #velocities: Tensor[] = this.newState();

  /** Starts at rest. */
  constructor(parameters: readonly Parameter[], options: SgdOptions = {}) {
    super(parameters, { ...options, learningRate: options.learningRate ?? 0.01 });
    this.#momentum = checkNumber("momentum", options.momentum ?? 0, { min: 0, max: 1 });
  }

  /** v = momentum v + g, then w -= rate v. */
  protected override apply(scale: number): void {
    this.parameters.forEach(({ address, gradientAddress, size }, i) =>
      // deno-fmt-ignore
      kernels.sgd(
        address, gradientAddress, this.#velocities[i].address, size,
        scale, this.weightDecay, this.#momentum, this.learningRate,
      )
    );
  }
}

/** Settings of {@linkcode Adam} and {@linkcode AdamW}. */
export interface AdamOptions extends OptimizerOptions {
  /** The memory of the mean gradient. Default 0.9. */
  readonly beta1?: number;
  /** The memory of the mean squared gradient. Default 0.999. */
  readonly beta2?: number;
  /** Added to the root mean square before dividing. Default 1e-8. */
  readonly epsilon?: number;
}

/**
 * The optimizer of "Adam: A Method for Stochastic Optimization".
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 * import { parameter } from "@permuta/permuta/autodiff";
 *
 * const x = parameter(0), adam = new Adam([x], { learningRate: 0.1 });
 * for (let step = 0; step < 300; step++) adam.minimise(() => x.sub(3).square());
 * ok(Math.abs(x.item() - 3) < 1e-3);
 * ```
 */
export class Adam extends Optimizer {
  /** Whether weight decay bypasses the moments. */
  protected readonly decoupled: boolean = false;
  readonly #beta1: number;
  readonly #beta2: number;
  readonly #epsilon: number;
  readonly #means: Tensor[] = this.newState();
  readonly #squares: Tensor[] = this.newState();
  #steps = 0;

  /** Starts with empty moments. */
  constructor(parameters: readonly Parameter[], options: AdamOptions = {}) {
    super(parameters, options);
    this.#beta1 = checkNumber("beta1", options.beta1 ?? 0.9, { min: 0, max: 0.999999 });
    this.#beta2 = checkNumber("beta2", options.beta2 ?? 0.999, { min: 0, max: 0.999999 });
    this.#epsilon = checkNumber("epsilon", options.epsilon ?? 1e-8, { above: 0 });
  }

  /** Updates both moments, and moves by their bias-corrected ratio. */
  protected override apply(scale: number): void {
    const steps = ++this.#steps, root = Math.sqrt(1 - this.#beta2 ** steps);
    const rate = this.learningRate * root / (1 - this.#beta1 ** steps);
    const l2 = this.decoupled ? 0 : this.weightDecay;
    const keep = this.decoupled ? 1 - this.learningRate * this.weightDecay : 1;
    this.parameters.forEach(({ address, gradientAddress, size }, i) =>
      // deno-fmt-ignore
      kernels.adam(
        address, gradientAddress, this.#means[i].address, this.#squares[i].address, size,
        scale, l2, keep, 1 - this.#beta1, 1 - this.#beta2, rate, this.#epsilon * root,
      )
    );
  }
}

/** Adam with the weight decay of "Decoupled Weight Decay Regularization". */
export class AdamW extends Adam {
  /** Always true. */
  protected override readonly decoupled: boolean = true;

  /** Starts with empty moments. */
  constructor(parameters: readonly Parameter[], options: AdamOptions = {}) {
    super(parameters, { ...options, weightDecay: options.weightDecay ?? 0.01 });
  }
}

/** Steps: the lifetime of temporary tensors, and the tape that carries gradients backwards. */
import { allocateOnStack, cells, cutStack, fillAt, stackMark } from "./memory.ts";
import { show } from "./shape.ts";
import { move } from "./strided.ts";
import { type Parameter, Tensor } from "./tensor.ts";

/** One call of `evaluate` or `differentiate`. */
export class Step {
  ended = false;
  readonly outputs: Tensor[] = [];
  /** For each output: takes the address of its gradient, and passes it on to the inputs. */
  readonly rules: ((gradient: number) => void)[] = [];
}

/** The innermost running step. */
export let currentStep: Step | undefined;

/** Whether the running step wants the gradient of `x`. */
export function isTracked(x: Tensor): boolean {
  return x.owner.trackedIn === currentStep && currentStep !== undefined;
}

/** Puts `output` on the tape. Call it only if an input is tracked. */
export function record(output: Tensor, rule: (gradient: number) => void): void {
  const step = output.trackedIn = currentStep!;
  step.outputs.push(output);
  step.rules.push(rule);
}

/** Whether `x` has received a gradient, which later ones must be added to. */
export function hasGradient(x: Tensor): boolean {
  return x.owner.reached;
}

/** The address of the gradient of `x`. Unless it {@linkcode hasGradient}, write all of it. */
export function claimGradient({ owner }: Tensor): number {
  owner.reached = true;
  return owner.gradientAddress ||= allocateOnStack(owner.size);
}

/** The address of the gradient of `x`, ready to be added to. */
export function gradientOf(x: Tensor): number {
  const started = hasGradient(x), address = claimGradient(x);
  if (!started) fillAt(address, x.size, 0);
  return address;
}

function runStep<T>(work: (step: Step) => T): T {
  const outer = currentStep, mark = stackMark(), step = currentStep = new Step();
  try {
    return work(step);
  } finally {
    step.ended = true;
    step.outputs.length = step.rules.length = 0;
    currentStep = outer;
    cutStack(mark);
  }
}

/**
 * Runs `work` without a tape, and frees the tensors that it made. If it returns a tensor, that one
 * survives as a constant. Calls may be nested, also inside a training step.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { tensor } from "@permuta/permuta/autodiff";
 *
 * deepStrictEqual(evaluate(() => tensor([1, 2]).square().toArray()), Float32Array.of(1, 4));
 * ```
 */
export function evaluate<T>(work: () => T): T {
  let address = 0;
  const result = runStep((step) => {
    const value = work();
    if (value instanceof Tensor && value.step === step) address = value.address;
    return value;
  });
  if (result instanceof Promise) {
    throw new TypeError("Cannot evaluate an async function: its tensors would be freed too early.");
  }
  if (result instanceof Float32Array && result.buffer === cells?.buffer) return result.slice() as T;
  if (address === 0) return result;
  const { shape, size } = result as Tensor, kept = new Tensor(shape);
  cells.copyWithin(kept.address >> 2, address >> 2, (address >> 2) + size);
  return kept as T;
}

/**
 * Runs `loss` on a tape and returns its value. Afterwards each parameter's `gradient` holds the
 * derivative; all other tensors count as constants. The tensors that `loss` made are freed.
 *
 * @example
 * ```ts
 * import { deepStrictEqual, strictEqual } from "node:assert";
 * import { parameter } from "@permuta/permuta/autodiff";
 *
 * const x = parameter([1, 2]);
 * strictEqual(differentiate([x], () => x.square().sum()), 5);
 * deepStrictEqual([...x.gradient], [2, 4]);
 * ```
 */
export function differentiate(parameters: readonly Parameter[], loss: () => Tensor): number {
  const outerSteps = parameters.map((parameter) => parameter.trackedIn);
  try {
    return runStep((step) => {
      for (const parameter of parameters) parameter.trackedIn = step;
      const result = checkLoss(loss()), value = result.item();
      for (const parameter of parameters) parameter.reached = false;
      if (isTracked(result)) cells[claimGradient(result) >> 2] = 1;
      for (let i = step.outputs.length - 1; i >= 0; i--) {
        const output = step.outputs[i];
        if (output.reached) step.rules[i](output.gradientAddress);
      }
      for (const parameter of parameters) gradientOf(parameter);
      return value;
    });
  } finally {
    parameters.forEach((parameter, i) => parameter.trackedIn = outerSteps[i]);
  }
}

function checkLoss(loss: unknown): Tensor {
  if (loss instanceof Tensor && loss.size === 1) return loss;
  const found = loss instanceof Tensor
    ? `shape ${show(loss.shape)}. Take its sum() or mean()`
    : loss instanceof Promise
    ? "a promise"
    : typeof loss;
  throw new TypeError(
    `Cannot differentiate: the loss must be a one-number tensor; found ${found}.`,
  );
}

/** Hands the gradient at `address` on to `x`, which has as many entries. */
export function passGradient(x: Tensor, address: number): void {
  const add = hasGradient(x);
  move(add, x.size, claimGradient(x), address);
}

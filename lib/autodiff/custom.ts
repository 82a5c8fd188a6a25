import { viewAt } from "./memory.ts";
import { checkShape, type Shape } from "./shape.ts";
import { gradientOf, isTracked, record } from "./tape.ts";
import { Tensor } from "./tensor.ts";

/** An operation with a hand-written derivative. */
export interface CustomOperation {
  /** The shape of the result. */
  readonly shape: Shape;
  /** Fills `output`, which starts as zeros. Read the inputs through their `data`. */
  forward(output: Float32Array): void;
  /**
   * Given the gradient of the result, **adds** to the gradient of each input. An input that needs
   * none has `undefined`. It is not called at all if no input needs one.
   */
  backward(
    gradient: Float32Array,
    inputGradients: readonly (Float32Array | undefined)[],
    output: Float32Array,
  ): void;
}

/**
 * Applies an operation of your own to `inputs`.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { differentiate, parameter } from "@permuta/permuta/autodiff";
 *
 * const x = parameter([2]);
 * differentiate([x], () =>
 *   customOperation([x], {
 *     shape: [],
 *     forward: (output) => output[0] = x.data[0] ** 3,
 *     backward: (gradient, [toX]) => toX![0] += gradient[0] * 3 * x.data[0] ** 2,
 *   }));
 * strictEqual(x.gradient[0], 12);
 * ```
 */
export function customOperation(inputs: readonly Tensor[], operation: CustomOperation): Tensor {
  const y = new Tensor(checkShape(operation.shape)), output = y.data.fill(0);
  operation.forward(output);
  if (!inputs.some(isTracked)) return y;
  record(y, (gradient) => {
    const targets = inputs.map((x) => isTracked(x) ? viewAt(gradientOf(x), x.size) : undefined);
    operation.backward(viewAt(gradient, y.size), targets, output);
  });
  return y;
}

/** Applies a plain function, whose derivative is `slope`, to each entry. */
export function mapEntries(
  x: Tensor,
  value: (x: number) => number,
  slope: (x: number) => number,
): Tensor {
  const input = x.data;
  return customOperation([x], {
    shape: x.shape,
    forward(output): void {
      for (let i = 0; i < input.length; i++) output[i] = value(input[i]);
    },
    backward(gradient, [target]): void {
      for (let i = 0; i < input.length; i++) target![i] += gradient[i] * slope(input[i]);
    },
  });
}

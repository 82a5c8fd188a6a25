import { ok } from "node:assert";
import {
  differentiate,
  evaluate,
  generate,
  type Parameter,
  Random,
  type Tensor,
} from "../lib/autodiff/mod.ts";

/**
 * Asserts that the tape's gradients of `compute` match central differences. A result with many
 * entries is reduced to one number by fixed random weights. The defaults suit 32-bit values near 1.
 */
export function assertGradients(
  parameters: readonly Parameter[],
  compute: () => Tensor,
  { step = 1 / 256, tolerance = 3e-3 }: { step?: number; tolerance?: number } = {},
): void {
  const random = new Random(0, "projection");
  const weights = generate(
    evaluate(() => compute().shape),
    () => random.uniform(0.5, 1) * random.sign(),
  );
  const project = (): number =>
    evaluate(() => compute().data.reduce((total, y, i) => total + y * weights.data[i], 0));
  differentiate(parameters, () => compute().mul(weights).sum());
  parameters.forEach(({ data, gradient }, which) => {
    for (let i = 0; i < data.length; i++) {
      const centre = data[i];
      data[i] = centre + step;
      const above = project();
      data[i] = centre - step;
      const expected = (above - project()) / (2 * step);
      data[i] = centre;
      ok(
        Math.abs(gradient[i] - expected) <= tolerance * (1 + Math.abs(expected)),
        `Entry ${i} of parameter ${which}: the tape gives ${gradient[i]}, differences ${expected}.`,
      );
    }
  });
}

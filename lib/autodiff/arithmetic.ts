/** Entry-by-entry operations, with broadcasting. */
import { Binary, Unary } from "./kernels.ts";
import { allocateOnStack, kernels, scalarAddress } from "./memory.ts";
import { broadcastShape, sameShape, type Shape, show } from "./shape.ts";
import { combine } from "./strided.ts";
import { claimGradient, gradientOf, hasGradient, isTracked, passGradient, record } from "./tape.ts";
import { Tensor } from "./tensor.ts";

const SCALAR: Shape = [];

/** f(x) for one of the {@linkcode Unary} functions, with its constants `p` and `q`. */
export function unary(op: number, x: Tensor, p = 0, q = 0): Tensor {
  const y = new Tensor(x.shape);
  kernels.unary(op, x.address, y.address, x.size, p, q);
  if (!isTracked(x)) return y;
  record(y, (gradient) => {
    const add = hasGradient(x);
    kernels.unaryGradient(op, x.address, y.address, gradient, claimGradient(x), add, x.size, p, q);
  });
  return y;
}

/** Adds op(gradient, factor) to the gradient of `x`, summed over the axes that `x` stretched along. */
export function sendGradient(
  x: Tensor,
  op: number,
  shape: Shape,
  gradient: number,
  gradientShape: Shape,
  factor: number = gradient,
  factorShape: Shape = gradientShape,
): void {
  const add = hasGradient(x) || !sameShape(x.shape, shape);
  const to = add ? gradientOf(x) : claimGradient(x);
  combine(op, add, shape, to, x.shape, gradient, gradientShape, factor, factorShape);
}

/** op(a, b) as a constant. */
export function compare(op: number, a: Tensor, b: Tensor): Tensor {
  const shape = broadcastShape(a.shape, b.shape), y = new Tensor(shape);
  combine(op, false, shape, y.address, shape, a.address, a.shape, b.address, b.shape);
  return y;
}

/** op(a, b) for addition, subtraction, multiplication, division, maximum or minimum. */
export function binary(op: number, a: Tensor, b: Tensor): Tensor {
  const y = compare(op, a, b), { shape } = y;
  if (!isTracked(a) && !isTracked(b)) return y;
  record(y, (gradient) => {
    const send = (x: Tensor, rule: number, factor: number, factorShape: Shape): void => {
      if (isTracked(x)) sendGradient(x, rule, shape, gradient, shape, factor, factorShape);
    };
    if (op === Binary.add || op === Binary.subtract) {
      send(a, Binary.copy, gradient, shape);
      send(b, Binary.multiply, scalarAddress(op === Binary.add ? 1 : -1), SCALAR);
    } else if (op === Binary.multiply) {
      send(a, op, b.address, b.shape);
      send(b, op, a.address, a.shape);
    } else if (op === Binary.divide) {
      send(a, op, b.address, b.shape);
      if (!isTracked(b)) return;
      const slope = compare(op, y, b).address;
      kernels.unary(Unary.linear, slope, slope, y.size, -1, 0);
      send(b, Binary.multiply, slope, shape);
    } else {
      const chosen = allocateOnStack(y.size);
      combine(Binary.equal, false, shape, chosen, shape, y.address, shape, a.address, a.shape);
      send(a, Binary.keep, chosen, shape);
      send(b, Binary.drop, chosen, shape);
    }
  });
  return y;
}

/** A number as a tensor without axes; a tensor as it is. */
export function asTensor(value: Tensor | number): Tensor {
  if (value instanceof Tensor) return value;
  if (typeof value !== "number") {
    throw new TypeError(`Cannot compute with ${typeof value}: a tensor or a number is needed.`);
  }
  const y = new Tensor(SCALAR);
  y.data[0] = value;
  return y;
}

function mask(op: number, x: Tensor, condition: Tensor): Tensor {
  const y = compare(op, x, condition), { shape } = y;
  if (isTracked(x)) {
    record(y, (g) => sendGradient(x, op, shape, g, shape, condition.address, condition.shape));
  }
  return y;
}

/**
 * `yes` where `condition` is not zero and `no` elsewhere, all broadcast together. What is not
 * chosen has no effect, even if it is infinite: `where(allowed, logits, -Infinity)` masks logits.
 */
export function where(condition: Tensor, yes: Tensor | number, no: Tensor | number): Tensor {
  return mask(Binary.keep, asTensor(yes), condition).add(
    mask(Binary.drop, asTensor(no), condition),
  );
}

/** The values of `hard`, with the gradient going to `soft`, which has the same shape. */
export function straightThrough(hard: Tensor, soft: Tensor): Tensor {
  if (!sameShape(hard.shape, soft.shape)) {
    throw new RangeError(
      `Cannot pass a gradient straight from shape ${show(hard.shape)} to ${show(soft.shape)}.`,
    );
  }
  const y = compare(Binary.copy, hard, soft);
  if (isTracked(soft)) record(y, (gradient) => passGradient(soft, gradient));
  return y;
}

/** Runs the two-dimensional strided kernel over any number of axes. */
import { Binary } from "./kernels.ts";
import { kernels } from "./memory.ts";
import { type Shape, sizeOf, stridesOf } from "./shape.ts";

// The merged axes, innermost first. Shared between calls, to allocate nothing.
const lengths: number[] = [], outSteps: number[] = [], aSteps: number[] = [], bSteps: number[] = [];

function walk(op: number, add: boolean, axis: number, out: number, a: number, b: number): void {
  if (axis > 1) {
    for (let i = 0; i < lengths[axis]; i++) {
      walk(op, add, axis - 1, out + i * outSteps[axis], a + i * aSteps[axis], b + i * bSteps[axis]);
    }
    return;
  }
  // deno-fmt-ignore
  kernels.binary(
    op, add, lengths[1], lengths[0],
    out, outSteps[1], outSteps[0], a, aSteps[1], aSteps[0], b, bSteps[1], bSteps[0],
  );
}

/** Writes, or adds, op(a, b) to `out` at every index of `shape`. Strides are in bytes. */
export function combineStrided(
  op: number,
  add: boolean,
  shape: Shape,
  out: number,
  outStrides: Shape,
  a: number,
  aStrides: Shape,
  b: number = a,
  bStrides: Shape = aStrides,
): void {
  let count = 0;
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    const length = shape[axis], inner = count - 1;
    if (length === 0) return;
    if (length === 1) continue;
    if (
      count > 0 && outStrides[axis] === outSteps[inner] * lengths[inner] &&
      aStrides[axis] === aSteps[inner] * lengths[inner] &&
      bStrides[axis] === bSteps[inner] * lengths[inner]
    ) lengths[inner] *= length;
    else {
      lengths[count] = length;
      outSteps[count] = outStrides[axis];
      aSteps[count] = aStrides[axis];
      bSteps[count++] = bStrides[axis];
    }
  }
  for (; count < 2; count++) {
    lengths[count] = 1;
    outSteps[count] = aSteps[count] = bSteps[count] = 0;
  }
  walk(op, add, count - 1, out, a, b);
}

/**
 * The same for packed operands whose shapes broadcast to `shape`. An output smaller than `shape`
 * receives sums, and needs `add`.
 */
export function combine(
  op: number,
  add: boolean,
  shape: Shape,
  out: number,
  outShape: Shape,
  a: number,
  aShape: Shape,
  b: number = a,
  bShape: Shape = aShape,
): void {
  const size = sizeOf(shape), rank = shape.length;
  const outStep = flatStep(outShape, size);
  const aStep = flatStep(aShape, size), bStep = flatStep(bShape, size);
  if ((outStep | aStep | bStep) >= 0) {
    kernels.binary(op, add, 1, size, out, 0, outStep, a, 0, aStep, b, 0, bStep);
    return;
  }
  const aStrides = stridesOf(aShape, rank), bStrides = stridesOf(bShape, rank);
  combineStrided(op, add, shape, out, stridesOf(outShape, rank), a, aStrides, b, bStrides);
}

/** The stride of an operand that is whole or one number, and -1 for any other. */
function flatStep(shape: Shape, size: number): number {
  const own = sizeOf(shape);
  return own === size ? 4 : own === 1 ? 0 : -1;
}

/** Copies, or adds, `count` numbers. */
export function move(add: boolean, count: number, to: number, from: number): void {
  kernels.binary(Binary.copy, add, 1, count, to, 0, 4, from, 0, 4, from, 0, 4);
}

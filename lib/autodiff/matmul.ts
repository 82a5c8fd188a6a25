/** Matrix products, batched and broadcast. */
import { sendGradient } from "./arithmetic.ts";
import { Binary } from "./kernels.ts";
import { kernels } from "./memory.ts";
import { broadcastShape, type Shape, show, sizeOf, stridesOf } from "./shape.ts";
import { claimGradient, gradientOf, hasGradient, isTracked, record } from "./tape.ts";
import { Tensor } from "./tensor.ts";

/** Variants of a matrix product that cost nothing extra. */
export interface MatmulOptions {
  /** Swaps the last two axes of the left factor first. */
  readonly transposeLeft?: boolean;
  /** Swaps the last two axes of the right factor first. */
  readonly transposeRight?: boolean;
  /** A vector that is added to every row of the product. */
  readonly bias?: Tensor;
}

/** For each matrix of the broadcast `batch`, the byte offset of the factor's own matrix. */
function matrixOffsets(own: Shape, batch: Shape, entries: number): number[] {
  const strides = stridesOf(own, batch.length), offsets = new Array<number>(sizeOf(batch)).fill(0);
  for (let axis = batch.length - 1, block = 1; axis >= 0; block *= batch[axis--]) {
    const end = Math.min(offsets.length, block * batch[axis]), step = strides[axis] * entries;
    for (let i = block; i < end; i++) offsets[i] = offsets[i - block] + step;
  }
  return offsets;
}

const ONE_MATRIX: readonly number[] = [0];

/** The product over the last two axes; earlier axes broadcast. */
export function matmul(a: Tensor, b: Tensor, options: MatmulOptions = {}): Tensor {
  const { transposeLeft: flipA = false, transposeRight: flipB = false, bias } = options;
  const rankA = a.shape.length, rankB = b.shape.length;
  const k = a.shape[rankA - (flipA ? 2 : 1)], n = b.shape[rankB - (flipB ? 2 : 1)];
  if (k === undefined || rankB < 2 || k !== b.shape[rankB - (flipB ? 1 : 2)]) {
    const name = (x: Tensor, flip: boolean): string => show(x.shape) + (flip ? " transposed" : "");
    throw new RangeError(`Cannot multiply ${name(a, flipA)} by ${name(b, flipB)}.`);
  }
  if (bias && (bias.size !== n || bias.shape.length !== 1)) {
    throw new RangeError(`Cannot add a bias of shape ${show(bias.shape)} to rows of length ${n}.`);
  }
  let m: number, shape: Shape, atA = ONE_MATRIX, atB = ONE_MATRIX;
  if (rankB === 2 && !flipA) {
    // One right factor for all: the left's matrices are stacked into one tall product.
    m = sizeOf(a.shape, 0, rankA - 1);
    shape = a.shape.with(-1, n);
  } else {
    m = a.shape[rankA - (flipA ? 1 : 2)] ?? 1;
    const batchA = a.shape.slice(0, -2), batchB = b.shape.slice(0, -2);
    const batch = broadcastShape(batchA, batchB);
    shape = rankA === 1 ? [...batch, n] : [...batch, m, n];
    atA = matrixOffsets(batchA, batch, m * k);
    atB = matrixOffsets(batchB, batch, k * n);
  }
  const y = new Tensor(shape), { multiply } = kernels, bytes = 4 * m * n, count = atA.length;
  const left = a.address, right = b.address, out = y.address, row = bias?.address ?? 0;
  for (let i = 0; i < count; i++) {
    multiply(left + atA[i], flipA, right + atB[i], flipB, out + i * bytes, m, n, k, false, row);
  }
  if (!isTracked(a) && !isTracked(b) && !(bias && isTracked(bias))) return y;
  record(y, (gradient) => {
    if (bias && isTracked(bias)) sendGradient(bias, Binary.copy, shape, gradient, shape);
    if (isTracked(a)) {
      const add = hasGradient(a) || a.size !== count * m * k;
      const to = add ? gradientOf(a) : claimGradient(a);
      for (let i = 0, g = gradient; i < count; i++, g += bytes) {
        if (flipA) multiply(b.address + atB[i], flipB, g, true, to + atA[i], k, m, n, add, 0);
        else multiply(g, false, b.address + atB[i], !flipB, to + atA[i], m, k, n, add, 0);
      }
    }
    if (isTracked(b)) {
      const add = hasGradient(b) || b.size !== count * k * n;
      const to = add ? gradientOf(b) : claimGradient(b);
      for (let i = 0, g = gradient; i < count; i++, g += bytes) {
        if (flipB) multiply(g, true, a.address + atA[i], flipA, to + atB[i], n, k, m, add, 0);
        else multiply(a.address + atA[i], !flipA, g, false, to + atB[i], k, n, m, add, 0);
      }
    }
  });
  return y;
}

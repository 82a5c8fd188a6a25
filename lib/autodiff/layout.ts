/** Operations that move entries without changing them. */
import { sendGradient } from "./arithmetic.ts";
import { Binary } from "./kernels.ts";
import { cells, kernels } from "./memory.ts";
import {
  broadcastShape,
  checkShape,
  resolveAxis,
  sameShape,
  type Shape,
  show,
  sizeOf,
  stridesOf,
} from "./shape.ts";
import { combine, combineStrided, move } from "./strided.ts";
import { claimGradient, gradientOf, hasGradient, isTracked, record } from "./tape.ts";
import { Tensor } from "./tensor.ts";

/** The same entries under another shape, in which one length may be -1. */
export function reshape(x: Tensor, shape: Shape): Tensor {
  const free = shape.indexOf(-1),
    full = free < 0 ? shape : shape.with(free, -x.size / sizeOf(shape));
  if (sizeOf(full) !== x.size || !full.every(Number.isInteger)) {
    throw new RangeError(`Cannot reshape ${show(x.shape)} to ${show(shape)}.`);
  }
  return x.viewAs(checkShape(full));
}

/** A copy stretched to `shape`. */
export function broadcastTo(x: Tensor, shape: Shape): Tensor {
  if (!sameShape(broadcastShape(x.shape, shape), shape)) {
    throw new RangeError(`Cannot broadcast shape ${show(x.shape)} to ${show(shape)}.`);
  }
  const y = new Tensor(checkShape(shape));
  combine(Binary.copy, false, y.shape, y.address, y.shape, x.address, x.shape);
  if (isTracked(x)) record(y, (g) => sendGradient(x, Binary.copy, y.shape, g, y.shape));
  return y;
}

/** Axis i of the result is axis `axes[i]` of `x`. */
export function permute(x: Tensor, axes: Shape): Tensor {
  const order = axes.map((axis) => resolveAxis(x.shape, axis)), rank = x.shape.length;
  if (order.length !== rank || order.some((axis, i) => order.indexOf(axis) !== i)) {
    throw new RangeError(`Cannot permute shape ${show(x.shape)} by ${show(axes)}.`);
  }
  const shape = order.map((axis) => x.shape[axis]),
    y = new Tensor(shape),
    packed = stridesOf(shape);
  const own = stridesOf(x.shape), strides = order.map((axis) => own[axis]);
  const swapsLastTwo = rank > 1 && order.every((axis, i) => i < rank - 2 ? axis === i : axis !== i);
  if (swapsLastTwo) transposeEach(x.address, y.address, x.shape);
  else combineStrided(Binary.copy, false, shape, y.address, packed, x.address, strides);
  if (!isTracked(x)) return y;
  record(y, (gradient) => {
    const add = hasGradient(x), to = claimGradient(x);
    if (swapsLastTwo && !add) transposeEach(gradient, to, shape);
    else combineStrided(Binary.copy, add, shape, to, strides, gradient, packed);
  });
  return y;
}

function transposeEach(from: number, to: number, shape: Shape): void {
  const [rows, columns] = shape.slice(-2), bytes = 4 * sizeOf(shape);
  for (let at = 0; at < bytes; at += 4 * rows * columns) {
    kernels.transpose(from + at, 4 * columns, to + at, 4 * rows, rows, columns);
  }
}

/** Positions `start` up to `end` along `axis`; negative ones count from its end. */
export function slice(x: Tensor, axis: number, start: number, end?: number): Tensor {
  const along = resolveAxis(x.shape, axis), length = x.shape[along];
  const from = start < 0 ? start + length : start;
  const to = end === undefined ? length : end < 0 ? end + length : end;
  if (
    !(Number.isInteger(from) && Number.isInteger(to) && from >= 0 && from <= to && to <= length)
  ) {
    throw new RangeError(`Cannot slice ${start} to ${end} on axis ${axis} of ${show(x.shape)}.`);
  }
  const shape = x.shape.with(along, to - from), y = new Tensor(shape);
  const offset = 4 * from * sizeOf(shape, along + 1);
  const packed = stridesOf(shape), strides = stridesOf(x.shape);
  combineStrided(Binary.copy, false, shape, y.address, packed, x.address + offset, strides);
  if (isTracked(x)) {
    record(
      y,
      (g) => combineStrided(Binary.copy, true, shape, gradientOf(x) + offset, strides, g, packed),
    );
  }
  return y;
}

/** Joins tensors along an existing axis; their other lengths must agree. */
export function concat(parts: readonly Tensor[], axis: number = 0): Tensor {
  if (parts.length === 0) throw new RangeError("Cannot join an empty list of tensors.");
  const first = parts[0].shape, along = resolveAxis(first, axis), offsets: number[] = [];
  let length = 0;
  for (const { shape } of parts) {
    if (shape.length !== first.length || !sameShape(shape.with(along, first[along]), first)) {
      throw new RangeError(`Cannot join ${show(first)} and ${show(shape)} along axis ${axis}.`);
    }
    offsets.push(4 * length * sizeOf(first, along + 1));
    length += shape[along];
  }
  const y = new Tensor(first.with(along, length)), strides = stridesOf(y.shape);
  parts.forEach(({ shape, address }, i) =>
    combineStrided(
      Binary.copy,
      false,
      shape,
      y.address + offsets[i],
      strides,
      address,
      stridesOf(shape),
    )
  );
  if (!parts.some(isTracked)) return y;
  const inputs = parts.slice();
  record(y, (gradient) =>
    inputs.forEach((part, i) => {
      if (!isTracked(part)) return;
      const add = hasGradient(part), to = claimGradient(part), { shape } = part;
      combineStrided(Binary.copy, add, shape, to, stridesOf(shape), gradient + offsets[i], strides);
    }));
  return y;
}

/** Joins tensors of one shape along a new axis. */
export function stack(parts: readonly Tensor[], axis: number = 0): Tensor {
  return concat(parts.map((part) => part.unsqueeze(axis)), axis);
}

/** A copy of the indices, once each is known to be a position below `length`. */
export function checkIndices(indices: ArrayLike<number>, length: number): Int32Array {
  const checked = new Int32Array(indices.length);
  for (let i = 0; i < checked.length; i++) {
    const index = checked[i] = indices[i];
    if (checked[i] !== index || index < 0 || index >= length) {
      throw new RangeError(`Cannot take index ${index}: the axis has length ${length}.`);
    }
  }
  return checked;
}

/** A tensor made of runs of `run` entries of `x`, which begin at `starts`. */
function collect(x: Tensor, shape: Shape, starts: Int32Array, run: number): Tensor {
  const y = new Tensor(shape), from = x.address, to = y.address, memory = cells;
  for (let i = 0; i < starts.length; i++) {
    if (run === 1) memory[(to >> 2) + i] = memory[(from >> 2) + starts[i]];
    else move(false, run, to + 4 * i * run, from + 4 * starts[i]);
  }
  if (!isTracked(x)) return y;
  record(y, (gradient) => {
    const target = gradientOf(x);
    for (let i = 0; i < starts.length; i++) {
      if (run === 1) memory[(target >> 2) + starts[i]] += memory[(gradient >> 2) + i];
      else move(true, run, target + 4 * starts[i], gradient + 4 * i * run);
    }
  });
  return y;
}

/**
 * Positions along `axis`. The first `batchAxes` axes each have their own equally long run of
 * `indices`; the axes between them and `axis` share it.
 */
export function gather(
  x: Tensor,
  indices: ArrayLike<number>,
  axis: number,
  batchAxes: number,
): Tensor {
  const along = resolveAxis(x.shape, axis), length = x.shape[along];
  const batches = sizeOf(x.shape, 0, batchAxes), count = indices.length / Math.max(1, batches);
  if (batchAxes > along || !Number.isInteger(count)) {
    throw new RangeError(
      `Cannot gather ${indices.length} indices on axis ${axis} of ${show(x.shape)} with ` +
        `${batchAxes} batch axes.`,
    );
  }
  const picks = checkIndices(indices, length), shared = sizeOf(x.shape, batchAxes, along);
  const run = sizeOf(x.shape, along + 1), starts = new Int32Array(batches * shared * count);
  for (let line = 0, at = 0; line < batches * shared; line++) {
    const first = Math.floor(line / shared) * count;
    for (let i = 0; i < count; i++) starts[at++] = (line * length + picks[first + i]) * run;
  }
  return collect(x, x.shape.with(along, count), starts, run);
}

/** Positions along `axis`, with one index for each entry of the result. */
export function takeAlong(x: Tensor, indices: ArrayLike<number>, axis: number): Tensor {
  const along = resolveAxis(x.shape, axis), length = x.shape[along];
  const outer = sizeOf(x.shape, 0, along), inner = sizeOf(x.shape, along + 1);
  const count = outer * inner === 0 ? 1 : indices.length / (outer * inner);
  if (!Number.isInteger(count)) {
    throw new RangeError(
      `Cannot take ${indices.length} indices along axis ${axis} of ${show(x.shape)}.`,
    );
  }
  const starts = checkIndices(indices, length);
  for (let block = 0, at = 0; block < outer; block++) {
    for (let i = 0; i < count; i++) {
      for (let j = 0; j < inner; j++, at++) starts[at] = (block * length + starts[at]) * inner + j;
    }
  }
  return collect(x, x.shape.with(along, count), starts, 1);
}

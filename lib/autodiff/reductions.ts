/** Operations along one axis: sums, maxima, running sums and the softmax family. */
import { compare, sendGradient, unary } from "./arithmetic.ts";
import { Binary, Unary } from "./kernels.ts";
import { cells, fillAt, kernels } from "./memory.ts";
import { resolveAxis, type Shape, show, sizeOf } from "./shape.ts";
import { combine } from "./strided.ts";
import { gradientOf, isTracked, record } from "./tape.ts";
import { Tensor } from "./tensor.ts";

/** Sums the numbers at `address` over the axes along which `kept` has length 1. */
function sumInto(kept: Shape, address: number, shape: Shape): Tensor {
  const y = new Tensor(kept);
  fillAt(y.address, y.size, 0);
  combine(Binary.copy, true, shape, y.address, kept, address, shape);
  return y;
}

/** The sum over the given axes, or over all. */
export function sum(x: Tensor, axes: number | Shape | undefined, keepAxes: boolean): Tensor {
  const { shape } = x, kept = shape.slice();
  const listed = (typeof axes === "number" ? [axes] : axes ?? shape.map((_, axis) => axis))
    .map((axis) => resolveAxis(shape, axis));
  for (const axis of listed) kept[axis] = 1;
  const y = sumInto(kept, x.address, shape);
  if (isTracked(x)) record(y, (gradient) => sendGradient(x, Binary.copy, shape, gradient, kept));
  return keepAxes ? y : y.viewAs(shape.filter((_, axis) => !listed.includes(axis)));
}

/** The position along `axis` of the first largest entry of each line. */
export function argMax(x: Tensor, axis: number): Int32Array {
  const along = resolveAxis(x.shape, axis), length = x.shape[along];
  if (length === 0) throw new RangeError(`Cannot take a maximum of nothing: ${show(x.shape)}.`);
  const inner = sizeOf(x.shape, along + 1), { data } = x, best = new Int32Array(x.size / length);
  for (let start = 0, line = 0; start < data.length; start += length * inner) {
    for (let first = start; first < start + inner; first++, line++) {
      let peak = data[first];
      for (let i = 1; i < length; i++) {
        const value = data[first + i * inner];
        if (value > peak || value !== value) peak = value, best[line] = i;
      }
    }
  }
  return best;
}

/** The largest entry along `axis`, which is kept with length 1. */
export function max(x: Tensor, axis: number): Tensor {
  return x.takeAlong(argMax(x, axis), axis);
}

function runningSums(from: number, to: number, shape: Shape, axis: number, back: boolean): void {
  const length = shape[axis], inner = sizeOf(shape, axis + 1), size = sizeOf(shape);
  const step = back ? -inner : inner, source = from >> 2, target = to >> 2, memory = cells;
  for (let start = 0; start < size; start += length * inner) {
    for (let line = start; line < start + inner; line++) {
      let at = back ? line + (length - 1) * inner : line, total = 0;
      for (let i = 0; i < length; i++, at += step) {
        memory[target + at] += total += memory[source + at];
      }
    }
  }
}

/** Running sums along `axis`, from its end if `reverse`. */
export function cumulativeSum(x: Tensor, axis: number, reverse: boolean): Tensor {
  const along = resolveAxis(x.shape, axis), y = new Tensor(x.shape);
  fillAt(y.address, y.size, 0);
  runningSums(x.address, y.address, x.shape, along, reverse);
  if (isTracked(x)) record(y, (g) => runningSums(g, gradientOf(x), x.shape, along, !reverse));
  return y;
}

/** Applies an operation on the last axis to another one. */
export function alongAxis(x: Tensor, axis: number, operation: (x: Tensor) => Tensor): Tensor {
  const along = resolveAxis(x.shape, axis);
  if (along === x.shape.length - 1) return operation(x);
  return operation(x.transpose(along, -1)).transpose(along, -1);
}

/** Constants: the softmax of each row, its largest entry, and the sum of exp(x - largest). */
function normalise(x: Tensor): { shares: Tensor; peaks: Tensor; sums: Tensor } {
  const kept = x.shape.with(-1, 1), columns = x.shape[x.shape.length - 1];
  if (columns === 0) throw new RangeError(`Cannot take a softmax of nothing: ${show(x.shape)}.`);
  const shares = new Tensor(x.shape), peaks = new Tensor(kept), sums = new Tensor(kept);
  kernels.softmax(x.address, shares.address, peaks.address, sums.address, sums.size, columns);
  return { shares, peaks, sums };
}

/** The softmax along the last axis. */
export function softmax(x: Tensor): Tensor {
  const { shares, sums } = normalise(x), { shape } = x, y = shares.address;
  if (!isTracked(x)) return shares;
  record(shares, (gradient) => {
    const means = sums.address;
    fillAt(means, sums.size, 0);
    combine(Binary.multiply, true, shape, means, sums.shape, gradient, shape, y, shape);
    combine(Binary.subtract, false, shape, gradient, shape, gradient, shape, means, sums.shape);
    sendGradient(x, Binary.multiply, shape, gradient, shape, y, shape);
  });
  return shares;
}

/** The log-softmax along the last axis. */
export function logSoftmax(x: Tensor): Tensor {
  const { shares, peaks, sums } = normalise(x), { shape } = x;
  // Taking the peak off first keeps the result exact for large logits.
  const y = compare(Binary.subtract, x, peaks), logs = unary(Unary.log, sums.maximum(0.5));
  combine(
    Binary.subtract,
    false,
    shape,
    y.address,
    shape,
    y.address,
    shape,
    logs.address,
    logs.shape,
  );
  if (!isTracked(x)) return y;
  record(y, (gradient) => {
    const totals = sumInto(sums.shape, gradient, shape).neg();
    sendGradient(x, Binary.copy, shape, gradient, shape);
    sendGradient(x, Binary.multiply, shape, totals.address, totals.shape, shares.address, shape);
  });
  return y;
}

/** ln(sum(exp(x))) along the last axis, which is kept with length 1. */
export function logSumExp(x: Tensor): Tensor {
  const { shares, peaks, sums } = normalise(x), { shape } = x, y = sums.log().add(peaks);
  if (isTracked(x)) {
    record(y, (g) => sendGradient(x, Binary.multiply, shape, g, y.shape, shares.address, shape));
  }
  return y;
}

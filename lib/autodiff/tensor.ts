import { asTensor, binary, compare, unary } from "./arithmetic.ts";
import { mapEntries } from "./custom.ts";
import { Binary, Unary } from "./kernels.ts";
import { broadcastTo, gather, permute, reshape, slice, takeAlong } from "./layout.ts";
import { matmul, type MatmulOptions } from "./matmul.ts";
import { allocateFor, allocateOnStack, cells, fillAt, viewAt } from "./memory.ts";
import * as reductions from "./reductions.ts";
import { resolveAxis, type Shape, show, sizeOf } from "./shape.ts";
import { currentStep, type Step } from "./tape.ts";

/** Keeps a lasting tensor, and so its memory, alive for as long as a view of it is. */
const viewed = new WeakMap<Float32Array, Tensor>();

/**
 * An array of 32-bit floats with a shape. Operations return new tensors, and broadcast as in NumPy.
 * Negative axes count from the end.
 *
 * A tensor made inside a step (`evaluate`, `differentiate`, `minimise`) is freed when the step
 * ends, and refuses to be used after that. Any other lives until it is garbage collected.
 */
export class Tensor {
  /** The length of each axis. */
  readonly shape: Shape;
  /** The number of entries. */
  readonly size: number;
  /** @internal The step that frees this tensor. */
  readonly step: Step | undefined;
  /** @internal Holds the gradient: this tensor, or the one that it is a reshaped view of. */
  owner: Tensor = this;
  /** @internal The step whose tape follows this tensor. */
  trackedIn: Step | undefined = undefined;
  /** @internal */
  gradientAddress = 0;
  /** @internal Whether the backward pass has written the gradient. */
  reached = false;
  readonly #address: number;
  /** The tensor whose memory this one shares. */
  readonly #source: Tensor | undefined;
  #view: Float32Array | undefined;

  /** @internal Unset entries, or those of `source`. Users call `tensor`, `zeros` and the like. */
  constructor(shape: Shape, source?: Tensor, lasting = false) {
    this.shape = shape;
    this.size = sizeOf(shape);
    this.#source = source;
    this.step = source ? source.step : lasting ? undefined : currentStep;
    if (source) this.#address = source.address;
    else this.#address = this.step ? allocateOnStack(this.size) : allocateFor(this, this.size);
  }

  /** @internal Where the entries lie. Every read goes through here, so none sees freed memory. */
  get address(): number {
    if (this.step?.ended) {
      throw new ReferenceError(
        `Cannot use a tensor of shape ${show(this.shape)} after the step that made it has ended. ` +
          "Copy what you need inside the step, with item(), toArray() or keep().",
      );
    }
    return this.#address;
  }

  /** @internal The same entries and gradient under a shape of the same size. */
  viewAs(shape: Shape): Tensor {
    const view = new Tensor(shape, this.#source ?? this);
    view.owner = this.owner;
    return view;
  }

  /** A live view of the entries, not a copy: do not hold it past the end of the tensor's step. */
  get data(): Float32Array {
    const { address } = this;
    if (this.#view) return this.#view;
    this.#view = viewAt(address, this.size);
    if (!this.step) viewed.set(this.#view, this);
    return this.#view;
  }

  /** The only entry. */
  item(): number {
    if (this.size === 1) return cells[this.address >> 2];
    throw new RangeError(`Cannot read a tensor of shape ${show(this.shape)} as one number.`);
  }

  /** A copy of the entries. */
  toArray(): Float32Array {
    return this.data.slice();
  }

  /** A copy of the entries, with one array for each line along the last axis. */
  toRows(): number[][] {
    const { data, shape } = this, width = shape.at(-1) ?? 1;
    return Array.from(
      { length: sizeOf(shape, 0, shape.length - 1) },
      (_, row) => Array.from(data.subarray(row * width, (row + 1) * width)),
    );
  }

  /** The shape and entries, for `JSON.stringify`. */
  toJSON(): { shape: Shape; values: number[] } {
    return { shape: this.shape, values: Array.from(this.data) };
  }

  /** A constant copy that outlives the step. */
  keep(): Tensor {
    const kept = new Tensor(this.shape, undefined, true);
    kept.data.set(this.data);
    return kept;
  }

  /** The same entries as a constant: no gradient flows back through it. */
  stopGradient(): Tensor {
    return new Tensor(this.shape, this.#source ?? this);
  }

  /** this + other. */
  add(other: Tensor | number): Tensor {
    if (typeof other === "number") return unary(Unary.linear, this, 1, other);
    return binary(Binary.add, this, asTensor(other));
  }

  /** this - other. */
  sub(other: Tensor | number): Tensor {
    if (typeof other === "number") return this.add(-other);
    return binary(Binary.subtract, this, asTensor(other));
  }

  /** this * other, entry by entry. */
  mul(other: Tensor | number): Tensor {
    if (typeof other === "number") return unary(Unary.linear, this, other, 0);
    return binary(Binary.multiply, this, asTensor(other));
  }

  /** this / other. */
  div(other: Tensor | number): Tensor {
    return binary(Binary.divide, this, asTensor(other));
  }

  /** The larger of each pair. At a tie the gradient goes to this tensor. */
  maximum(other: Tensor | number): Tensor {
    return binary(Binary.maximum, this, asTensor(other));
  }

  /** The smaller of each pair. At a tie the gradient goes to this tensor. */
  minimum(other: Tensor | number): Tensor {
    return binary(Binary.minimum, this, asTensor(other));
  }

  /** A constant: 1 where this > other, else 0. */
  greater(other: Tensor | number): Tensor {
    return compare(Binary.greater, this, asTensor(other));
  }

  /** A constant: 1 where this < other, else 0. */
  less(other: Tensor | number): Tensor {
    return compare(Binary.greater, asTensor(other), this);
  }

  /** A constant: 1 where this = other, else 0. */
  equal(other: Tensor | number): Tensor {
    return compare(Binary.equal, this, asTensor(other));
  }

  /** -x. */
  neg(): Tensor {
    return this.mul(-1);
  }

  /** e^x. */
  exp(): Tensor {
    return unary(Unary.exp, this);
  }

  /** The natural logarithm. */
  log(): Tensor {
    return unary(Unary.log, this);
  }

  /** The hyperbolic tangent. */
  tanh(): Tensor {
    return unary(Unary.tanh, this);
  }

  /** 1 / (1 + e^-x). */
  sigmoid(): Tensor {
    return unary(Unary.sigmoid, this);
  }

  /** ln(1 + e^x). */
  softplus(): Tensor {
    return unary(Unary.softplus, this);
  }

  /** max(x, 0). */
  relu(): Tensor {
    return unary(Unary.leakyRelu, this, 0);
  }

  /** x sigmoid(x). */
  silu(): Tensor {
    return unary(Unary.silu, this);
  }

  /** |x|. */
  abs(): Tensor {
    return unary(Unary.abs, this);
  }

  /** The square root. */
  sqrt(): Tensor {
    return unary(Unary.sqrt, this);
  }

  /** x^2. */
  square(): Tensor {
    return unary(Unary.square, this);
  }

  /** x above zero, and `slope` x below. */
  leakyRelu(slope: number = 0.01): Tensor {
    return unary(Unary.leakyRelu, this, slope);
  }

  /** The nearest value from `low` to `high`. */
  clamp(low: number, high: number = Infinity): Tensor {
    return unary(Unary.clamp, this, low, high);
  }

  /** x^exponent. Not vectorised: prefer `square` and `sqrt`. */
  pow(exponent: number): Tensor {
    return this.map((x) => x ** exponent, (x) => exponent && exponent * x ** (exponent - 1));
  }

  /** Any function of one number, with its derivative, such as `map(Math.sin, Math.cos)`. */
  map(value: (x: number) => number, slope: (x: number) => number): Tensor {
    return mapEntries(this, value, slope);
  }

  /** The matrix product over the last two axes; earlier axes broadcast. This may be a vector. */
  matmul(other: Tensor, options?: MatmulOptions): Tensor {
    return matmul(this, other, options);
  }

  /** The sum over some axes, or all. With `keepAxes` they stay, with length 1. */
  sum(axes?: number | readonly number[], keepAxes: boolean = false): Tensor {
    return reductions.sum(this, axes, keepAxes);
  }

  /** The mean over some axes, or all. With `keepAxes` they stay, with length 1. */
  mean(axes?: number | readonly number[], keepAxes: boolean = false): Tensor {
    const total = this.sum(axes, keepAxes);
    return total.mul(total.size / this.size);
  }

  /** The largest entry along `axis`. The first of equal ones gets the gradient. */
  max(axis: number = -1, keepAxis: boolean = false): Tensor {
    const peaks = reductions.max(this, axis);
    return keepAxis ? peaks : peaks.squeeze(axis);
  }

  /** The position of the first largest entry of each line along `axis`. */
  argMax(axis: number = -1): Int32Array {
    return reductions.argMax(this, axis);
  }

  /** Running sums along `axis`, from its end if `reverse`. */
  cumsum(axis: number = -1, reverse: boolean = false): Tensor {
    return reductions.cumulativeSum(this, axis, reverse);
  }

  /** Probabilities in proportion to e^x along `axis`. Entries of -Infinity get exactly 0. */
  softmax(axis: number = -1): Tensor {
    return reductions.alongAxis(this, axis, reductions.softmax);
  }

  /** The logarithm of {@linkcode softmax}, without underflow. */
  logSoftmax(axis: number = -1): Tensor {
    return reductions.alongAxis(this, axis, reductions.logSoftmax);
  }

  /** ln(sum(e^x)) along `axis`, without overflow. */
  logSumExp(axis: number = -1, keepAxis: boolean = false): Tensor {
    const totals = reductions.alongAxis(this, axis, reductions.logSumExp);
    return keepAxis ? totals : totals.squeeze(axis);
  }

  /** The same entries under another shape, at no cost. One length may be -1, for "the rest". */
  reshape(shape: Shape): Tensor {
    return reshape(this, shape);
  }

  /** Inserts an axis of length 1, which becomes axis `axis` of the result. */
  unsqueeze(axis: number): Tensor {
    return this.viewAs(this.shape.toSpliced(resolveAxis([...this.shape, 1], axis), 0, 1));
  }

  /** Removes an axis of length 1. */
  squeeze(axis: number): Tensor {
    return this.reshape(this.shape.toSpliced(resolveAxis(this.shape, axis), 1));
  }

  /** A copy stretched to `shape`. */
  broadcastTo(shape: Shape): Tensor {
    return broadcastTo(this, shape);
  }

  /** Axis i of the result is axis `axes[i]` of this tensor. */
  permute(axes: readonly number[]): Tensor {
    return permute(this, axes);
  }

  /** Swaps two axes, by default the last two. */
  transpose(first: number = -2, second: number = -1): Tensor {
    const a = resolveAxis(this.shape, first), b = resolveAxis(this.shape, second);
    return permute(this, this.shape.map((_, axis) => axis === a ? b : axis === b ? a : axis));
  }

  /** Positions `start` up to `end` along `axis`; negative ones count from its end. */
  slice(axis: number, start: number, end?: number): Tensor {
    return slice(this, axis, start, end);
  }

  /**
   * The given positions along `axis`; repeats are allowed. With `batchAxes`, each index into that
   * many leading axes has its own equally long run of `indices`: `[B, N, D].gather(picks, 1, 1)`
   * takes K rows from each of B matrices, given B K picks.
   */
  gather(indices: ArrayLike<number>, axis: number = 0, batchAxes: number = 0): Tensor {
    return gather(this, indices, axis, batchAxes);
  }

  /**
   * Positions along `axis`, with one index for each entry of the result:
   * `[B, C].takeAlong(labels)` has shape `[B, 1]`.
   */
  takeAlong(indices: ArrayLike<number>, axis: number = -1): Tensor {
    return takeAlong(this, indices, axis);
  }
}

/** A tensor that is learned. It outlives every step, and its `data` may be written between steps. */
export class Parameter extends Tensor {
  /** A live view of the derivative that the last step to learn this parameter found. */
  readonly gradient: Float32Array;

  /** @internal Users call `parameter`. */
  constructor(initial: Tensor) {
    super(initial.shape, undefined, true);
    this.data.set(initial.data);
    this.gradientAddress = allocateFor(this, this.size);
    fillAt(this.gradientAddress, this.size, 0);
    this.gradient = viewAt(this.gradientAddress, this.size);
    viewed.set(this.gradient, this);
  }
}

import type { Cholesky } from "../../numeric/cholesky.ts";
import { compileKernel, instantiateKernel } from "../../numeric/wasm.ts";
import { WASM } from "./residuals_wasm.ts";

/** An f32 vector with one entry per row: its address in a {@linkcode ResidualSpace}. */
export type Vector = number;

interface Kernel {
  addColumns(target: Vector, columns: number, count: number, factors: number, bytes: number): void;
  project(vector: Vector, columns: number, count: number, out: number, bytes: number): void;
  weightedGram(
    weights: Vector,
    columns: number,
    count: number,
    scratch: Vector,
    out: number,
    bytes: number,
  ): void;
  rescale(residuals: Vector, logScales: Vector, mask: Vector, out: Vector, bytes: number): number;
  logLoss(values: Vector, mask: Vector, binWidth: number, scratch: Vector, bytes: number): number;
  lastSpread(): number;
  bend(index: Vector, out: Vector, bytes: number): void;
  timesSlope(index: Vector, factors: number, source: Vector, out: Vector, bytes: number): void;
}

/** The widest regression that {@linkcode ResidualSpace.factor} takes. */
export const MAX_DESIGN = 96;
const HISTOGRAM_BYTES = 2048;
/** Damping, relative to the diagonal, that covers the rounding errors of an f32 Gram matrix. */
const DAMPING = 1e-5;

/** A bootstrap makes thousands of small spaces, and a fresh page costs more than the work done in it. */
const MAX_SPARES = 2, MAX_SPARE_BYTES = 2 ** 23;

interface Instance {
  readonly kernel: Kernel;
  readonly memory: WebAssembly.Memory;
}

let compiled: WebAssembly.Module | undefined;
const spares: Instance[] = [];

/** A kernel on at least this many zeroed bytes. */
function instanceWith(bytes: number): Instance {
  const spare = spares.pop();
  if (!spare || spare.memory.buffer.byteLength < bytes) {
    return instantiateKernel<Kernel>(compiled ??= compileKernel(WASM), bytes);
  }
  new Uint8Array(spare.memory.buffer).fill(0, 0, bytes);
  return spare;
}

/** Columns held in the SIMD kernel's memory, and the steps of robust regression on them. */
export class ResidualSpace {
  /** What {@linkcode rescale} fills: residual over scale, least-squares weights, and two scores. */
  readonly quotients: Vector;
  readonly weights: Vector;
  readonly locationScores: Vector;
  readonly scaleScores: Vector;
  readonly #kernel: Kernel;
  readonly #memory: WebAssembly.Memory;
  readonly #bytes: number;
  readonly #cells: Float32Array;
  readonly #columns: Uint32Array;
  readonly #numbers: Float64Array;
  readonly #factors: Float64Array;
  readonly #scratch: Vector;
  #end = 0;

  /** Makes room for `capacity` calls of {@linkcode store}. */
  constructor(rowCount: number, capacity: number) {
    const bytes = this.#bytes = 16 * Math.ceil(rowCount / 4);
    const listed = 4 * Math.ceil((capacity + MAX_DESIGN) / 4),
      numbers = Math.max(listed, MAX_DESIGN ** 2);
    this.#end = 8 * (numbers + listed) + 4 * listed;
    this.#scratch = this.#end;
    this.#end += bytes + HISTOGRAM_BYTES;
    const { kernel, memory } = instanceWith(this.#end + (capacity + 4) * bytes);
    this.#kernel = kernel;
    this.#memory = memory;
    this.#cells = new Float32Array(memory.buffer);
    this.#numbers = new Float64Array(memory.buffer, 0, numbers);
    this.#factors = new Float64Array(memory.buffer, 8 * numbers, listed);
    this.#columns = new Uint32Array(memory.buffer, 8 * (numbers + listed), listed);
    this.quotients = this.store();
    this.weights = this.store();
    this.locationScores = this.store();
    this.scaleScores = this.store();
  }

  /** Lets a later space have the memory. No call may follow. */
  release(): void {
    if (spares.length < MAX_SPARES && this.#cells.byteLength <= MAX_SPARE_BYTES) {
      spares.push({ kernel: this.#kernel, memory: this.#memory });
    }
  }

  /** A new vector, of zeros unless values are given. */
  store(values: ArrayLike<number> = []): Vector {
    this.#cells.set(values, this.#end / 4);
    return (this.#end += this.#bytes) - this.#bytes;
  }

  copy(target: Vector, source: Vector): void {
    this.#cells.copyWithin(target / 4, source / 4, (source + this.#bytes) / 4);
  }

  fill(target: Vector, value: number): void {
    this.#cells.fill(value, target / 4, (target + this.#bytes) / 4);
  }

  /** Adds `gain` times the columns' linear combination to `target`. */
  add(
    target: Vector,
    columns: readonly Vector[],
    coefficients: ArrayLike<number>,
    gain: number,
  ): void {
    const factors = this.#factors;
    for (let j = 0; j < columns.length; j++) factors[j] = gain * coefficients[j];
    this.#kernel.addColumns(
      target,
      this.#list(columns),
      columns.length,
      factors.byteOffset,
      this.#bytes,
    );
  }

  /** The inner products with the columns, at the start of an array that the next call overwrites. */
  project(vector: Vector, columns: readonly Vector[]): Float64Array {
    this.#kernel.project(vector, this.#list(columns), columns.length, 0, this.#bytes);
    return this.#numbers;
  }

  /** The weighted sum of the squares. */
  squares(values: Vector, weights: Vector): number {
    this.#kernel.weightedGram(weights, this.#list([values]), 1, this.#scratch, 0, this.#bytes);
    return this.#numbers[0];
  }

  /** Makes `into` the Cholesky factor of the columns' weighted Gram matrix. */
  factor(into: Cholesky, columns: readonly Vector[], weights: Vector): void {
    this.#kernel.weightedGram(
      weights,
      this.#list(columns),
      columns.length,
      this.#scratch,
      0,
      this.#bytes,
    );
    this.#factorGram(into, columns.length);
  }

  /** The weighted least-squares coefficients of `target`, in an array that the next call overwrites. */
  regress(
    factor: Cholesky,
    target: Vector,
    columns: readonly Vector[],
    weights: Vector,
  ): Float64Array {
    const count = columns.length, list = this.#list(columns), lastRow = count * (count + 1) / 2;
    this.#columns[count] = target;
    this.#kernel.weightedGram(weights, list, count + 1, this.#scratch, 0, this.#bytes);
    this.#factorGram(factor, count);
    return factor.backward(factor.forward(this.#numbers.copyWithin(0, lastRow, lastRow + count)));
  }

  #factorGram(into: Cholesky, count: number): void {
    const numbers = this.#numbers;
    into.size = 0;
    for (let i = 0, start = 0; i < count; start += ++i) {
      const diagonal = numbers[start + i] * (1 + DAMPING) + 1e-30;
      // A column that rounding made dependent gets a pivot so large that it drops out of the fit.
      if (!into.append(numbers.subarray(start), diagonal, DAMPING / 2)) {
        into.append(new Float64Array(i), 1e30);
      }
    }
  }

  /** Fills `first` and the three vectors stored after it with the curved part of a cubic spline in `index`. */
  bend(index: Vector, first: Vector): void {
    this.#kernel.bend(index, first, this.#bytes);
  }

  /** Sets `target` to `source` times the slope of that spline. The coefficients are of `index` and the four. */
  timesSlope(target: Vector, source: Vector, index: Vector, coefficients: ArrayLike<number>): void {
    this.#factors.set(coefficients);
    this.#kernel.timesSlope(index, this.#factors.byteOffset, source, target, this.#bytes);
  }

  /** Fills the four vectors above, and returns the sum of the log-scales over the mask. */
  rescale(residuals: Vector, logScales: Vector, mask: Vector): number {
    return this.#kernel.rescale(residuals, logScales, mask, this.quotients, this.#bytes);
  }

  /** -2 log-likelihood of the `count` masked values under a kernel estimate of their own density. */
  deviance(values: Vector, mask: Vector, count: number): number {
    const bandwidth = Math.max(0.12, 0.22 * (count / 1000) ** -0.2);
    return 2 * this.#kernel.logLoss(values, mask, bandwidth / 2, this.#scratch, this.#bytes);
  }

  /** A robust standard deviation of the values last given to {@linkcode deviance}. */
  get lastSpread(): number {
    return this.#kernel.lastSpread();
  }

  #list(columns: readonly Vector[]): number {
    for (let j = 0; j < columns.length; j++) this.#columns[j] = columns[j];
    return this.#columns.byteOffset;
  }
}

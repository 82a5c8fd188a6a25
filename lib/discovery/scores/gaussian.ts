import { InputError } from "../../base/errors.ts";
import type { Matrix } from "../../numeric/matrix.ts";
import { compileKernel, instantiateKernel } from "../../numeric/wasm.ts";
import { WASM } from "./gaussian_wasm.ts";
import type { Score } from "./score.ts";
import { subsetLogDeterminants } from "./subset_determinants.ts";

/** The moments of a set of rows. */
export interface Sample {
  readonly correlation: Matrix;
  readonly rowCount: number;
  /** Each column's standard deviation in these rows, where that is not 1. */
  readonly spreads?: readonly number[];
}

/** All that the Gaussian score needs of the data. Plain, so that it can go to a thread. */
export interface GaussianStatistics {
  /** One correlation matrix per set of rows; more than one only under interventions. */
  readonly samples: readonly Sample[];
  /** The sample that judges each variable. */
  readonly sampleOf: readonly number[];
  readonly penalty: number;
}

interface Kernel {
  factorise(matrix: number, stride: number, members: number, count: number, factor: number): number;
  sweepAdditions(
    matrix: number,
    stride: number,
    diagonal: number,
    members: number,
    count: number,
    factor: number,
    scratch: number,
    hurdle: number,
    out: number,
  ): void;
  sweepRemovals(
    members: number,
    count: number,
    factor: number,
    scratch: number,
    allowance: number,
    out: number,
    coefficients: number,
  ): void;
}

/** A perfect fit counts as leaving this share of the variance, which keeps costs finite. */
export const MIN_VARIANCE = 1e-11;
const MAX_BYTES = 2e9;

let compiled: WebAssembly.Module | undefined;

/** Refuses sample matrices that would not fit the kernel's memory. */
export function checkGaussianMemory(size: number, sampleCount: number): void {
  if (8 * size * size * sampleCount <= MAX_BYTES) return;
  throw new InputError(
    `${sampleCount - 1} different interventions on ${size} variables need more than ${
      MAX_BYTES / 1e9
    } GB. Choose fewer columns.`,
  );
}

/**
 * Linear Gaussian BIC: n ln(residual variance) plus a penalty per parent. The j-th parent's penalty
 * is scaled by n / (n - j - 1), without which a table with few rows would be fitted perfectly. Like
 * any function of the number of parents, that keeps Markov equivalent graphs tied.
 */
export class GaussianScore implements Score {
  readonly size: number;
  readonly penalty: number;
  readonly tolerance: number;
  readonly tries = Infinity;
  readonly statistics: GaussianStatistics;
  /** The last family's regression coefficients, after `hints` or `regress`. */
  readonly coefficients: Float64Array;
  readonly #kernel: Kernel;
  readonly #members: Int32Array;
  readonly #hints: Float64Array;
  readonly #stride: number;
  readonly #factor: number;
  readonly #scratch: number;
  readonly #matrices: number[];
  /** Per sample, the total penalty of 0, 1, 2, ... parents. */
  readonly #penalties: Float64Array[];

  constructor(statistics: GaussianStatistics) {
    const { samples, sampleOf, penalty } = this.statistics = statistics, size = sampleOf.length;
    this.size = size;
    this.penalty = penalty;
    this.tolerance = 1e-4 + 1e-8 * Math.max(...samples.map(({ rowCount }) => rowCount));
    const stride = this.#stride = 64 * Math.ceil(size / 8);
    let end = 0;
    const reserve = (rows: number): number => (end += rows * stride) - rows * stride;
    const members = reserve(1), hints = reserve(1), coefficients = reserve(1);
    this.#scratch = reserve(8);
    this.#factor = reserve(Math.ceil(size / 2) + 1);
    this.#matrices = samples.map(() => reserve(size + 1));
    const { kernel, memory } = instantiateKernel<Kernel>(compiled ??= compileKernel(WASM), end);
    this.#kernel = kernel;
    this.#members = new Int32Array(memory.buffer, members, size);
    this.#hints = new Float64Array(memory.buffer, hints, size);
    this.coefficients = new Float64Array(memory.buffer, coefficients, size);
    samples.forEach(({ correlation: { values } }, sample) => {
      const cells = new Float64Array(memory.buffer, this.#matrices[sample]), width = stride / 8;
      for (let i = 0; i < size; i++) {
        cells.set(values.subarray(i * size, (i + 1) * size), i * width);
        cells[size * width + i] = values[i * size + i];
      }
    });
    this.#penalties = samples.map(({ rowCount }) => {
      const totals = new Float64Array(size + 1);
      for (let j = 1; j <= size; j++) {
        totals[j] = totals[j - 1] +
          (j + 1 < rowCount ? penalty * rowCount / (rowCount - j - 1) : Infinity);
      }
      return totals;
    });
  }

  /** The penalty on a family with `count` parents. */
  penaltyOf(node: number, count: number): number {
    return this.#penalties[this.statistics.sampleOf[node]][count];
  }

  /** The share of the node's variance that its parents leave, or -1 if they are collinear. */
  residualVariance(node: number, parents: readonly number[]): number {
    const members = this.#members, count = parents.length;
    for (let i = 0; i < count; i++) members[i] = parents[i];
    members[count] = node;
    const matrix = this.#matrices[this.statistics.sampleOf[node]];
    return this.#kernel.factorise(matrix, this.#stride, members.byteOffset, count, this.#factor);
  }

  /** The same, and fills `coefficients`. */
  regress(node: number, parents: readonly number[]): number {
    const variance = this.residualVariance(node, parents);
    if (variance >= 0) this.#sweepRemovals(parents.length, 0);
    return variance;
  }

  cost(node: number, parents: readonly number[]): number {
    const variance = this.residualVariance(node, parents);
    if (variance < 0) return Infinity;
    return this.#rowCount(node) * Math.log(Math.max(variance, MIN_VARIANCE)) +
      this.penaltyOf(node, parents.length);
  }

  /** With a `slack` above 1, also hints at changes that miss the penalty by up to that factor. */
  hints(node: number, parents: readonly number[], slack = 1): Float64Array {
    const variance = this.residualVariance(node, parents),
      count = parents.length,
      hints = this.#hints;
    if (variance < 0) {
      hints.fill(0);
      for (const parent of parents) hints[parent] = 1;
      return hints;
    }
    const sample = this.statistics.sampleOf[node], matrix = this.#matrices[sample];
    const penalties = this.#penalties[sample], rowCount = this.#rowCount(node);
    const next = penalties[count + 1] - penalties[count],
      last = penalties[count] - penalties[count - 1];
    const hurdle = variance > MIN_VARIANCE
      ? -variance * Math.expm1(-next / slack / rowCount)
      : Infinity;
    this.#kernel.sweepAdditions(
      matrix,
      this.#stride,
      matrix + this.size * this.#stride,
      this.#members.byteOffset,
      count,
      this.#factor,
      this.#scratch,
      hurdle,
      hints.byteOffset,
    );
    this.#sweepRemovals(
      count,
      Math.max(variance, MIN_VARIANCE) * Math.expm1(last * slack / rowCount),
    );
    return hints;
  }

  #determinants: { sample: number; values: Float64Array } | undefined;

  allCosts(node: number): Float64Array {
    const sample = this.statistics.sampleOf[node],
      { correlation, rowCount } = this.statistics.samples[sample];
    if (this.#determinants?.sample !== sample) {
      this.#determinants = { sample, values: subsetLogDeterminants(correlation, MIN_VARIANCE) };
    }
    const { values } = this.#determinants, penalties = this.#penalties[sample], bit = 1 << node;
    const costs = new Float64Array(values.length), counts = new Uint8Array(values.length);
    for (let set = 0; set < values.length; set++) {
      counts[set] = counts[set >> 1] + (set & 1);
      if (set & bit) continue;
      const logVariance = Math.max(values[set | bit] - values[set], Math.log(MIN_VARIANCE));
      costs[set] = values[set] > -Infinity
        ? rowCount * logVariance + penalties[counts[set]]
        : Infinity;
    }
    return costs;
  }

  #rowCount(node: number): number {
    return this.statistics.samples[this.statistics.sampleOf[node]].rowCount;
  }

  #sweepRemovals(count: number, allowance: number): void {
    this.#kernel.sweepRemovals(
      this.#members.byteOffset,
      count,
      this.#factor,
      this.#scratch,
      allowance,
      this.#hints.byteOffset,
      this.coefficients.byteOffset,
    );
  }
}

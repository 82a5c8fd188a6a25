import aleaModule from "seedrandom/lib/alea.js";
import { checkNumber } from "../base/errors.ts";

const alea = aleaModule as unknown as (seed: string) => () => number;

/**
 * A seeded stream of random numbers.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 *
 * const used = new Random(7);
 * used.normal();
 * strictEqual(used.fork("trial", 3).uniform(), new Random(7).fork("trial", 3).uniform());
 * ```
 */
export class Random {
  readonly #key: string;
  readonly #next: () => number;
  #spareNormal = NaN;

  /** Starts the stream that `seed` and the optional labels name. */
  constructor(seed: number = 0, ...labels: readonly (string | number)[]) {
    checkNumber("seed", seed, { integer: true });
    this.#key = [seed, ...labels].join("/");
    this.#next = alea(this.#key);
  }

  /** An independent stream that depends on the seed and labels alone, not on earlier draws. */
  fork(...labels: readonly (string | number)[]): Random {
    return new Random(0, this.#key, ...labels);
  }

  /** A fresh seed, for a task or a call that takes one. */
  seed(): number {
    return this.integer(2 ** 31);
  }

  /** Uniform on the open interval, so its logarithm is finite. The grid has 2^32 points. */
  uniform(low: number = 0, high: number = 1): number {
    return low + (high - low) * (this.#next() + 2 ** -33);
  }

  /** Uniform on 0, 1, ..., `count` - 1. */
  integer(count: number): number {
    return Math.floor(this.#next() * count);
  }

  /** -1 or 1. */
  sign(): number {
    return this.#next() < 0.5 ? -1 : 1;
  }

  /** Standard normal, by the polar method. */
  normal(): number {
    const spare = this.#spareNormal;
    if (!Number.isNaN(spare)) {
      this.#spareNormal = NaN;
      return spare;
    }
    for (;;) {
      const x = this.uniform(-1, 1), y = this.uniform(-1, 1), squared = x * x + y * y;
      if (squared >= 1) continue;
      const scale = Math.sqrt(-2 * Math.log(squared) / squared);
      this.#spareNormal = y * scale;
      return x * scale;
    }
  }

  /** Exponential with rate 1. */
  exponential(): number {
    return -Math.log(this.uniform());
  }

  /** Standard Gumbel. */
  gumbel(): number {
    return -Math.log(this.exponential());
  }

  /** Laplace with scale 1. */
  laplace(): number {
    return this.sign() * this.exponential();
  }

  /** Logistic with scale 1. */
  logistic(): number {
    const u = this.uniform();
    return Math.log(u / (1 - u));
  }

  /** Gamma with scale 1, by Marsaglia and Tsang's squeeze. */
  gamma(shape: number): number {
    if (shape < 1) return this.gamma(shape + 1) * this.uniform() ** (1 / shape);
    const d = shape - 1 / 3;
    for (;;) {
      const x = this.normal(), v = (1 + x / Math.sqrt(9 * d)) ** 3;
      if (v > 0 && Math.log(this.uniform()) < x * x / 2 + d - d * v + d * Math.log(v)) return d * v;
    }
  }

  /** Student's t. */
  studentT(degreesOfFreedom: number): number {
    return this.normal() / Math.sqrt(2 * this.gamma(degreesOfFreedom / 2) / degreesOfFreedom);
  }

  /** An index drawn in proportion to non-negative `weights`. */
  categorical(weights: ArrayLike<number>): number {
    let total = 0;
    for (let i = 0; i < weights.length; i++) total += weights[i];
    let rest = this.uniform() * total;
    for (let i = 0; i < weights.length - 1; i++) if ((rest -= weights[i]) < 0) return i;
    return weights.length - 1;
  }

  /** Shuffles `items` in place and returns them. */
  shuffle<T extends { length: number; [index: number]: unknown }>(items: T): T {
    for (let i = items.length - 1; i > 0; i--) {
      const j = this.integer(i + 1), held = items[i];
      items[i] = items[j];
      items[j] = held;
    }
    return items;
  }

  /** A uniform permutation of 0, 1, ..., `size` - 1. */
  permutation(size: number): number[] {
    return this.shuffle(Array.from({ length: size }, (_, index) => index));
  }
}

/** Running means and variances of several quantities, by Welford's update. */
export class Moments {
  readonly means: Float64Array;
  readonly #counts: Float64Array;
  readonly #squares: Float64Array;

  constructor(size: number) {
    this.means = new Float64Array(size);
    this.#counts = new Float64Array(size);
    this.#squares = new Float64Array(size);
  }

  /** Records one observation of the quantity `slot`. */
  add(slot: number, value: number): void {
    const gap = value - this.means[slot];
    this.means[slot] += gap / ++this.#counts[slot];
    this.#squares[slot] += gap * (value - this.means[slot]);
  }

  /** Records one observation of every quantity. */
  addAll(values: Float64Array): void {
    for (let slot = 0; slot < values.length; slot++) this.add(slot, values[slot]);
  }

  /** The standard errors of the means, were the observations independent; NaN below two. */
  errors(): Float64Array {
    return this.#counts.map((count, slot) =>
      count < 2 ? NaN : Math.sqrt(this.#squares[slot] / (count - 1) / count)
    );
  }
}

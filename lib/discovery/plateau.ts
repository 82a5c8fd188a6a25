const LEAST_GAIN = 1e-4;

/** Early stopping: notices when a loss has not fallen for more than `patience` steps. */
export class Plateau {
  readonly #patience: number;
  #lowest = Infinity;
  #idle = 0;

  constructor(patience: number) {
    this.#patience = patience;
  }

  isReachedBy(loss: number): boolean {
    if (loss < this.#lowest - LEAST_GAIN) {
      this.#lowest = loss;
      this.#idle = 0;
    } else this.#idle++;
    return this.#idle > this.#patience;
  }
}

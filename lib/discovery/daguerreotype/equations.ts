import type { Matrix } from "../../numeric/matrix.ts";
import type { Random } from "../../numeric/random.ts";

/**
 * A family of regressions with a gate on each input. A variable's parameters are one flat array:
 * a gate probability per variable, then the weights.
 */
export interface Equations {
  readonly size: number;
  /** Parameters with all gates at 1/2. */
  start(random: Random): Float64Array;
  /** Picks the rows for the calls of one step. */
  nextBatch(random: Random): void;
  /**
   * The mean squared residual of `node` given those of `inputs` whose entry in `open` is 1. Its
   * gradient goes to the entries of `gradient` that those inputs concern. A gate's is the
   * straight-through one: that of its 0 or 1.
   */
  residual(
    node: number,
    inputs: readonly number[],
    open: Uint8Array,
    parameters: Float64Array,
    gradient: Float64Array,
  ): number;
  /** The mean squared residual over all rows, with exactly these parents. */
  misfit(node: number, parents: readonly number[], parameters: Float64Array): number;
}

/** Linear equations. They need the covariance matrix alone, so a step's cost is free of the rows. */
export class LinearEquations implements Equations {
  readonly size: number;
  readonly #covariance: Float64Array;
  readonly #active: Int32Array;
  readonly #weights: Float64Array;

  constructor(covariance: Matrix) {
    this.size = covariance.rows;
    this.#covariance = covariance.values;
    this.#active = new Int32Array(this.size);
    this.#weights = new Float64Array(this.size);
  }

  start(): Float64Array {
    return new Float64Array(2 * this.size).fill(0.5, 0, this.size);
  }

  nextBatch(): void {}

  residual(
    node: number,
    inputs: readonly number[],
    open: Uint8Array,
    parameters: Float64Array,
    gradient: Float64Array,
  ): number {
    const { size } = this, covariance = this.#covariance;
    const active = this.#active, weights = this.#weights;
    let count = 0;
    for (let i = 0; i < inputs.length; i++) {
      const input = inputs[i];
      active[count] = input;
      weights[count] = open[input] * parameters[size + input];
      count += Number(open[input] !== 0);
    }
    let value = covariance[node * size + node];
    for (const input of inputs) {
      const row = input * size, weight = parameters[size + input];
      let excess = -covariance[row + node];
      for (let i = 0; i < count; i++) excess += covariance[row + active[i]] * weights[i];
      value += open[input] * weight * (excess - covariance[row + node]);
      gradient[input] = 2 * excess * weight;
      gradient[size + input] = 2 * excess * open[input];
    }
    return Math.max(0, value);
  }

  misfit(node: number, parents: readonly number[], parameters: Float64Array): number {
    const open = new Uint8Array(this.size).fill(1);
    return this.residual(node, parents, open, parameters, new Float64Array(parameters.length));
  }
}

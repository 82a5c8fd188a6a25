import {
  differentiate,
  evaluate,
  type Parameter,
  parameter,
  type Tensor,
  tensor,
  zeros,
} from "../../autodiff/mod.ts";
import { range } from "../../numeric/arrays.ts";
import type { Random } from "../../numeric/random.ts";
import type { Equations } from "./equations.ts";
import type { DaguerreotypeSettings } from "./settings.ts";

/**
 * A network with one hidden layer per variable. After the gates, the parameters hold a row of hidden
 * weights for each variable, the hidden biases, and the output weights.
 */
export class MlpEquations implements Equations {
  readonly size: number;
  readonly #hidden: number;
  readonly #isSigmoid: boolean;
  /** A row per variable, then a row of ones for the bias. */
  readonly #data: Tensor;
  readonly #batches: Tensor[];
  readonly #outer: Parameter;
  /** By number of inputs: the gated weights of just those inputs, and the biases. */
  readonly #inner: Parameter[] = [];
  #batch: Tensor;

  constructor(columns: readonly Float64Array[], settings: DaguerreotypeSettings, random: Random) {
    const rows = random.permutation(columns[0].length), { batchSize, hidden } = settings;
    const take = (chosen: number[]): Tensor =>
      tensor([...columns.map((column) => chosen.map((row) => column[row])), chosen.map(() => 1)]);
    const count = Math.ceil(rows.length / (batchSize ?? rows.length));
    this.size = columns.length;
    this.#hidden = hidden;
    this.#isSigmoid = settings.activation === "sigmoid";
    this.#batch = this.#data = take(rows);
    this.#batches = range(count).map((batch) => take(rows.filter((_, i) => i % count === batch)));
    this.#outer = parameter(zeros([1, hidden]));
  }

  start(random: Random): Float64Array {
    const { size } = this, hidden = this.#hidden;
    // The authors start their rectifiers this small; a sigmoid would never leave such a start.
    const bound = 1 / Math.sqrt(this.#isSigmoid ? size : size * size * hidden);
    const parameters = new Float64Array(size + (size + 2) * hidden).fill(0.5, 0, size);
    for (let i = 0; i < size * hidden; i++) parameters[size + i] = random.uniform(-bound, bound);
    return parameters;
  }

  nextBatch(random: Random): void {
    this.#batch = this.#batches[random.integer(this.#batches.length)];
  }

  residual(
    node: number,
    inputs: readonly number[],
    open: Uint8Array,
    parameters: Float64Array,
    gradient: Float64Array,
  ): number {
    const { size } = this, hidden = this.#hidden, sources = [...inputs, size];
    const inner = this.#load(sources, open, parameters);
    const value = differentiate([inner, this.#outer], () => this.#loss(this.#batch, node, sources));
    const slopes = inner.gradient;
    sources.forEach((source, index) => {
      const start = size + source * hidden, gate = source === size ? 1 : open[source];
      let toGate = 0;
      for (let unit = 0; unit < hidden; unit++) {
        const slope = slopes[index * hidden + unit];
        toGate += slope * parameters[start + unit];
        gradient[start + unit] = slope * gate;
      }
      if (source < size) gradient[source] = toGate;
    });
    gradient.set(this.#outer.gradient, parameters.length - hidden);
    return value;
  }

  misfit(node: number, parents: readonly number[], parameters: Float64Array): number {
    const sources = [...parents, this.size];
    this.#load(sources, new Uint8Array(this.size).fill(1), parameters);
    return evaluate(() => this.#loss(this.#data, node, sources).item());
  }

  #load(sources: readonly number[], open: Uint8Array, parameters: Float64Array): Parameter {
    const { size } = this, hidden = this.#hidden;
    const inner = this.#inner[sources.length] ??= parameter(zeros([sources.length, hidden]));
    const weights = inner.data;
    sources.forEach((source, index) => {
      const start = size + source * hidden, gate = source === size ? 1 : open[source];
      for (let unit = 0; unit < hidden; unit++) {
        weights[index * hidden + unit] = gate * parameters[start + unit];
      }
    });
    this.#outer.data.set(parameters.subarray(-hidden));
    return inner;
  }

  #loss(data: Tensor, node: number, sources: number[]): Tensor {
    const sums = this.#inner[sources.length].matmul(data.gather(sources), { transposeLeft: true });
    // Centred, because a sigmoid's constant half would make the output weights ill-conditioned.
    const units = this.#isSigmoid ? sums.sigmoid().sub(0.5) : sums.leakyRelu();
    return this.#outer.matmul(units).sub(data.gather([node])).square().mean();
  }
}

import { range } from "../../numeric/arrays.ts";
import type { Random } from "../../numeric/random.ts";
import { compileKernel, instantiateKernel } from "../../numeric/wasm.ts";
import { WASM } from "./masked_wasm.ts";

/** The rows that go through the networks at once. */
export const TILE = 8;

type Kernel = Record<
  "forward" | "backward" | "gate" | "ungate",
  (...values: (number | boolean)[]) => void
>;

/** Byte addresses and sizes of one layer. Its input ends in a unit that is always 1, for the bias. */
interface Layer {
  readonly weights: number;
  readonly input: number;
  readonly output: number;
  /** The list of input units in the present order, with the bias first. */
  readonly units: number;
  /** Room for the input under a soft mask. */
  readonly gated: number;
  /** Units per variable. */
  readonly inputBlock: number;
  readonly outputBlock: number;
  readonly isFirst: boolean;
  /** The last layer has no activation, and does not read a variable's own units. */
  readonly isLast: boolean;
}

const UNIT_BYTES = 4 * TILE;
const LEAK = 0.1;
// Soft masks below this are taken as 0: they would only breed slow subnormal numbers.
const FAINTEST = 1e-6;

let compiled: WebAssembly.Module | undefined;

/**
 * Networks on one input, in which each unit belongs to a variable and each variable's output sees
 * only the variables before it. The order is an argument, so one set of weights serves all orders.
 */
export class MaskedNetworks {
  /** All weights, and their gradient, to which `backward` adds. */
  readonly weights: Float32Array;
  readonly gradient: Float32Array;
  /** Variable v's value in row r is at `v * TILE + r`. */
  readonly input: Float32Array;
  /** Per network. Variable v's output in row r is at `4 * v * TILE + r`; the rest is padding. */
  readonly outputs: Float32Array[];
  /** Shaped like `outputs`: what `backward` starts from. */
  readonly outputGradients: Float32Array[];
  /** After `backward` under soft masks, shaped like the argument of `setMasks`. */
  readonly maskGradient: Float32Array;
  readonly #size: number;
  readonly #kernel: Kernel;
  readonly #cells: Float32Array;
  readonly #words: Int32Array;
  readonly #layers: Layer[];
  readonly #hiddenGradients: Float32Array;
  readonly #masks: number;
  readonly #order: number;
  readonly #shadow: number;
  #isSoft = false;

  /** `blocks` holds each hidden layer's units per variable, in multiples of 4. */
  constructor(size: number, blocks: readonly number[], networks: number, random: Random) {
    let top = 0;
    const reserve = (bytes: number): number => {
      const address = top;
      top += 64 * Math.ceil(bytes / 64);
      return address;
    };
    const reserveUnits = (block: number): number => reserve(UNIT_BYTES * (size * block + 1));
    const inputBlocks = [1, ...blocks],
      outputBlocks = [...blocks, 4],
      depths = range(blocks.length + 1);
    const weights = range(networks).map(() =>
      depths.map((depth) =>
        reserve(4 * size * outputBlocks[depth] * (size * inputBlocks[depth] + 1))
      )
    );
    const weightsEnd = top;
    this.#masks = reserve(8 * size * size);
    const input = reserveUnits(1), hidden = range(networks).map(() => blocks.map(reserveUnits));
    const gated = inputBlocks.map(reserveUnits), hiddenEnd = top;
    const outputs = range(networks).map(() => reserveUnits(4));
    // A second copy of all the above holds the gradients.
    this.#shadow = top;
    top *= 2;
    const units = inputBlocks.map((block) => reserve(4 * (size * block + 1)));
    this.#order = reserve(4 * size);
    this.#layers = range(networks).flatMap((network) =>
      depths.map((depth) => ({
        weights: weights[network][depth],
        input: hidden[network][depth - 1] ?? input,
        output: hidden[network][depth] ?? outputs[network],
        units: units[depth],
        gated: gated[depth],
        inputBlock: inputBlocks[depth],
        outputBlock: outputBlocks[depth],
        isFirst: depth === 0,
        isLast: depth === blocks.length,
      }))
    );

    const { kernel, memory } = instantiateKernel<Kernel>(compiled ??= compileKernel(WASM), top);
    const view = (address: number, count: number): Float32Array =>
      new Float32Array(memory.buffer, address, count);
    this.#size = size;
    this.#kernel = kernel;
    this.#cells = new Float32Array(memory.buffer);
    this.#words = new Int32Array(memory.buffer);
    this.weights = view(0, weightsEnd / 4);
    this.gradient = view(this.#shadow, weightsEnd / 4);
    this.input = view(input, size * TILE);
    this.outputs = outputs.map((address) => view(address, 4 * size * TILE));
    this.outputGradients = outputs.map((address) => view(address + this.#shadow, 4 * size * TILE));
    this.maskGradient = view(this.#masks + this.#shadow, 2 * size * size);
    this.#hiddenGradients = view(weightsEnd + this.#shadow, (hiddenEnd - weightsEnd) / 4);
    for (const layer of this.#layers) this.#initialise(layer, random);
  }

  /** Lets each variable see those before it in `order`. */
  setOrder(order: ArrayLike<number>): void {
    const words = this.#words, size = this.#size;
    this.#isSoft = false;
    words.set(order, this.#order >> 2);
    for (const { units, inputBlock, isLast } of this.#layers) {
      let at = units >> 2;
      words[at++] = 16 * size * inputBlock;
      for (let place = 0; place < size; place++) {
        const first = order[place] * inputBlock;
        for (let unit = first; unit < first + inputBlock; unit++) words[at++] = 16 * unit;
      }
      // The other networks share these lists.
      if (isLast) return;
    }
  }

  /**
   * Lets variable `to` see variable `from` with strength `masks[to * size + from]`. A second such
   * matrix follows, for the last layer.
   */
  setMasks(masks: ArrayLike<number>): void {
    if (!this.#isSoft) this.setOrder(range(this.#size));
    this.#isSoft = true;
    for (let i = 0; i < masks.length; i++) {
      this.#cells[(this.#masks >> 2) + i] = masks[i] < FAINTEST ? 0 : masks[i];
    }
  }

  /** From `input` to `outputs`. */
  forward(): void {
    for (const layer of this.#layers) this.#run(layer, false);
  }

  /** From `outputGradients` to `gradient`, for the input of the last `forward`. */
  backward(): void {
    this.#hiddenGradients.fill(0);
    for (let i = this.#layers.length - 1; i >= 0; i--) this.#run(this.#layers[i], true);
  }

  #run(layer: Layer, isBackward: boolean): void {
    const { weights, input, output, units, gated, inputBlock, outputBlock, isFirst, isLast } =
      layer;
    const kernel = this.#kernel, size = this.#size, shadow = this.#shadow;
    const pass = isBackward ? kernel.backward : kernel.forward;
    const inputs = size * inputBlock + 1, quads = outputBlock / 4, leak = isLast ? 1 : LEAK;
    if (!this.#isSoft) {
      // deno-fmt-ignore
      return pass(
        weights, 16 * inputs, quads, input, output, leak, units,
        this.#order, size, isLast ? 1 : 1 + inputBlock, inputBlock, shadow, !isFirst,
      );
    }
    for (let to = 0; to < size; to++) {
      const mask = this.#masks + 4 * size * (isLast ? size + to : to);
      kernel.gate(input, gated, mask, size, inputBlock * UNIT_BYTES);
      // deno-fmt-ignore
      pass(
        weights, 16 * inputs, quads, gated, output, leak, units,
        this.#order + 4 * to, 1, inputs, 0, shadow, true,
      );
      if (isBackward) kernel.ungate(input, gated, mask, size, inputBlock * UNIT_BYTES, shadow);
    }
  }

  #initialise({ weights, input, gated, inputBlock, outputBlock }: Layer, random: Random): void {
    const inputs = this.#size * inputBlock, bound = 1 / Math.sqrt(inputs);
    for (let i = 0; i < (inputs + 1) * this.#size * outputBlock; i++) {
      this.#cells[(weights >> 2) + i] = random.uniform(-bound, bound);
    }
    for (const address of [input, gated]) {
      const bias = (address >> 2) + inputs * TILE;
      this.#cells.fill(1, bias, bias + TILE);
    }
  }
}

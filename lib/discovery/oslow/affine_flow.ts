import { range } from "../../numeric/arrays.ts";
import type { Random } from "../../numeric/random.ts";
import { MaskedNetworks, TILE } from "./masked_networks.ts";

/** The law of a flow's noise, with location 0 and scale 1. */
export type Base = "normal" | "laplace";

/** A few rows. Variable v's value in row r is at `v * TILE + r`. */
export interface Tile {
  readonly values: Float32Array;
  readonly count: number;
}

const SHIFT_BOUND = 100, LOG_SCALE_BOUND = 10;
const LOG_NORMALISERS: Record<Base, number> = {
  normal: Math.log(2 * Math.PI) / 2,
  laplace: Math.LN2,
};

/** `bound * tanh(x / bound)`. Most arguments are small enough for a continued fraction. */
function squash(x: number, bound: number): number {
  const square = (x / bound) ** 2;
  if (square > 0.16) return bound * Math.tanh(x / bound);
  return x * (105 + 10 * square) / (105 + square * (45 + square));
}

/** Units per variable in the three hidden layers, for `width` times the paper's sizes. */
export function hiddenBlocks(size: number, width: number): number[] {
  return [[30, 300], [10, 100], [10, 50]].map(([each, total]) =>
    4 * Math.max(1, Math.ceil(width * Math.min(each, total / size) / 4 - 0.5))
  );
}

/** The chosen rows, as the networks take them. */
export function tilesOf(columns: readonly Float64Array[], rows: readonly number[]): Tile[] {
  const length = columns.length * TILE,
    all = new Float32Array(Math.ceil(rows.length / TILE) * length);
  for (let variable = 0; variable < columns.length; variable++) {
    for (let i = 0; i < rows.length; i++) {
      all[Math.floor(i / TILE) * length + variable * TILE + i % TILE] = columns[variable][rows[i]];
    }
  }
  return range(all.length / length).map((index) => ({
    values: all.subarray(index * length, (index + 1) * length),
    count: Math.min(TILE, rows.length - index * TILE),
  }));
}

/** The flow `x = shift(earlier x) + exp(logScale(earlier x)) u`, for any order of the variables. */
export class AffineFlow {
  readonly networks: MaskedNetworks;
  readonly size: number;
  readonly base: Base;
  /** Each row's negative log-likelihood in the last {@linkcode evaluate}. */
  readonly losses: Float64Array = new Float64Array(TILE);
  /** The noise behind the last evaluated tile, laid out like the networks' input. */
  readonly noise: Float64Array;

  constructor(size: number, blocks: readonly number[], base: Base, random: Random) {
    this.networks = new MaskedNetworks(size, blocks, 2, random);
    this.size = size;
    this.base = base;
    this.noise = new Float64Array(size * TILE);
  }

  /** The tile's total negative log-likelihood. A `weight` adds that multiple of its gradient. */
  evaluate({ values, count }: Tile, weight: number = 0): number {
    const { networks, losses, noise } = this, isNormal = this.base === "normal";
    const [shifts, logScales] = networks.outputs,
      [toShifts, toLogScales] = networks.outputGradients;
    networks.input.set(values);
    networks.forward();
    losses.fill(this.size * LOG_NORMALISERS[this.base]);
    for (let variable = 0; variable < this.size; variable++) {
      for (let row = 0, at = 4 * variable * TILE; row < TILE; row++, at++) {
        const shift = squash(shifts[at], SHIFT_BOUND);
        const logScale = squash(logScales[at], LOG_SCALE_BOUND), precision = Math.exp(-logScale);
        const u = noise[variable * TILE + row] = (values[variable * TILE + row] - shift) *
          precision;
        losses[row] += logScale + (isNormal ? u * u / 2 : Math.abs(u));
        if (weight === 0) continue;
        const share = row < count ? weight : 0, pull = isNormal ? u : Math.sign(u);
        toShifts[at] = -share * pull * precision * (1 - (shift / SHIFT_BOUND) ** 2);
        toLogScales[at] = share * (1 - pull * u) * (1 - (logScale / LOG_SCALE_BOUND) ** 2);
      }
    }
    if (weight !== 0) networks.backward();
    let total = 0;
    for (let row = 0; row < count; row++) total += losses[row];
    return total;
  }

  /** The values that a tile of noise leads to under `order`, with the `fixed` variables held. */
  generate(
    noise: ArrayLike<number>,
    order: readonly number[],
    fixed: ReadonlyMap<number, number> = new Map(),
  ): Float32Array {
    const { networks } = this, { input, outputs: [shifts, logScales] } = networks;
    networks.setOrder(order);
    for (const variable of order) {
      networks.forward();
      for (let row = 0, at = 4 * variable * TILE; row < TILE; row++, at++) {
        input[variable * TILE + row] = fixed.get(variable) ?? squash(shifts[at], SHIFT_BOUND) +
            Math.exp(squash(logScales[at], LOG_SCALE_BOUND)) * noise[variable * TILE + row];
      }
    }
    return input.slice();
  }
}

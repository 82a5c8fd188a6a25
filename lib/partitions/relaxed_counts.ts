/** The reparameterised hypergeometric sampler: one Gumbel-softmax for each colour's exact conditional. */
import { customOperation, type Tensor } from "../autodiff/mod.ts";
import { sizeOf } from "../autodiff/shape.ts";
import type { Urn } from "./hypergeometric.ts";
import { linesOf, type Relaxation, relaxationOf, type RelaxationOptions } from "./relaxation.ts";
import { UrnTable } from "./urn_table.ts";

/** An {@linkcode Urn} whose weights are learned. Axes before the last list separate urns. */
export interface TensorUrn extends Omit<Urn, "logWeights"> {
  /** `[..., colours]`. */
  readonly logWeights: Tensor;
}

/** A relaxed one-hot vector over one colour's possible counts, which begin at `least`. */
interface SoftCount {
  readonly remaining: number;
  readonly least: number;
  readonly shares: number[];
  readonly mean: number;
}

/**
 * One colour's relaxed count. Earlier relaxed counts leave a fractional number to draw, so it
 * interpolates between the whole numbers on either side. That keeps the draw continuous.
 */
interface Stage {
  readonly below: SoftCount;
  readonly above: SoftCount;
  readonly fraction: number;
}

function noisyMode(table: UrnTable, k: number, remaining: number, noise: Float64Array): number {
  let best = 0, peak = -Infinity;
  for (let x = table.least(k, remaining), most = table.most(k, remaining); x <= most; x++) {
    const key = table.logit(k, remaining, x) + noise[x];
    if (key > peak) peak = key, best = x;
  }
  return best;
}

function softCount(
  table: UrnTable,
  k: number,
  remaining: number,
  noise: Float64Array,
  temperature: number,
): SoftCount {
  const least = table.least(k, remaining), shares: number[] = [];
  let peak = -Infinity, total = 0, mean = 0;
  for (let x = least, most = table.most(k, remaining); x <= most; x++) {
    const key = (table.logit(k, remaining, x) + noise[x]) / temperature;
    shares.push(key);
    if (key > peak) peak = key;
  }
  for (let i = 0; i < shares.length; i++) {
    total += shares[i] = shares[i] < peak - 40 ? 0 : Math.exp(shares[i] - peak);
  }
  for (let i = 0; i < shares.length; i++) mean += (least + i) * (shares[i] /= total);
  return { remaining, least, shares, mean };
}

/** Writes one draw to `counts`, and returns what its gradient needs. */
function draw(
  table: UrnTable,
  { random, temperature, hard }: Relaxation,
  counts: Float32Array,
): Stage[] {
  const noise = new Float64Array(table.draws + 1), stages: Stage[] = [], last = table.colours - 1;
  let whole = table.draws, relaxed = table.draws;
  for (let k = 0; k < last; k++) {
    const lower = Math.max(0, k === 0 ? whole : Math.min(Math.floor(relaxed), table.room(k) - 1));
    const upper = Math.min(lower + 1, table.room(k));
    // All of it is drawn, so that the stream's position does not depend on the weights.
    if (random) {
      for (let x = 0; x <= table.most(k, table.draws); x++) noise[x] = random.gumbel();
    }
    const below = softCount(table, k, lower, noise, temperature), fraction = relaxed - lower;
    const above = upper === lower ? below : softCount(table, k, upper, noise, temperature);
    const soft = below.mean + fraction * (above.mean - below.mean);
    const mode = noisyMode(table, k, whole, noise);
    stages.push({ below, above, fraction });
    counts[k] = hard ? mode : soft;
    whole -= mode;
    relaxed = Math.max(0, relaxed - soft);
  }
  counts[last] = hard ? whole : relaxed;
  return stages;
}

/** Adds one draw's gradient to those of the log-weights and of the table's tails. */
function drawBackward(
  stages: readonly Stage[],
  gradient: Float32Array,
  temperature: number,
  toWeights: Float32Array,
  toTails: Float64Array[],
): void {
  const send = (k: number, { remaining, least, shares, mean }: SoftCount, scale: number): void => {
    let spread = 0;
    for (let i = 0; i < shares.length; i++) {
      const x = least + i, slope = scale * shares[i] * (x - mean) / temperature;
      spread += slope * x;
      toTails[k + 1][remaining - x] += slope;
    }
    toWeights[k] += spread;
  };
  for (let k = stages.length - 1, ofRemaining = gradient[k + 1]; k >= 0; k--) {
    const { below, above, fraction } = stages[k], ofCount = gradient[k] - ofRemaining;
    send(k, below, ofCount * (1 - fraction));
    if (fraction !== 0) send(k, above, ofCount * fraction);
    ofRemaining += ofCount * (above.mean - below.mean);
  }
}

/** The table of each of the urns. */
export function tablesOf({ logWeights, capacities, draws }: TensorUrn): UrnTable[] {
  return linesOf("logWeights", logWeights).map((line) => new UrnTable(line, capacities, draws));
}

/** {@linkcode relaxedHypergeometric} with checked options. */
export function drawCounts(urn: TensorUrn, relaxation: Relaxation): Tensor {
  const tables = tablesOf(urn), colours = urn.capacities.length, draws: Stage[][] = [];
  const line = (values: Float32Array, i: number): Float32Array =>
    values.subarray(i * colours, (i + 1) * colours);
  return customOperation([urn.logWeights], {
    shape: [...relaxation.sampleShape, ...urn.logWeights.shape],
    forward(output): void {
      for (let i = 0; i < sizeOf(relaxation.sampleShape) * tables.length; i++) {
        draws.push(draw(tables[i % tables.length], relaxation, line(output, i)));
      }
    },
    backward(gradient, [target]): void {
      tables.forEach((table, row) => {
        const toTails = table.newTailGradient(), toWeights = line(target!, row);
        for (let i = row; i < draws.length; i += tables.length) {
          drawBackward(draws[i], line(gradient, i), relaxation.temperature, toWeights, toTails);
        }
        table.backpropagate(toTails).forEach((slope, k) => toWeights[k] += slope);
      });
    },
  });
}

/**
 * Counts `[..., colours]` that sum to `draws`, with gradients to the weights. Hard counts follow
 * the hypergeometric law exactly, whatever the temperature; relaxed ones are fractional.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { tensor } from "@permuta/permuta/autodiff";
 *
 * const urn = { logWeights: tensor([0, 1, 2]), capacities: [9, 9, 9], draws: 12 };
 * strictEqual(relaxedHypergeometric(urn, { seed: 1 }).sum().item(), 12);
 * ```
 */
export function relaxedHypergeometric(urn: TensorUrn, options: RelaxationOptions = {}): Tensor {
  return drawCounts(urn, relaxationOf(options));
}

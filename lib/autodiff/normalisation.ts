import { full, parameter, zeros } from "./create.ts";
import type { Layer } from "./layers.ts";
import { evaluate } from "./tape.ts";
import type { Parameter, Tensor } from "./tensor.ts";

const EPSILON = 1e-5;
const MOMENTUM = 0.1;

function gainAndShift(width: number): Parameter[] {
  return evaluate(() => [parameter(full([width], 1)), parameter(zeros([width]))]);
}

function inverseSpread(variance: Tensor): Tensor {
  return full([], 1).div(variance.add(EPSILON).sqrt());
}

/** Standardises each line along the last axis, then applies a learned gain and shift. */
export class LayerNorm implements Layer {
  /** The gain and the shift. */
  readonly parameters: readonly Parameter[];

  /** For a last axis of length `width`. */
  constructor(width: number) {
    this.parameters = gainAndShift(width);
  }

  /** Applies the layer. */
  forward(x: Tensor): Tensor {
    const [gain, shift] = this.parameters, centred = x.sub(x.mean(-1, true));
    return centred.mul(inverseSpread(centred.square().mean(-1, true))).mul(gain).add(shift);
  }
}

/** Standardises each feature (the last axis) over all other axes, then applies a gain and shift. */
export class BatchNorm implements Layer {
  /** The gain and the shift. */
  readonly parameters: readonly Parameter[];
  /** The running mean and variance. They are not learned, but belong in a checkpoint. */
  readonly statistics: readonly Tensor[];

  /** For a last axis of length `width`. */
  constructor(width: number) {
    this.parameters = gainAndShift(width);
    this.statistics = evaluate(() => [zeros([width]).keep(), full([width], 1).keep()]);
  }

  /** Uses and records the batch's statistics if `training`, and the running ones otherwise. */
  forward(x: Tensor, training: boolean = true): Tensor {
    const [gain, shift] = this.parameters, rows = x.reshape([-1, x.shape.at(-1) ?? 1]);
    const mean = training ? rows.mean(0) : this.statistics[0], centred = rows.sub(mean);
    const variance = training ? centred.square().mean(0) : this.statistics[1];
    const y = centred.mul(inverseSpread(variance).mul(gain)).add(shift).reshape(x.shape);
    if (training) {
      const count = rows.shape[0];
      follow(this.statistics[0].data, mean.data, 1);
      follow(this.statistics[1].data, variance.data, count / Math.max(1, count - 1));
    }
    return y;
  }
}

function follow(running: Float32Array, batch: Float32Array, scale: number): void {
  for (let i = 0; i < running.length; i++) running[i] += MOMENTUM * (scale * batch[i] - running[i]);
}

import { range } from "../../numeric/arrays.ts";
import { rowViews, zeros } from "../../numeric/matrix.ts";
import type { Random } from "../../numeric/random.ts";
import { GumbelMatcher } from "../../permutation/sinkhorn/gumbel_matching.ts";
import { sinkhorn, type SoftPermutation } from "../../permutation/sinkhorn/sinkhorn.ts";
import type { AffineFlow, Tile } from "./affine_flow.ts";
import { type OrderLearner, rowsIn } from "./order_learner.ts";

/** `[place][variable]`: a permutation matrix, or a soft one. */
type Placement = readonly (readonly number[])[];

const SINKHORN = { temperature: 0.1, iterations: 20 };

/** `P' L P` for the triangle `L` with and then without its diagonal, as `setMasks` takes them. */
export function masksOf(placement: Placement): Float64Array {
  const size = placement.length, masks = new Float64Array(2 * size * size);
  const earlier = new Float64Array(size);
  for (const here of placement) {
    for (let to = 0; to < size; to++) {
      for (let from = 0; from < size; from++) {
        masks[to * size + from] += here[to] * (earlier[from] + here[from]);
        masks[(size + to) * size + from] += here[to] * earlier[from];
      }
    }
    for (let from = 0; from < size; from++) earlier[from] += here[from];
  }
  return masks;
}

/** From the gradient in the masks of `placement` to the gradient in `placement`. */
export function placementGradient(
  placement: Placement,
  toMasks: ArrayLike<number>,
): Float64Array[] {
  const size = placement.length, gradient = rowViews(zeros(size));
  for (let late = 0; late < size; late++) {
    for (let early = 0; early <= late; early++) {
      for (let to = 0; to < size; to++) {
        for (let from = 0; from < size; from++) {
          const slope = toMasks[to * size + from] +
            (early < late ? toMasks[(size + to) * size + from] : 0);
          gradient[late][to] += slope * placement[early][from];
          gradient[early][from] += slope * placement[late][to];
        }
      }
    }
  }
  return gradient;
}

/**
 * The paper's ablations, which differentiate through the Sinkhorn operator. With `isSoft` the masks
 * come from its output, and may leak; otherwise from the matching, with a straight-through gradient.
 */
export class SinkhornLearner implements OrderLearner {
  readonly #flow: AffineFlow;
  readonly #isSoft: boolean;
  readonly #matcher: GumbelMatcher;
  #scores: Float64Array = new Float64Array();
  #noise = 0;

  constructor(flow: AffineFlow, isSoft: boolean, random: Random) {
    this.#flow = flow;
    this.#isSoft = isSoft;
    this.#matcher = new GumbelMatcher(flow.size, random);
  }

  aim(scores: Float64Array, noise: number): void {
    this.#scores = scores;
    this.#noise = noise;
  }

  flowStep(batch: readonly Tile[]): number {
    const { networks } = this.#flow, share = 1 / rowsIn(batch);
    let total = 0;
    for (const tile of batch) {
      const order = this.#matcher.draw(this.#scores, this.#noise);
      if (this.#isSoft) networks.setMasks(masksOf(this.#relaxDraw().matrix));
      else networks.setOrder(order);
      total += this.#flow.evaluate(tile, share);
    }
    return total * share;
  }

  orderStep(batch: readonly Tile[], gradient: Float64Array): number {
    const { networks, size } = this.#flow, share = 1 / rowsIn(batch), variables = range(size);
    let total = 0;
    for (const tile of batch) {
      const order = this.#matcher.draw(this.#scores, this.#noise), relaxed = this.#relaxDraw();
      const placement = this.#isSoft
        ? relaxed.matrix
        : Array.from(order, (placed) => variables.map((variable) => Number(variable === placed)));
      networks.setMasks(masksOf(placement));
      total += this.#flow.evaluate(tile, share);
      if (!networks.maskGradient.every(Number.isFinite)) continue;
      relaxed.gradient(placementGradient(placement, networks.maskGradient)).flat()
        .forEach((slope, at) => gradient[at] += slope);
    }
    return total * share;
  }

  #relaxDraw(): SoftPermutation {
    const { size } = this.#flow;
    return sinkhorn(
      rowViews({ rows: size, columns: size, values: this.#matcher.perturbed }),
      SINKHORN,
    );
  }
}

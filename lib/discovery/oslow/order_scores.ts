import { AdamW, type Parameter, parameter } from "../../autodiff/mod.ts";
import { AssignmentSolver } from "../../permutation/assignment/solver.ts";

/** Takes one step, given a function that adds a loss's gradient in the scores and returns the loss. */
type Descent = (lossOf: (gradient: Float64Array) => number) => number;

const DECAY = 0.01;

/** A score for each place and variable. A sigmoid bounds them, so only the fading noise can settle the order. */
export class OrderScores {
  readonly #size: number;
  readonly #logits: Parameter;

  constructor(size: number) {
    this.#size = size;
    this.#logits = parameter(new Float32Array(size * size));
  }

  /** By `place * size + variable`. */
  values(): Float64Array {
    return new Float64Array(this.#logits.data).map((logit) => 1 / (1 + Math.exp(-logit)));
  }

  /** The order with the highest total. */
  mode(): number[] {
    return Array.from(new AssignmentSolver(this.#size).solve(this.values(), true));
  }

  /** Starts a fresh optimizer. */
  descent(learningRate: number): Descent {
    const optimizer = new AdamW([this.#logits], { learningRate, weightDecay: DECAY, clipNorm: 1 });
    return (lossOf) => {
      const scores = this.values(),
        gradient = new Float64Array(scores.length),
        loss = lossOf(gradient);
      this.#logits.gradient.set(gradient.map((slope, i) => slope * scores[i] * (1 - scores[i])));
      optimizer.update();
      return loss;
    };
  }
}

import { Cholesky } from "../../numeric/cholesky.ts";
import type { Mask } from "./non_gaussian.ts";
import { MAX_DESIGN, type ResidualSpace, type Vector } from "./residual_space.ts";

/** The most parents under one link curve. */
export const MAX_LINKED_PARENTS = 12;
/** The columns that a link curve adds to a straight line. */
export const LINK_BENDS = 4;
/** The vectors that a {@linkcode RobustFit} stores. */
export const FIT_VECTORS = 4 + LINK_BENDS + MAX_LINKED_PARENTS;

/** The inverse Fisher information of a log-scale under the kernel's Student law. */
const SCALE_STEP = 0.8;
const LINK_STEPS = 2;

/**
 * A regression of mean and log-scale under way, held as its residuals and log-scales. Each step is
 * reweighted under a Student law, so outliers count little.
 */
export class RobustFit {
  /** The intercept's column. */
  readonly ones: Vector;
  readonly #space: ResidualSpace;
  readonly #rowCount: number;
  readonly #residuals: Vector;
  readonly #logScales: Vector;
  readonly #index: Vector;
  readonly #bends: readonly Vector[];
  readonly #slopes: readonly Vector[];
  readonly #meanFactor = new Cholesky(MAX_DESIGN);
  readonly #scaleFactor = new Cholesky(MAX_DESIGN);
  #scaleDesign: readonly Vector[] = [];
  #mask: Mask = { vector: 0, count: 0 };
  #logScaleSum = 0;

  constructor(space: ResidualSpace, rowCount: number) {
    const vectors = (count: number): Vector[] => Array.from({ length: count }, () => space.store());
    this.#space = space;
    this.#rowCount = rowCount;
    this.ones = space.store(new Float32Array(rowCount).fill(1));
    [this.#residuals, this.#logScales, this.#index] = vectors(3);
    this.#bends = vectors(LINK_BENDS);
    this.#slopes = vectors(MAX_LINKED_PARENTS);
  }

  /** Begins again from these residuals, with a constant scale. */
  restart(residuals: Vector, spread: number, mask: Mask): void {
    this.#mask = mask;
    this.#space.copy(this.#residuals, residuals);
    this.#space.fill(this.#logScales, Math.log(spread));
    this.#reweight();
  }

  /** -2 log-likelihood, with the noise law estimated from the residuals. */
  deviance(): number {
    const { vector, count } = this.#mask;
    return 2 * this.#logScaleSum + this.#space.deviance(this.#space.quotients, vector, count);
  }

  /** One weighted least-squares step. Returns the change of the coefficients, until the next call. */
  stepMean(design: readonly Vector[]): Float64Array {
    const space = this.#space;
    const change = space.regress(this.#meanFactor, this.#residuals, design, space.weights);
    space.add(this.#residuals, design, change, -1);
    this.#reweight();
    return change;
  }

  /** Sets the columns of the log-scale. Their information matrix is constant, so it is factored once. */
  setScaleDesign(design: readonly Vector[]): void {
    this.#space.factor(this.#scaleFactor, this.#scaleDesign = design, this.#mask.vector);
  }

  /** Lets the scale vary: Fisher scoring steps, with a step of the mean among them. */
  fitScale(meanDesign: readonly Vector[]): void {
    this.#stepScale();
    this.#stepScale();
    this.stepMean(meanDesign);
    this.#stepScale();
  }

  /** Fits one curve to a weighted sum of the parents, by Gauss-Newton from the present line. Returns its columns. */
  fitLink(child: Vector, parents: readonly Vector[]): Vector[] {
    const space = this.#space, index = this.#index, design = [this.ones, index, ...this.#bends];
    space.copy(index, child);
    space.add(index, [this.#residuals], [1], -1);
    const [squares] = space.project(index, [index]);
    space.add(index, [index], [Math.sqrt(this.#rowCount / (squares + 1e-9)) - 1], 1);
    // The first parent's weight stays, as the curve absorbs the scale of the sum.
    const free = parents.slice(1), widened = [...design, ...this.#slopes.slice(0, free.length)];
    for (let step = 0;; step++) {
      space.bend(index, this.#bends[0]);
      space.copy(this.#residuals, child);
      const curve = this.stepMean(design).slice(1, design.length);
      if (step === LINK_STEPS) return design;
      free.forEach((parent, j) => space.timesSlope(this.#slopes[j], parent, index, curve));
      const change = space.regress(this.#meanFactor, this.#residuals, widened, space.weights);
      space.add(index, free, change.slice(design.length, widened.length), 1);
    }
  }

  #stepScale(): void {
    const space = this.#space, factor = this.#scaleFactor, design = this.#scaleDesign;
    const change = factor.backward(factor.forward(space.project(space.scaleScores, design)));
    space.add(this.#logScales, design, change, SCALE_STEP);
    this.#reweight();
  }

  #reweight(): void {
    this.#logScaleSum = this.#space.rescale(this.#residuals, this.#logScales, this.#mask.vector);
  }
}

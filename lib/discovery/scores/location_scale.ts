import { Cholesky } from "../../numeric/cholesky.ts";
import { type Mask, NonGaussianScore, NORMAL_DEVIANCE } from "./non_gaussian.ts";
import { MAX_DESIGN, type ResidualSpace, type Vector } from "./residual_space.ts";
import type { RowStatistics } from "./samples.ts";
import type { Score } from "./score.ts";
import { splineBases } from "./spline_basis.ts";

export const TUNE = { m: 0, s: 3, c: 1, hint: 0.5, pen: 1 };
/** Each coefficient needs this many rows, or its part of the model is not tried. */
const ROWS_PER_COEFFICIENT = 8;
/** The inverse Fisher information of a log-scale under the kernel's Student law. */
const SCALE_STEP = 0.8;

/**
 * x = f(parents) + exp(g(parents)) noise, with additive splines f and g and any noise law. A family
 * costs the least of four nested models: f linear or curved, g constant or not. They are fitted by
 * a few reweighted steps under a Student law, so outliers count little.
 */
export class LocationScaleScore implements Score {
  readonly size: number;
  readonly penalty: number;
  readonly tolerance: number;
  /** The same rows under linear equations. */
  readonly linear: NonGaussianScore;
  readonly #space: ResidualSpace;
  readonly #meanBases: Vector[][] = [];
  readonly #scaleBases: Vector[][] = [];
  /** The cost of each coefficient beyond an edge's first. */
  readonly #coefficientPenalty: number;
  readonly #ones: Vector;
  readonly #residuals: Vector;
  readonly #logScales: Vector;
  /** The location and scale scores of the last family's best model. */
  readonly #bestScores: readonly [Vector, Vector];
  readonly #meanFactor = new Cholesky(MAX_DESIGN);
  readonly #scaleFactor = new Cholesky(MAX_DESIGN);
  readonly #hints: Float64Array;
  #lastFamily = "";

  constructor(statistics: RowStatistics) {
    const { columns } = statistics, rowCount = columns[0].length;
    const meanDegrees = TUNE.m || Math.max(3, Math.round(1.5 * rowCount ** 0.2));
    this.linear = new NonGaussianScore(statistics, columns.length * (meanDegrees + TUNE.s) + 5);
    const space = this.#space = this.linear.space;
    ({ size: this.size, penalty: this.penalty, tolerance: this.tolerance } = this.linear);
    this.#coefficientPenalty = TUNE.c * Math.log(rowCount) / 2;
    for (const values of columns) {
      const { mean, scale } = splineBases(values, meanDegrees, TUNE.s);
      this.#meanBases.push(mean.map((column) => space.store(column)));
      this.#scaleBases.push(scale.map((column) => space.store(column)));
    }
    this.#ones = space.store(new Float32Array(rowCount).fill(1));
    this.#residuals = space.store();
    this.#logScales = space.store();
    this.#bestScores = [space.store(), space.store()];
    this.#hints = new Float64Array(this.size);
  }

  cost(node: number, parents: readonly number[]): number {
    const space = this.#space, mask = this.linear.masks[node], ones = this.#ones;
    this.#lastFamily = `${node}|${parents}`;
    let best = this.linear.cost(node, parents);
    if (best === Infinity || mask.count === 0) return best;
    const logSpread = Math.log(space.lastSpread);
    this.#restart(logSpread, mask);
    this.#keepScores();
    if (parents.length === 0) return best;

    const straight = [ones], curved = [ones], scaled = [ones];
    for (const parent of parents) {
      straight.push(this.linear.columns[parent]);
      curved.push(...this.#meanBases[parent]);
      scaled.push(...this.#scaleBases[parent]);
    }
    const fits = (coefficients: number): boolean =>
      coefficients <= Math.min(MAX_DESIGN, mask.count / ROWS_PER_COEFFICIENT);
    const base = this.linear.gaussian.penaltyOf(node, parents.length) -
      mask.count * NORMAL_DEVIANCE;
    const consider = (logScaleSum: number, extraCoefficients: number): void => {
      const cost = base + 2 * logScaleSum +
        space.deviance(space.quotients, mask.vector, mask.count) +
        this.#coefficientPenalty * extraCoefficients;
      if (!(cost < best)) return;
      best = cost;
      this.#keepScores();
    };
    const bends = curved.length - straight.length, spreads = scaled.length - 1;

    if (fits(straight.length + spreads)) {
      space.factor(this.#scaleFactor, scaled, mask.vector);
      this.#stepScale(scaled, mask);
      this.#stepMean(straight, mask);
      this.#stepScale(scaled, mask);
      this.#stepMean(straight, mask);
      consider(this.#stepScale(scaled, mask), spreads);
    }
    if (!fits(curved.length)) return best;
    this.#restart(logSpread, mask);
    this.#stepMean(curved, mask);
    consider(this.#stepMean(curved, mask), bends);
    if (fits(curved.length + spreads)) {
      this.#stepScale(scaled, mask);
      this.#stepScale(scaled, mask);
      this.#stepMean(curved, mask);
      consider(this.#stepScale(scaled, mask), bends + spreads);
    }
    return best;
  }

  /** Additions by score tests against each variable's bases, or by linear gain; every removal. */
  hints(node: number, parents: readonly number[]): Float64Array {
    if (this.#lastFamily !== `${node}|${parents}`) this.cost(node, parents);
    const hints = this.#hints, mask = this.linear.masks[node];
    const location = this.#scoreTests(this.#bestScores[0], this.#meanBases, mask);
    const scale = this.#scoreTests(this.#bestScores[1], this.#scaleBases, mask);
    const linear = this.linear.hints(node, parents);
    for (let variable = 0; variable < this.size; variable++) {
      const evidence = Math.max(0, location[variable]) + Math.max(0, scale[variable]);
      hints[variable] = evidence > TUNE.hint * this.penalty || linear[variable] > 0
        ? 1 + evidence
        : 0;
    }
    for (const parent of parents) hints[parent] = linear[parent] > 0 ? 2 : 1;
    hints[node] = 0;
    return hints;
  }

  /** Per variable, the chi-square of the scores against its basis, less the penalty on extra columns. */
  #scoreTests(scores: Vector, bases: readonly Vector[][], { count }: Mask): number[] {
    const space = this.#space;
    const [total, squares] = space.project(scores, [this.#ones, scores]);
    const products = space.project(scores, bases.flat());
    const variance = squares - total * total / count + 1e-9;
    let at = 0;
    return bases.map((basis) => {
      let statistic = 0;
      for (let j = 0; j < basis.length; j++) statistic += products[at++] ** 2;
      return statistic / variance - this.#coefficientPenalty * (basis.length - 1);
    });
  }

  /** Goes back to the least-squares line with a constant scale. */
  #restart(logSpread: number, mask: Mask): void {
    this.#space.copy(this.#residuals, this.linear.residuals);
    this.#space.fill(this.#logScales, logSpread);
    this.#space.rescale(this.#residuals, this.#logScales, mask.vector);
  }

  #keepScores(): void {
    this.#space.copy(this.#bestScores[0], this.#space.locationScores);
    this.#space.copy(this.#bestScores[1], this.#space.scaleScores);
  }

  /** One weighted least-squares step. Returns the sum of the log-scales, as `#stepScale` does. */
  #stepMean(design: readonly Vector[], mask: Mask): number {
    const space = this.#space;
    space.add(
      this.#residuals,
      design,
      space.regress(this.#meanFactor, this.#residuals, design, space.weights),
      -1,
    );
    return space.rescale(this.#residuals, this.#logScales, mask.vector);
  }

  /** One Fisher scoring step. Its information matrix is constant, so it is factored once per family. */
  #stepScale(design: readonly Vector[], mask: Mask): number {
    const space = this.#space, factor = this.#scaleFactor;
    space.add(
      this.#logScales,
      design,
      factor.backward(factor.forward(space.project(space.scaleScores, design))),
      SCALE_STEP,
    );
    return space.rescale(this.#residuals, this.#logScales, mask.vector);
  }
}

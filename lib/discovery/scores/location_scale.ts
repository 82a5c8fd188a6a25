import { type Mask, NonGaussianScore, NORMAL_DEVIANCE } from "./non_gaussian.ts";
import { MAX_DESIGN, type Vector } from "./residual_space.ts";
import { FIT_VECTORS, LINK_BENDS, MAX_LINKED_PARENTS, RobustFit } from "./robust_fit.ts";
import type { RowStatistics } from "./samples.ts";
import type { Score } from "./score.ts";
import { splineBases } from "./parent_bases.ts";

const SCALE_DEGREES = 3;
/** Each coefficient needs this many rows, or its part of the model is not tried. */
const ROWS_PER_COEFFICIENT = 8;
/** A variable is tried as a parent when its score test reaches this share of the penalty. */
const HINT_SHARE = 0.5;

/** The functions of one variable on which a child's mean and log-scale may depend. */
interface Bases {
  readonly mean: readonly Vector[];
  readonly scale: readonly Vector[];
}

/**
 * x = f(parents) + exp(g(parents)) noise, with any noise law. A family costs the least of six
 * models: f is a straight line, a sum of one spline per parent, or one spline of a weighted sum;
 * g is constant, or a sum of one bounded curve per parent.
 */
export class LocationScaleScore implements Score {
  readonly size: number;
  readonly penalty: number;
  readonly tolerance: number;
  readonly tries = 4;
  /** The same rows under linear equations. */
  readonly linear: NonGaussianScore;
  readonly #fit: RobustFit;
  readonly #meanDegrees: number;
  readonly #bases: Bases[] = [];
  /** The cost of each coefficient beyond an edge's first. */
  readonly #coefficientPenalty: number;
  /** The location and scale scores of the last family's best model. */
  readonly #bestScores: readonly [Vector, Vector];
  readonly #hints: Float64Array;
  #lastFamily = "";

  constructor(statistics: RowStatistics) {
    const { columns } = statistics, { rowCount } = statistics.gaussian.samples[0];
    const meanDegrees = this.#meanDegrees = Math.max(3, Math.round(1.75 * rowCount ** 0.2));
    this.linear = new NonGaussianScore(
      statistics,
      columns.length * (meanDegrees + SCALE_DEGREES) + FIT_VECTORS + 2,
    );
    ({ size: this.size, penalty: this.penalty, tolerance: this.tolerance } = this.linear);
    const { space } = this.linear;
    this.#coefficientPenalty = 0.4 * Math.log(rowCount);
    this.#fit = new RobustFit(space, columns[0].length);
    this.#bestScores = [space.store(), space.store()];
    this.#hints = new Float64Array(this.size);
  }

  cost(node: number, parents: readonly number[]): number {
    const { space, masks, columns, residuals, gaussian } = this.linear,
      fit = this.#fit,
      mask = masks[node];
    this.#lastFamily = `${node}|${parents}`;
    let best = this.linear.cost(node, parents);
    if (best === Infinity || mask.count === 0 || this.linear.statistics.isBinary[node]) return best;
    const spread = space.lastSpread, restart = (): void => fit.restart(residuals, spread, mask);
    restart();
    this.#keepScores();
    if (parents.length === 0) return best;

    const inputs = parents.map((parent) => columns[parent]), straight = [fit.ones, ...inputs];
    const curved = [fit.ones].concat(...parents.map((parent) => this.#basesOf(parent).mean));
    const scaled = [fit.ones].concat(...parents.map((parent) => this.#basesOf(parent).scale));
    const room = Math.min(MAX_DESIGN, mask.count / ROWS_PER_COEFFICIENT) - straight.length;
    const base = gaussian.penaltyOf(node, parents.length) - mask.count * NORMAL_DEVIANCE;
    /** Judges the present fit, and returns its deviance. */
    const consider = (extraCoefficients: number): number => {
      const deviance = fit.deviance(),
        cost = base + deviance + this.#coefficientPenalty * extraCoefficients;
      if (cost < best) {
        best = cost;
        this.#keepScores();
      }
      return deviance;
    };
    const spreads = scaled.length - 1, bends = curved.length - straight.length;
    const considerScaled = (design: readonly Vector[], extraCoefficients: number): number => {
      if (extraCoefficients + spreads > room) return Infinity;
      fit.fitScale(design);
      return consider(extraCoefficients + spreads);
    };

    let straightDeviance = best - base, curvedDeviance = -Infinity;
    if (spreads <= room) {
      fit.setScaleDesign(scaled);
      fit.stepMean(straight);
      straightDeviance = considerScaled(straight, 0);
    }
    if (bends <= room) {
      restart();
      fit.stepMean(curved);
      curvedDeviance = Math.min(consider(bends), considerScaled(curved, bends));
    }
    // A link curve shows in the parents' own curves too, so it is tried only if those beat chance.
    const isCurved = straightDeviance - curvedDeviance > 2 * bends;
    if (
      isCurved && parents.length > 1 && parents.length <= MAX_LINKED_PARENTS && LINK_BENDS <= room
    ) {
      restart();
      const design = fit.fitLink(columns[node], inputs);
      consider(LINK_BENDS);
      considerScaled(design, LINK_BENDS);
    }
    return best;
  }

  /** Additions by score tests against each variable's bases, or by linear gain; every removal. */
  hints(node: number, parents: readonly number[]): Float64Array {
    if (this.linear.statistics.isBinary[node]) return this.linear.hints(node, parents);
    if (this.#lastFamily !== `${node}|${parents}`) this.cost(node, parents);
    const hints = this.#hints, mask = this.linear.masks[node];
    const location = this.#scoreTests(this.#bestScores[0], "mean", mask);
    const scale = this.#scoreTests(this.#bestScores[1], "scale", mask);
    const linear = this.linear.hints(node, parents);
    for (let variable = 0; variable < this.size; variable++) {
      const evidence = Math.max(0, location[variable]) + Math.max(0, scale[variable]);
      const isPromising = evidence > HINT_SHARE * this.penalty || linear[variable] > 0;
      hints[variable] = isPromising && mask.count > 0 ? 1 + evidence : 0;
    }
    for (const parent of parents) hints[parent] = linear[parent] > 0 ? 2 : 1;
    hints[node] = 0;
    return hints;
  }

  release(): void {
    this.linear.release();
  }

  /** Per variable, the chi-square of the scores against its basis, less the penalty on extra columns. */
  #scoreTests(scores: Vector, part: keyof Bases, { count }: Mask): number[] {
    const { space } = this.linear, sums = space.project(scores, [this.#fit.ones, scores]);
    const variance = sums[1] - sums[0] * sums[0] / count + 1e-9;
    return this.linear.columns.map((_, variable) => {
      const basis = this.#basesOf(variable)[part], products = space.project(scores, basis);
      let statistic = 0;
      for (let j = 0; j < basis.length; j++) statistic += products[j] * products[j];
      return statistic / variance - this.#coefficientPenalty * (basis.length - 1);
    });
  }

  /** Made on first use: judging a few families needs few of them. */
  #basesOf(variable: number): Bases {
    if (this.#bases[variable]) return this.#bases[variable];
    const { space, statistics: { columns } } = this.linear;
    const { mean, scale } = splineBases(columns[variable], this.#meanDegrees, SCALE_DEGREES);
    return this.#bases[variable] = {
      mean: mean.map((column) => space.store(column)),
      scale: scale.map((column) => space.store(column)),
    };
  }

  #keepScores(): void {
    const { space } = this.linear;
    space.copy(this.#bestScores[0], space.locationScores);
    space.copy(this.#bestScores[1], space.scaleScores);
  }
}

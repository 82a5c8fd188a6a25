import { sum } from "../../numeric/arrays.ts";
import { GaussianScore, MIN_VARIANCE } from "./gaussian.ts";
import { logisticGain } from "./logistic.ts";
import { ResidualSpace, type Vector } from "./residual_space.ts";
import type { RowStatistics } from "./samples.ts";
import type { Score } from "./score.ts";

/** -2 log-likelihood per row of a standard normal. */
export const NORMAL_DEVIANCE = Math.log(2 * Math.PI * Math.E);
/** Gaussian gains that miss the penalty by up to this factor are worth an exact look. */
const HINT_SLACK = 2;

/** A node's rows, as a mask in the kernel's memory. */
export interface Mask {
  readonly vector: Vector;
  readonly count: number;
}

/**
 * Linear equations with any noise law: the Gaussian score, less what a kernel density estimate of
 * the least-squares residuals gains over the normal law. Mixing independent noises brings them
 * nearer to normal, so a wrong direction gains less. A two-valued variable follows a logistic
 * regression instead.
 */
export class NonGaussianScore implements Score {
  readonly size: number;
  readonly penalty: number;
  readonly tolerance: number;
  readonly tries = 3;
  readonly statistics: RowStatistics;
  readonly gaussian: GaussianScore;
  readonly space: ResidualSpace;
  readonly columns: readonly Vector[];
  readonly masks: readonly Mask[];
  /** The last family's least-squares residuals. */
  readonly residuals: Vector;

  /** `spareVectors` makes room in `space` for a score that builds on this one. */
  constructor(statistics: RowStatistics, spareVectors = 0) {
    const { gaussian, columns, masks } = this.statistics = statistics;
    this.gaussian = new GaussianScore(gaussian);
    this.size = columns.length;
    this.penalty = gaussian.penalty;
    this.tolerance = this.gaussian.tolerance;
    const space = this.space = new ResidualSpace(
      columns[0].length,
      columns.length + masks.length + 1 + spareVectors,
    );
    this.columns = columns.map((values) => space.store(values));
    const stored = masks.map((mask) => ({ vector: space.store(mask), count: sum(mask) }));
    this.masks = gaussian.sampleOf.map((sample) => stored[sample]);
    this.residuals = space.store();
  }

  /** What the noise law's shape takes off the Gaussian cost. Near 0 for normal residuals. */
  shapeGain(node: number, parents: readonly number[]): number {
    const variance = this.gaussian.regress(node, parents), { vector, count } = this.masks[node];
    const { space, residuals, columns } = this;
    if (variance < 0 || count === 0 || this.statistics.isBinary[node]) return 0;
    const { samples, sampleOf } = this.gaussian.statistics;
    const { spreads, rowCount } = samples[sampleOf[node]];
    const { coefficients } = this.gaussian, unit = spreads?.[node] ?? 1;
    if (spreads) parents.forEach((parent, j) => coefficients[j] *= unit / (spreads[parent] || 1));
    space.copy(residuals, columns[node]);
    space.add(residuals, parents.map((parent) => columns[parent]), coefficients, -1);
    const deviance = space.deviance(residuals, vector, count);
    // A subset's own variance, or its chance departure from that of all rows would pass for shape.
    const scaled = count < rowCount
      ? space.squares(residuals, vector) / count
      : variance * unit * unit;
    return scaled > 100 * MIN_VARIANCE
      ? count * (Math.log(scaled) + NORMAL_DEVIANCE) - deviance
      : 0;
  }

  cost(node: number, parents: readonly number[]): number {
    const cost = this.gaussian.cost(node, parents),
      { columns, masks, isBinary, gaussian } = this.statistics;
    if (!isBinary[node] || cost === Infinity) return cost - this.shapeGain(node, parents);
    const sample = gaussian.sampleOf[node],
      share = this.masks[node].count / gaussian.samples[sample].rowCount || 1;
    const gain = logisticGain(
      columns[node],
      parents.map((parent) => columns[parent]),
      masks[sample],
    );
    return this.gaussian.penaltyOf(node, parents.length) - gain / share;
  }

  hints(node: number, parents: readonly number[]): Float64Array {
    return this.gaussian.hints(node, parents, HINT_SLACK);
  }

  release(): void {
    this.space.release();
  }
}

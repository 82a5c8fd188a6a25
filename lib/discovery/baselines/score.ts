import { InputError } from "../../base/errors.ts";
import { booleanSetting, numberSetting } from "../../base/settings.ts";
import { numbersOf } from "../../data/table.ts";
import { argMax, quantile, range, variance } from "../../numeric/arrays.ts";
import { blockedCholesky } from "../../numeric/blocked_cholesky.ts";
import { rowViews, zeros } from "../../numeric/matrix.ts";
import { innerProducts } from "../../numeric/products.ts";
import { Random } from "../../numeric/random.ts";
import type { Method } from "../method.ts";
import {
  CAM_PRUNING_SETTINGS,
  camPrune,
  type CamPruningSettings,
  predecessorsOf,
} from "../pruning/cam_pruning.ts";
import { squaredDistances } from "../pruning/kernel_features.ts";
import { splineMoments } from "../pruning/spline_basis.ts";

interface Settings extends CamPruningSettings {
  readonly ridge: number;
  readonly maxRows: number;
  readonly standardise: boolean;
}

const MEDIAN_SAMPLE = 20_000;

/** The median of the positive entries, from an even sample of them. */
function typicalOf(values: Float64Array): number {
  const count = Math.min(values.length, MEDIAN_SAMPLE);
  const sample = range(count).map((i) => values[Math.floor(i * values.length / count)])
    .filter((value) => value > 0);
  return sample.length > 0 ? quantile(sample, 0.5) : 1;
}

/** Stein's estimate of the second derivative of the log-density along each column, at each row. */
export function logDensityCurvatures(columns: Float64Array[], ridge: number): Float64Array[] {
  const count = columns[0].length, kernel = zeros(count), { values } = kernel;
  const rows = rowViews(kernel);
  rows.forEach((row, i) => squaredDistances(columns, i, row.subarray(0, i)));
  const squaredWidth = typicalOf(values), width = Math.sqrt(squaredWidth);
  for (let i = 0; i < count; i++) {
    for (let j = 0; j <= i; j++) {
      const entry = Math.exp(-0.5 * values[i * count + j] / squaredWidth) / width;
      values[i * count + j] = values[j * count + i] = entry;
    }
  }
  const powers = columns.flatMap((x) => [x, x.map((value) => value * value)]);
  const [mass, ...moments] = rowViews(
    innerProducts([new Float64Array(count).fill(1), ...powers], rows),
  );
  rows.forEach((row, i) => row[i] += ridge);
  const factor = blockedCholesky(kernel);
  if (!factor) {
    throw new InputError("SCORE cannot invert its kernel matrix. Standardise, or raise the ridge.");
  }
  return columns.map((x, index) => {
    const first = moments[2 * index], second = moments[2 * index + 1];
    const slope = factor.solve(x.map((at, i) => (first[i] - at * mass[i]) / squaredWidth));
    const bend = factor.solve(x.map((at, i) => {
      const spread = at * at * mass[i] - 2 * at * first[i] + second[i];
      return (spread / squaredWidth - mass[i]) / squaredWidth;
    }));
    return bend.map((value, i) => value - slope[i] ** 2);
  });
}

/**
 * SCORE, from "Score Matching Enables Causal Discovery of Nonlinear Additive Noise Models": along a
 * leaf the log-density has constant curvature, so leaves are peeled off one by one.
 */
export const method: Method<Settings> = {
  assumptions: "No hidden common causes. Each variable is a nonlinear function of its parents " +
    "plus Gaussian noise of constant variance.",
  handles: [],
  maxVariables: 100,
  settings: {
    ridge: numberSetting(0.001, "Regulariser of the Stein estimators", { min: 1e-8 }),
    maxRows: numberSetting(2000, "The most rows used for the order; the cost is cubic in them", {
      integer: true,
      min: 4,
      max: 10_000,
    }),
    standardise: booleanSetting(true, "Whether to remove the units first; they sway the order"),
    ...CAM_PRUNING_SETTINGS,
  },
  async learn({ table, standardised, size, rowCount, seed, control, warn }, settings) {
    const rows = new Random(seed, "score").permutation(rowCount).slice(0, settings.maxRows)
      .sort((a, b) => a - b);
    if (rows.length < rowCount) {
      warn(
        `SCORE found its order from ${rows.length} of ${rowCount} rows; see the setting maxRows.`,
      );
    }
    const columns = settings.standardise ? standardised : table.columns.map(numbersOf);
    const sample = columns.map((column) => Float64Array.from(rows, (row) => column[row]));
    const left = range(size), leaves: number[] = [];
    while (left.length > 1 && await control.proceed("Finding leaves", leaves.length, size)) {
      const curvatures = logDensityCurvatures(left.map((node) => sample[node]), settings.ridge);
      leaves.unshift(...left.splice(argMax(curvatures.map((values) => -variance(values))), 1));
    }
    const order = [...left, ...leaves], moments = splineMoments(standardised, settings.basisSize);
    const parents = await camPrune(moments, predecessorsOf(order), settings.cutoff, control);
    return { order, parents, isIdentified: () => true };
  },
};

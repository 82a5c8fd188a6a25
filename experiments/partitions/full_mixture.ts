/** Gaussian mixtures with full covariances, for codes of a few dimensions. */
import { concat, evaluate, type Random, type Tensor, tensor } from "../../lib/autodiff/mod.ts";
import { dot, range } from "../../lib/numeric/arrays.ts";
import { Cholesky } from "../../lib/numeric/cholesky.ts";
import { identity, rowViews, zeros } from "../../lib/numeric/matrix.ts";
import { diagonalMixture, fitShares, type Mixture } from "./mixture.ts";

/** Added to each variance, as a share of the mean one. It also covers 32-bit rounding. */
const RIDGE = 1e-4;

/** Each point and all products of its coordinates. A Gaussian log-density is linear in these. */
function features(points: Tensor): Tensor {
  return concat([
    points,
    points.unsqueeze(2).mul(points.unsqueeze(1)).reshape([points.shape[0], -1]),
  ], 1);
}

/** The mean and factored covariance, given the mean of the features. */
function gaussianOf(
  moments: readonly number[],
  size: number,
): { mean: number[]; factor: Cholesky } {
  const mean = moments.slice(0, size), covariance = zeros(size), { values } = covariance;
  const ridge = RIDGE *
    range(size).reduce((total, i) => total + moments[size + i * size + i], 1e-3) /
    size;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      values[i * size + j] = moments[size + i * size + j] - mean[i] * mean[j];
    }
    values[i * size + i] += ridge;
  }
  return { mean, factor: Cholesky.of(covariance)! };
}

/** The M step: a map from features to each component's weighted log-density. */
function maximise(known: Tensor, size: number, shares: Tensor): (features: Tensor) => Tensor {
  const mass = shares.sum(0).add(1e-9), slopes: number[][] = [];
  const offsets = shares.div(mass).matmul(known, { transposeLeft: true }).toRows().map(
    (moments, k) => {
      const { mean, factor } = gaussianOf(moments, size), pull = factor.solve(mean);
      slopes.push([...pull, ...factor.inverse().values.map((entry) => -entry / 2)]);
      return Math.log(mass.data[k] / shares.shape[0]) -
        (dot(mean, pull) + factor.logDeterminant()) / 2;
    },
  );
  return (x) => x.matmul(tensor(slopes), { transposeRight: true, bias: tensor(offsets) });
}

/** A map that gives `points` mean 0 and covariance I. */
function whitener(points: Tensor): (points: Tensor) => Tensor {
  const size = points.shape[1], centre = points.mean(0).toArray();
  const { factor } = gaussianOf(features(points.sub(tensor(centre))).mean(0).toRows()[0], size);
  const basis = rowViews(identity(size)).map((row) => factor.forward(row));
  return (x) => x.sub(tensor(centre)).matmul(tensor(basis));
}

export interface FullMixture {
  /** The likeliest component of each point. */
  classify(points: Tensor): Int32Array;
  /** The same components without their correlations. */
  readonly diagonal: Mixture;
}

/** The likeliest of `restarts` fits. A code's basis is arbitrary, so k-means starts them on whitened points. */
export function fitFullMixture(
  points: Tensor,
  components: number,
  restarts: number,
  random: Random,
): FullMixture {
  return evaluate(() => {
    const size = points.shape[1],
      whiten = whitener(points),
      white = whiten(points),
      known = features(white);
    const shares = fitShares(
      white,
      components,
      restarts,
      random,
      (each) => maximise(known, size, each)(known),
    );
    const logJoint = maximise(known, size, shares);
    return {
      classify: (x) => evaluate(() => logJoint(features(whiten(x))).argMax()),
      diagonal: diagonalMixture(points, shares),
    };
  });
}

/** Gaussian mixtures with diagonal covariances, fitted by expectation maximisation. */
import {
  evaluate,
  type Gaussian,
  oneHot,
  type Random,
  type Tensor,
  zeros,
} from "../../lib/autodiff/mod.ts";

/** Means and log-variances are `[components, dimensions]`. */
export interface Mixture extends Gaussian {
  readonly logWeights: Tensor;
}

const LEAST_VARIANCE = 1e-6;
const LLOYD_STEPS = 20;
const MOST_STEPS = 100;
/** The gain in mean log-likelihood below which a fit is done. */
const TOLERANCE = 1e-3;

/** `[rows, components]`: the log-density of each point under each component, up to a constant. */
export function logDensities({ mean, logVariance }: Gaussian, points: Tensor): Tensor {
  const precision = logVariance.neg().exp(), options = { transposeRight: true };
  const bias = mean.square().mul(precision).add(logVariance).sum(-1).mul(-0.5);
  return points.matmul(mean.mul(precision), { ...options, bias }).add(
    points.square().matmul(precision.mul(-0.5), options),
  );
}

/** The same, times each component's weight. */
export function logJoint(mixture: Mixture, points: Tensor): Tensor {
  return logDensities(mixture, points).add(mixture.logWeights.logSoftmax());
}

function maximise(points: Tensor, shares: Tensor): Mixture {
  const mass = shares.sum(0).add(1e-9),
    weights = shares.div(mass),
    options = { transposeLeft: true };
  const mean = weights.matmul(points, options);
  const variance = weights.matmul(points.square(), options).sub(mean.square()).relu();
  return {
    mean,
    logVariance: variance.add(LEAST_VARIANCE).log(),
    logWeights: mass.div(mass.sum()).log(),
  };
}

/** One-hot clusters from k-means, seeded as in k-means++. */
function kMeans(points: Tensor, components: number, random: Random): Tensor {
  const seeds: number[] = [], gaps = new Float64Array(points.shape[0]).fill(1e30);
  while (seeds.length < components) {
    seeds.push(random.categorical(gaps));
    evaluate(() => {
      const distances = points.sub(points.gather(seeds.slice(-1))).square().sum(-1);
      distances.data.forEach((distance, i) => gaps[i] = Math.min(gaps[i], distance));
    });
  }
  const nearest = (centres: Tensor): Tensor => {
    const bias = centres.square().sum(-1).mul(-0.5);
    return oneHot(points.matmul(centres, { transposeRight: true, bias }).argMax(), components);
  };
  let centres = points.gather(seeds);
  for (let step = 0; step < LLOYD_STEPS; step++) {
    centres = evaluate(() => {
      const members = nearest(centres);
      return members.div(members.sum(0).add(1e-9)).matmul(points, { transposeLeft: true });
    });
  }
  return nearest(centres);
}

/** The shares `[rows, components]` of the likeliest of `restarts` fits. `refit` is one M and one E step. */
export function fitShares(
  points: Tensor,
  components: number,
  restarts: number,
  random: Random,
  refit: (shares: Tensor) => Tensor,
): Tensor {
  const shares = zeros([points.shape[0], components]), best = zeros(shares.shape);
  let record = -Infinity;
  for (let restart = 0; restart < restarts; restart++) {
    evaluate(() => shares.data.set(kMeans(points, components, random).data));
    let likelihood = -Infinity;
    for (
      let step = 0, previous = NaN;
      step < MOST_STEPS && !(likelihood - previous < TOLERANCE);
      step++
    ) {
      previous = likelihood;
      likelihood = evaluate(() => {
        const joint = refit(shares);
        shares.data.set(joint.softmax().data);
        return joint.logSumExp().mean().item();
      });
    }
    if (likelihood > record) best.data.set(shares.data), record = likelihood;
  }
  return best;
}

/** The diagonal mixture that fits the given shares best. It outlives any step. */
export function diagonalMixture(points: Tensor, shares: Tensor): Mixture {
  const { mean, logVariance, logWeights } = maximise(points, shares);
  return { mean: mean.keep(), logVariance: logVariance.keep(), logWeights: logWeights.keep() };
}

/** The likeliest of `restarts` diagonal fits to `points` `[rows, dimensions]`. */
export function fitMixture(
  points: Tensor,
  components: number,
  restarts: number,
  random: Random,
): Mixture {
  const refit = (shares: Tensor): Tensor => logJoint(maximise(points, shares), points);
  return diagonalMixture(points, fitShares(points, components, restarts, random, refit));
}

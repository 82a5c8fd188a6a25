import { dot } from "../../numeric/arrays.ts";

/** The family that the noise is taken to come from. `t` is Student's, scaled. */
export type NoiseFamily = "laplace" | "logistic" | "t";

/** Rates a residual: the higher, the less Gaussian. */
export type ResidualScore = (residual: Float64Array) => number;

// Factors of at least 1 are multiplied up to here, which saves nearly every logarithm.
const FLUSH = 1e200;

function meanLogLaplace(residual: Float64Array, spread: number): number {
  let total = 0;
  for (let i = 0; i < residual.length; i++) total += Math.abs(residual[i]);
  return -Math.log(2 * total / residual.length / spread) - 1;
}

function meanLogLogistic(residual: Float64Array, spread: number): number {
  const rate = Math.PI / Math.sqrt(3);
  let total = 0, product = 1;
  for (let i = 0; i < residual.length; i++) {
    const size = Math.abs(residual[i]) * rate / spread;
    total += size;
    product *= 1 + Math.exp(-size);
    if (product > FLUSH) [total, product] = [total + 2 * Math.log(product), 1];
  }
  return Math.log(rate) - (total + 2 * Math.log(product)) / residual.length;
}

function meanLogKernelOfT(residual: Float64Array, spread: number, degrees: number): number {
  const factor = 1 / (spread * spread * (degrees - 2));
  let total = 0, product = 1;
  for (let i = 0; i < residual.length; i++) {
    product *= 1 + factor * residual[i] * residual[i];
    if (product > FLUSH) [total, product] = [total + Math.log(product), 1];
  }
  return -(degrees + 1) / 2 * (total + Math.log(product)) / residual.length;
}

/**
 * The mean log-likelihood ratio of the family against the Gaussian, up to a constant. The Laplace
 * scale is the maximum-likelihood one; the others match the variance. A residual of nothing but
 * rounding error comes last.
 */
export function residualScore(family: NoiseFamily, degreesOfFreedom: number): ResidualScore {
  const meanLog =
    { laplace: meanLogLaplace, logistic: meanLogLogistic, t: meanLogKernelOfT }[family];
  return (residual) => {
    const spread = Math.sqrt(dot(residual, residual) / residual.length);
    return spread > 1e-7 ? meanLog(residual, spread, degreesOfFreedom) : -Number.MAX_VALUE;
  };
}

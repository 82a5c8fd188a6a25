import { logSumExp } from "./arrays.ts";

/** ln(exp(a) + exp(b)) without overflow. */
export function logAddExp(a: number, b: number): number {
  const larger = Math.max(a, b);
  return larger === -Infinity ? larger : larger + Math.log1p(Math.exp(-Math.abs(a - b)));
}

/** ln(1 - exp(x)) for x <= 0, accurate at both ends. */
export function logOneMinusExp(x: number): number {
  return x > -Math.LN2 ? Math.log(-Math.expm1(x)) : Math.log1p(-Math.exp(x));
}

/** ln P(E < exp(x)) for a standard exponential E, accurate even where exp(x) underflows. */
export function logExponentialCdf(x: number): number {
  return x < -37 ? x : logOneMinusExp(-Math.exp(x));
}

/** Log-weights shifted so that they are log-probabilities. */
export function logNormalise(logWeights: ArrayLike<number>): Float64Array {
  const total = logSumExp(logWeights), result = new Float64Array(logWeights.length);
  for (let i = 0; i < result.length; i++) result[i] = logWeights[i] - total;
  return result;
}

import type { Control } from "../../base/control.ts";
import { dot, range, standardise } from "../../numeric/arrays.ts";

/** Each factor of the running product lies in (1, 2], so this many cannot overflow. */
const FACTORS_PER_LOGARITHM = 512;

/**
 * How far `a * x + b * y`, of variance 1, is from Gaussian: the negentropy as approximated in
 * Hyvärinen and Smith, "Pairwise Likelihood Ratios for Estimation of Non-Gaussian Structural
 * Equation Models".
 */
export function negentropy(a: number, x: Float64Array, b: number, y: Float64Array): number {
  let logCosh = 0, skew = 0;
  for (let start = 0; start < x.length; start += FACTORS_PER_LOGARITHM) {
    let product = 1;
    for (let row = start; row < Math.min(x.length, start + FACTORS_PER_LOGARITHM); row++) {
      const value = a * x[row] + b * y[row], size = Math.abs(value);
      logCosh += size;
      product *= 1 + Math.exp(-2 * size);
      skew += value * Math.exp(-0.5 * value * value);
    }
    logCosh += Math.log(product);
  }
  return 79.047 * (logCosh / x.length - Math.LN2 - 0.37457) ** 2 + 7.4129 * (skew / x.length) ** 2;
}

/** Measures, on demand, the log-likelihood ratio per row of `x -> y` against `y -> x`. */
function likelihoodRatios(columns: readonly Float64Array[]): (x: number, y: number) => number {
  const alone: number[] = [], known = new Map<number, number>();
  const aloneOf = (x: number): number => alone[x] ??= negentropy(1, columns[x], 0, columns[x]);
  const measure = (x: number, y: number): number => {
    const slope = dot(columns[x], columns[y]) / columns[x].length;
    if (1 - slope * slope < 1e-12) return 0;
    const scale = 1 / Math.sqrt(1 - slope * slope);
    return aloneOf(x) + negentropy(scale, columns[y], -slope * scale, columns[x]) -
      aloneOf(y) - negentropy(scale, columns[x], -slope * scale, columns[y]);
  };
  return (x, y) => {
    const key = Math.min(x, y) * columns.length + Math.max(x, y);
    if (!known.has(key)) known.set(key, measure(Math.min(x, y), Math.max(x, y)));
    return x < y ? known.get(key)! : -known.get(key)!;
  };
}

/**
 * The variable with the least sum of squared ratios against it. Sums only grow, so it is enough to
 * keep extending the smallest until it is complete. Trying first the rivals that told most against
 * a variable last time rules most variables out after a pair or two.
 */
function mostExogenous(
  columns: readonly Float64Array[],
  remaining: readonly number[],
  lastRatios: readonly Float64Array[],
  control: Control,
): number {
  const ratioOf = likelihoodRatios(columns);
  const entrants = remaining.map((node) => ({
    node,
    objection: 0,
    rivals: remaining.filter((other) => other !== node)
      .sort((a, b) => lastRatios[node][b] - lastRatios[node][a]),
  }));
  for (;;) {
    const leader = entrants.reduce((a, b) => b.objection < a.objection ? b : a);
    const { node } = leader, rival = leader.rivals.pop();
    if (rival === undefined || control.shouldStop()) return node;
    const ratio = ratioOf(node, rival);
    lastRatios[node][rival] = ratio;
    lastRatios[rival][node] = -ratio;
    leader.objection += Math.min(0, ratio) ** 2;
  }
}

/** DirectLiNGAM's order: takes the most exogenous variable, regresses it out of the rest, repeats. */
export async function pairwiseOrder(
  standardised: readonly Float64Array[],
  control: Control,
): Promise<number[]> {
  const size = standardised.length, columns = [...standardised], order: number[] = [];
  const lastRatios = columns.map(() => new Float64Array(size));
  let remaining = range(size);
  while (remaining.length > 1 && await control.proceed("Ordering", order.length, size)) {
    const next = mostExogenous(columns, remaining, lastRatios, control), cause = columns[next];
    order.push(next);
    remaining = remaining.filter((node) => node !== next);
    for (const node of remaining) {
      const slope = dot(columns[node], cause) / cause.length;
      columns[node] = standardise(columns[node].map((value, row) => value - slope * cause[row]));
    }
  }
  return [...order, ...remaining];
}

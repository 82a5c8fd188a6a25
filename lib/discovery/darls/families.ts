/** The distribution of a node given its parents. */
export type Family = "gaussian" | "logistic" | "multi-logit" | "poisson";

/**
 * Returns a family's log-partition function b at the `width` natural parameters from `values[at]`,
 * and overwrites them with the means b'.
 */
export type Cumulant = (values: Float64Array, at: number, width: number) => number;

/** A wild trial step must give a huge loss, not an infinite one. */
const LARGEST_LOG_RATE = 100;

export const CUMULANTS: Readonly<Record<Family, Cumulant>> = {
  "gaussian": (values, at) => values[at] * values[at] / 2,
  "poisson": (values, at) => values[at] = Math.exp(Math.min(values[at], LARGEST_LOG_RATE)),
  "logistic"(values, at) {
    const logit = values[at], small = Math.exp(-Math.abs(logit));
    values[at] = (logit > 0 ? 1 : small) / (1 + small);
    return Math.max(logit, 0) + Math.log(1 + small);
  },
  "multi-logit"(values, at, width) {
    const end = at + width;
    let top = 0;
    for (let i = at; i < end; i++) top = Math.max(top, values[i]);
    let total = Math.exp(-top);
    for (let i = at; i < end; i++) total += values[i] = Math.exp(values[i] - top);
    for (let i = at; i < end; i++) values[i] /= total;
    return top + Math.log(total);
  },
};

/** The covariance b'' of the two dimensions of a response whose means stand at `a` and `b`. */
export function covariance(family: Family, means: Float64Array, a: number, b: number): number {
  if (family === "gaussian") return 1;
  return family === "poisson" ? means[a] : means[a] * (Number(a === b) - means[b]);
}

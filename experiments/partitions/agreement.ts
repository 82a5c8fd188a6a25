/** How well predicted labels agree with true ones. */
import { mean, range, sum } from "../../lib/numeric/arrays.ts";
import { assign } from "../../lib/permutation/assignment/mod.ts";

type Labels = ArrayLike<number>;

/** `counts[truth][predicted]`, with its row and column sums. */
function contingency(
  truth: Labels,
  predicted: Labels,
): { counts: number[][]; rows: number[]; columns: number[] } {
  let size = 0;
  for (let i = 0; i < truth.length; i++) size = Math.max(size, truth[i] + 1, predicted[i] + 1);
  const counts = range(size).map(() => new Array<number>(size).fill(0));
  for (let i = 0; i < truth.length; i++) counts[truth[i]][predicted[i]]++;
  return {
    counts,
    rows: counts.map(sum),
    columns: range(size).map((j) => sum(counts.map((row) => row[j]))),
  };
}

/** Normalised mutual information, adjusted Rand index and accuracy under the best matching. */
export function clusterScores(
  truth: Labels,
  predicted: Labels,
): Record<"nmi" | "ari" | "accuracy", number> {
  const { counts, rows, columns } = contingency(truth, predicted), n = truth.length;
  const entropy = (sizes: number[]): number =>
    sum(sizes.map((size) => size && -size / n * Math.log(size / n)));
  const pairs = (sizes: number[]): number => sum(sizes.map((size) => size * (size - 1) / 2));
  const marginal = entropy(rows) + entropy(columns),
    chance = pairs(rows) * pairs(columns) / pairs([n]);
  return {
    nmi: 2 * (marginal - entropy(counts.flat())) / marginal,
    ari: (pairs(counts.flat()) - chance) / ((pairs(rows) + pairs(columns)) / 2 - chance),
    accuracy: assign(counts, { maximise: true }).total / n,
  };
}

/** The mean F1 score of the classes that occur. */
export function macroF1(truth: Labels, predicted: Labels): number {
  const { counts, rows, columns } = contingency(truth, predicted);
  return mean(rows.flatMap((size, k) => size > 0 ? [2 * counts[k][k] / (size + columns[k])] : []));
}

/** The mean recall of the classes that occur, rescaled so that chance is 0 and perfection 1. */
export function adjustedBalancedAccuracy(truth: Labels, predicted: Labels): number {
  const { counts, rows } = contingency(truth, predicted);
  const recalls = rows.flatMap((size, k) => size > 0 ? [counts[k][k] / size] : []);
  return (sum(recalls) - 1) / (recalls.length - 1);
}

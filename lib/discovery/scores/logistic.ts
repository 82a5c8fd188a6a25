import { dot } from "../../numeric/arrays.ts";
import { Cholesky } from "../../numeric/cholesky.ts";
import { innerProducts } from "../../numeric/products.ts";

const MAX_STEPS = 15;
/** A weak normal prior on the slopes, which keeps them finite when the two values are separable. */
const PRIOR_PRECISION = 0.05;

/**
 * By how much the predictors lower the -2 log-likelihood of a logistic regression. The outcome is
 * whether the centred two-valued `column` is positive, and each row counts `weights` times.
 */
export function logisticGain(
  column: Float64Array,
  predictors: readonly Float64Array[],
  weights: Float32Array,
): number {
  const rowCount = column.length,
    design = [new Float64Array(rowCount).fill(1), ...predictors],
    size = design.length;
  let total = 0, positives = 0;
  for (let row = 0; row < rowCount; row++) {
    total += weights[row];
    if (column[row] > 0) positives += weights[row];
  }
  if (predictors.length === 0 || positives === 0 || positives === total) return 0;
  const logits = new Float64Array(rowCount).fill(Math.log(positives / (total - positives)));
  const errors = new Float64Array(rowCount),
    weighted = design.map(() => new Float64Array(rowCount));
  const coefficients = new Float64Array(size), deviances: number[] = [];
  while (deviances.length < MAX_STEPS) {
    let deviance = 0;
    for (let row = 0; row < rowCount; row++) {
      const share = 1 / (1 + Math.exp(-logits[row])), isPositive = column[row] > 0;
      deviance -= 2 * weights[row] * Math.log(Math.max(1e-300, isPositive ? share : 1 - share));
      errors[row] = weights[row] * (Number(isPositive) - share);
      for (let j = 0; j < size; j++) {
        weighted[j][row] = weights[row] * share * (1 - share) * design[j][row];
      }
    }
    deviances.unshift(deviance);
    if (deviances[1] - deviance < 0.05) break;
    const hessian = innerProducts(weighted, design);
    for (let j = 0; j < size; j++) hessian.values[j * size + j] += PRIOR_PRECISION;
    const gradient = design.map((values, j) =>
      dot(values, errors) - PRIOR_PRECISION * coefficients[j]
    );
    Cholesky.of(hessian)?.solve(gradient).forEach((change, j) => {
      coefficients[j] += change;
      for (let row = 0; row < rowCount; row++) logits[row] += change * design[j][row];
    });
  }
  return deviances.at(-1)! - Math.min(...deviances);
}

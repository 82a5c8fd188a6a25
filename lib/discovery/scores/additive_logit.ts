import { Cholesky } from "../../numeric/cholesky.ts";
import type { Categories } from "./categories.ts";
import type { Contingency } from "./counts.ts";

const MAX_STEPS = 12;
/** A weak normal prior on the coefficients, which keeps them finite when a cell is empty. */
const PRIOR_PRECISION = 0.05;

/** One configuration of the parents: its indicator columns that are 1, and its counts. */
interface Group {
  readonly active: readonly number[];
  readonly counts: Int32Array;
  readonly total: number;
}

/** The number of coefficients of {@linkcode additiveLogitDeviance}'s model. */
export function logitCoefficients(levels: number, parents: readonly Categories[]): number {
  return (levels - 1) * parents.reduce((total, parent) => total + parent.levels - 1, 1);
}

function groupsOf(
  { cells, configurations, levels, configurationOf }: Contingency,
  parents: readonly Categories[],
): Group[] {
  const example = new Int32Array(configurations), groups: Group[] = [];
  for (let row = 0; row < configurationOf.length; row++) example[configurationOf[row]] = row;
  example.forEach((row, configuration) => {
    const counts = cells.subarray(configuration * levels, (configuration + 1) * levels);
    const total = counts.reduce((a, b) => a + b), active = [0];
    if (total === 0) return;
    let offset = 0;
    for (const parent of parents) {
      if (parent.codes[row] > 0) active.push(offset + parent.codes[row]);
      offset += parent.levels - 1;
    }
    groups.push({ active, counts, total });
  });
  return groups;
}

/** -2 log-likelihood of the multinomial logit model without interactions, fitted by Newton's method. */
export function additiveLogitDeviance(table: Contingency, parents: readonly Categories[]): number {
  const groups = groupsOf(table, parents),
    free = table.levels - 1,
    size = logitCoefficients(table.levels, parents);
  const coefficients = new Float64Array(size),
    shares = new Float64Array(free),
    hessian = new Float64Array(size * size);
  let best = Infinity;
  for (let step = 0; step < MAX_STEPS; step++) {
    const gradient = coefficients.map((value) => -PRIOR_PRECISION * value);
    let deviance = 0;
    hessian.fill(0);
    for (const { active, counts, total } of groups) {
      let normaliser = 1;
      for (let k = 0; k < free; k++) {
        let logit = 0;
        for (const column of active) logit += coefficients[column * free + k];
        deviance -= 2 * counts[k + 1] * logit;
        normaliser += shares[k] = Math.exp(logit);
      }
      deviance += 2 * total * Math.log(normaliser);
      for (let k = 0; k < free; k++) shares[k] /= normaliser;
      for (let k = 0; k < free; k++) {
        for (const column of active) {
          gradient[column * free + k] += counts[k + 1] - total * shares[k];
        }
        for (let l = 0; l < free; l++) {
          const curvature = total * shares[k] * (Number(k === l) - shares[l]);
          for (let i = 0; i < active.length; i++) {
            const start = (active[i] * free + k) * size + l;
            for (let j = 0; j <= i; j++) hessian[start + active[j] * free] += curvature;
          }
        }
      }
    }
    if (!(deviance < best - 0.05)) return deviance < best ? deviance : best;
    best = deviance;
    for (let i = 0; i < size; i++) hessian[i * size + i] += PRIOR_PRECISION;
    Cholesky.of({ rows: size, columns: size, values: hessian })?.solve(gradient)
      .forEach((change, i) => coefficients[i] += change);
  }
  return best;
}

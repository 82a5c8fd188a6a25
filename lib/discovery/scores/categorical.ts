import gammaln from "@stdlib/math-base-special-gammaln";
import { sum } from "../../numeric/arrays.ts";
import { additiveLogitDeviance, logitCoefficients } from "./additive_logit.ts";
import { type Contingency, contingency, type CountedRows } from "./counts.ts";
import { MixedScore, type MixedStatistics } from "./mixed.ts";
import type { Score } from "./score.ts";

/**
 * How a family's counts are judged: a full table by BDeu or by BIC, or by BIC with the choice of a
 * logit model without interactions, which needs far fewer rows where it holds.
 */
export type CountModel = "bdeu" | "bic" | "logit";

/** All that the categorical score needs. Plain, so that it can go to a thread. */
export interface CategoricalStatistics {
  readonly rows: CountedRows;
  /** The indicators' moments, which screen candidate parents without counting. */
  readonly screen: MixedStatistics;
  readonly model: CountModel;
  /** The cost of an edge, on top of what the model charges for parameters. */
  readonly penalty: number;
}

/** BDeu's equivalent sample size. */
const IMAGINARY_ROWS = 4;
/** Up to this size every variable is tried as a parent, which also finds pure interactions. */
const UNSCREENED_SIZE = 12;
const MAX_LOGIT_COEFFICIENTS = 48;

function xLogX(x: number): number {
  return x > 0 ? x * Math.log(x) : 0;
}

/** -2 log-likelihood of a full conditional table. */
export function tableDeviance({ cells, levels }: Contingency): number {
  let likelihood = 0;
  for (let start = 0; start < cells.length; start += levels) {
    let total = 0;
    for (let at = start; at < start + levels; at++) {
      total += cells[at];
      likelihood += xLogX(cells[at]);
    }
    likelihood -= xLogX(total);
  }
  return -2 * likelihood;
}

/** -2 log marginal likelihood, with the imaginary rows spread evenly over all possible cells. */
function bdeuCost({ cells, levels }: Contingency, possibleConfigurations: number): number {
  const perRow = IMAGINARY_ROWS / possibleConfigurations, perCell = perRow / levels;
  const emptyRow = gammaln(perRow), emptyCell = gammaln(perCell);
  let likelihood = 0;
  for (let start = 0; start < cells.length; start += levels) {
    let total = 0;
    for (let at = start; at < start + levels; at++) {
      if (cells[at] === 0) continue;
      total += cells[at];
      likelihood += gammaln(cells[at] + perCell) - emptyCell;
    }
    if (total > 0) likelihood -= gammaln(total + perRow) - emptyRow;
  }
  return -2 * likelihood;
}

/** Conditional probability tables, judged on counts. */
export class CategoricalScore implements Score {
  readonly size: number;
  readonly penalty: number;
  readonly tolerance: number;
  readonly tries = UNSCREENED_SIZE;
  readonly #statistics: CategoricalStatistics;
  readonly #screen: MixedScore;
  readonly #keys: Int32Array;
  readonly #rowCounts: number[];

  constructor(statistics: CategoricalStatistics) {
    const { rows } = this.#statistics = statistics;
    this.#screen = new MixedScore(statistics.screen);
    this.#keys = new Int32Array(rows.weights[0].length);
    this.#rowCounts = rows.weights.map(sum);
    this.size = rows.columns.length;
    this.penalty = statistics.penalty + 4 * Math.log(this.#rowCounts[0]);
    this.tolerance = this.#screen.tolerance;
  }

  cost(node: number, parents: readonly number[]): number {
    const { rows, model, penalty } = this.#statistics,
      rowCount = this.#rowCounts[rows.sampleOf[node]];
    const columns = parents.map((parent) => rows.columns[parent]), edges = penalty * parents.length;
    const possible = columns.reduce((product, { levels }) => product * levels, 1);
    // BDeu favours ever more parents once most configurations are empty.
    if (model === "bdeu" && parents.length > 0 && possible > rowCount) return Infinity;
    const table = contingency(rows, node, parents, this.#keys);
    if (model === "bdeu") return bdeuCost(table, possible) + edges;
    const perParameter = Math.log(Math.max(1, rowCount));
    const full = tableDeviance(table) + perParameter * possible * (table.levels - 1);
    const coefficients = logitCoefficients(table.levels, columns);
    if (model === "bic" || parents.length < 2 || coefficients > MAX_LOGIT_COEFFICIENTS) {
      return full + edges;
    }
    return Math.min(full, additiveLogitDeviance(table, columns) + perParameter * coefficients) +
      edges;
  }

  hints(node: number, parents: readonly number[]): Float64Array {
    const hints = this.#screen.gains(node, parents), { starts } = this.#statistics.screen;
    for (let variable = 0; variable < this.size; variable++) {
      const degrees = (starts[node + 1] - starts[node]) * (starts[variable + 1] - starts[variable]);
      hints[variable] -= degrees + Math.log(this.size) * Math.sqrt(degrees);
      if (this.size <= UNSCREENED_SIZE) hints[variable] = Math.max(hints[variable], 1e-3);
    }
    for (const parent of parents) hints[parent] = 1;
    hints[node] = 0;
    return hints;
  }
}

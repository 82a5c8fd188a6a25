import { InputError } from "../../base/errors.ts";
import { dot, range } from "../../numeric/arrays.ts";
import { Cholesky } from "../../numeric/cholesky.ts";
import { gram } from "../../numeric/products.ts";
import type { Problem } from "../method.ts";
import { type Categories, indicatorsOf } from "./categories.ts";
import type { GaussianStatistics } from "./gaussian.ts";
import { momentsOf } from "./samples.ts";
import type { Score } from "./score.ts";
import { orthonormalise } from "./parent_bases.ts";

/** The moments of a table whose categorical columns are spread out into indicators. */
export interface MixedStatistics extends GaussianStatistics {
  /** Variable i has the columns from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: readonly number[];
  /** Added to each column's variance. */
  readonly ridges: readonly number[];
}

const MAX_INDICATORS = 24;
/** Rarer categories are pooled, as the normal approximation fails for them. */
const MIN_CATEGORY_ROWS = 10;
const MAX_COLUMNS = 6000;
/** Bounds what a category that others determine can gain, and keeps every factor regular. */
const INDICATOR_RIDGE = 1e-3;
const NUMERIC_RIDGE = 1e-9;
const MAX_FAMILY_COLUMNS = 256;

/** `categories` holds the coding of each variable that counts as categorical. */
export function mixedStatistics(
  problem: Problem,
  categories: readonly (Categories | undefined)[],
  penalty: number,
): MixedStatistics {
  const widest = categories.reduce(
    (total, coded) => total + Math.min(MAX_INDICATORS, (coded?.levels ?? 2) - 1),
    0,
  );
  if (widest > MAX_COLUMNS) {
    throw new InputError(
      `The categories make ${widest} indicator columns; the limit is ${MAX_COLUMNS}. Choose fewer columns.`,
    );
  }
  const blocks = categories.map((coded, node) =>
    coded
      ? orthonormalise(indicatorsOf(coded, MAX_INDICATORS, MIN_CATEGORY_ROWS))
      : [problem.standardised[node]]
  );
  const starts = [0], columns = blocks.flat();
  for (const block of blocks) starts.push(starts.at(-1)! + block.length);
  const ridges = blocks.flatMap((block, node) =>
    block.map(() => categories[node] ? INDICATOR_RIDGE : NUMERIC_RIDGE)
  );
  return { ...momentsOf(columns, problem.observedRows, gram(columns)), penalty, starts, ridges };
}

/**
 * The Gaussian score with each categorical variable as a block of indicators, as in Andrews, Ramsey
 * and Cooper's degenerate Gaussian score. Markov equivalent graphs tie. An edge costs the penalty,
 * and ln n for each coefficient beyond its first.
 */
export class MixedScore implements Score {
  readonly size: number;
  readonly penalty: number;
  readonly tolerance: number;
  readonly tries = Infinity;
  readonly #statistics: MixedStatistics;
  readonly #factor: Cholesky;
  readonly #hints: Float64Array;

  constructor(statistics: MixedStatistics) {
    this.#statistics = statistics;
    this.size = statistics.sampleOf.length;
    this.penalty = statistics.penalty;
    this.tolerance = 1e-4 + 1e-7 * statistics.samples[0].rowCount;
    this.#factor = new Cholesky(Math.min(MAX_FAMILY_COLUMNS, statistics.ridges.length));
    this.#hints = new Float64Array(this.size);
  }

  cost(node: number, parents: readonly number[]): number {
    const members = this.#factorise(node, parents), { rowCount } = this.#sample(node);
    if (!members) return Infinity;
    const { lower, capacity } = this.#factor, given = members.length - this.#width(node);
    let cost = 0;
    for (let i = given; i < members.length; i++) {
      cost += 2 * rowCount * Math.log(lower[i * capacity + i]);
    }
    // As in the Gaussian score, penalties grow as the rows run out.
    const inflation = given > 0 ? rowCount / (rowCount - parents.length - 1) : 1;
    return parents.reduce(
      (total, parent) => total + inflation * this.#edgePenalty(parent, node),
      cost,
    );
  }

  hints(node: number, parents: readonly number[]): Float64Array {
    const hints = this.gains(node, parents);
    for (let variable = 0; variable < this.size; variable++) {
      hints[variable] -= 0.7 * this.#edgePenalty(variable, node);
    }
    for (const parent of parents) hints[parent] = 1;
    return hints;
  }

  /** About how much each further parent would lower the cost, before its penalty. */
  gains(node: number, parents: readonly number[]): Float64Array {
    const hints = this.#hints.fill(0), members = this.#factorise(node, parents);
    if (!members) return hints;
    const { correlation: { values, rows: width }, rowCount } = this.#sample(node),
      { starts, ridges } = this.#statistics;
    const given = members.length - this.#width(node), solved = new Float64Array(members.length);
    const byParents = solved.subarray(0, given), byChild = solved.subarray(given);
    for (let variable = 0; variable < this.size; variable++) {
      if (variable === node || parents.includes(variable)) continue;
      for (let column = starts[variable]; column < starts[variable + 1]; column++) {
        for (let i = 0; i < members.length; i++) solved[i] = values[column * width + members[i]];
        this.#factor.forward(solved);
        const unexplained = values[column * width + column] + ridges[column] -
          dot(byParents, byParents);
        hints[variable] -= rowCount *
          Math.log(Math.max(1e-12, 1 - dot(byChild, byChild) / unexplained));
      }
    }
    return hints;
  }

  #sample(node: number): MixedStatistics["samples"][number] {
    return this.#statistics.samples[this.#statistics.sampleOf[node]];
  }

  #width(node: number): number {
    return this.#statistics.starts[node + 1] - this.#statistics.starts[node];
  }

  #edgePenalty(from: number, to: number): number {
    return this.penalty +
      (this.#width(from) * this.#width(to) - 1) * Math.log(this.#statistics.samples[0].rowCount);
  }

  /** Factors the parents' columns and then the node's. Returns those columns, or undefined if they are too many. */
  #factorise(node: number, parents: readonly number[]): number[] | undefined {
    const { starts, ridges } = this.#statistics, factor = this.#factor;
    const { correlation: { values, rows: width }, rowCount } = this.#sample(node);
    const members = [...parents, node].flatMap((variable) =>
      range(this.#width(variable)).map((j) => starts[variable] + j)
    );
    if (members.length > factor.capacity || (parents.length > 0 && members.length >= rowCount)) {
      return undefined;
    }
    const row = new Float64Array(members.length);
    factor.size = 0;
    for (const column of members) {
      for (let i = 0; i < factor.size; i++) row[i] = values[column * width + members[i]];
      if (!factor.append(row, values[column * width + column] + ridges[column])) return undefined;
    }
    return members;
  }
}

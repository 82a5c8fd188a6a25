import { parentsFromArcs } from "../../graph/dag.ts";
import { submatrix } from "../../numeric/matrix.ts";
import type { Constraints } from "../method.ts";
import type { GaussianStatistics } from "../scores/gaussian.ts";
import { type Descent, rowLoss } from "./descent.ts";
import { type Mcp, mcpValue } from "./mcp.ts";

/** A variable's row of `L`, where the precision matrix is `L'L`. */
export interface CholeskyRow {
  /** One over the noise's standard deviation. */
  readonly diagonal: number;
  readonly parents: readonly number[];
  /** Per parent, minus its coefficient times `diagonal`. */
  readonly entries: readonly number[];
  /** The negative log-likelihood `n (x'Sx / 2 - ln diagonal)` of the row `x`. */
  readonly loss: number;
  /** The loss plus `n` times the entries' penalties. */
  readonly score: number;
}

/** The correlations by which each variable is judged. */
export type Samples = Pick<GaussianStatistics, "samples" | "sampleOf">;

const EMPTY: CholeskyRow = { diagonal: 1, parents: [], entries: [], loss: 0, score: 0 };
/** A zero stays unless its gradient exceeds lambda by this much, ten times the descents' tolerance. */
const SLACK = 1e-4;
const MAX_ROUNDS = 200;

/**
 * Fits the rows of a penalised Cholesky factor. The descent sees only a row's few non-zero entries;
 * zeros that break the optimality condition join them, the worst first, until there are none.
 */
export class RowSolver {
  readonly statistics: Samples;
  readonly required: readonly (readonly number[])[];
  readonly #descent: Descent;
  readonly #forbidden: Uint8Array | undefined;
  readonly #gradient: Float64Array;

  constructor(statistics: Samples, descent: Descent, constraints?: Constraints) {
    const size = statistics.sampleOf.length;
    this.statistics = statistics;
    this.required = parentsFromArcs(size, constraints?.required ?? []);
    this.#descent = descent;
    this.#forbidden = constraints?.forbidden;
    this.#gradient = new Float64Array(size);
  }

  /** The row of the variable at `place`, from a start whose parents need not all precede it. */
  fit(order: readonly number[], place: number, mcp: Mcp, start: CholeskyRow = EMPTY): CholeskyRow {
    const node = order[place], required = this.required[node];
    if (this.#roomOf(node) === 0) {
      return { ...EMPTY, parents: required, entries: required.map(() => 0) };
    }
    const stays = (parent: number): boolean =>
      !required.includes(parent) && order.indexOf(parent) < place;
    let row = this.#descend(node, [...required, ...start.parents.filter(stays)], start, mcp);
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const joining = this.#violators(order, 0, place, row, mcp);
      if (joining.length === 0) break;
      const batch = Math.min(
        1 + (row.parents.length >> 2),
        this.#roomOf(node) - row.parents.length,
      );
      row = this.#descend(node, [...row.parents, ...joining.slice(0, batch)], row, mcp);
    }
    return row;
  }

  /** Every row, indexed by variable. */
  fitAll(order: readonly number[], mcp: Mcp, starts: readonly CholeskyRow[] = []): CholeskyRow[] {
    const rows = new Array<CholeskyRow>(order.length);
    order.forEach((node, place) => rows[node] = this.fit(order, place, mcp, starts[node]));
    return rows;
  }

  /**
   * The rows at places `from` to `to` - 1, after those places alone were rearranged. A row that
   * loses no parent and is drawn to no newcomer is still optimal, which takes no pass over the rest.
   */
  refit(
    order: readonly number[],
    from: number,
    to: number,
    mcp: Mcp,
    rows: readonly CholeskyRow[],
  ): CholeskyRow[] {
    return order.slice(from, to).map((node, offset) => {
      const place = from + offset, row = rows[node];
      let isOptimal = this.#violators(order, from, place, row, mcp).length === 0;
      for (let later = place + 1; later < to; later++) {
        if (row.parents.includes(order[later])) isOptimal = false;
      }
      return isOptimal ? row : this.fit(order, place, mcp, row);
    });
  }

  /** The most parents allowed: with more, a bounded penalty could buy a perfect fit. */
  #roomOf(node: number): number {
    const { correlation, rowCount } = this.statistics.samples[this.statistics.sampleOf[node]];
    return correlation.values[node * (correlation.rows + 1)] > 0 ? Math.floor(rowCount / 3) : 0;
  }

  /** The variables at places `from` to `place` - 1 whose zero is not optimal, the worst first. */
  #violators(
    order: readonly number[],
    from: number,
    place: number,
    { diagonal, parents, entries }: CholeskyRow,
    { lambda }: Mcp,
  ): number[] {
    const node = order[place], size = order.length, gradient = this.#gradient, found: number[] = [];
    if (parents.length >= this.#roomOf(node)) return found;
    const { values } = this.statistics.samples[this.statistics.sampleOf[node]].correlation;
    for (let at = from; at < place; at++) {
      const other = order[at];
      let slope = diagonal * values[node * size + other];
      for (let k = 0; k < parents.length; k++) {
        slope += entries[k] * values[parents[k] * size + other];
      }
      if (Math.abs(slope) <= lambda + SLACK || parents.includes(other)) continue;
      if (this.#forbidden?.[other * size + node]) continue;
      gradient[other] = Math.abs(slope);
      found.push(other);
    }
    return found.sort((a, b) => gradient[b] - gradient[a]);
  }

  /** Optimises over `members`, which begin with the required parents. */
  #descend(node: number, members: readonly number[], start: CholeskyRow, mcp: Mcp): CholeskyRow {
    const { correlation, rowCount } = this.statistics.samples[this.statistics.sampleOf[node]];
    const S = submatrix(correlation, [node, ...members]), x = new Float64Array(S.rows);
    const required = this.required[node].length;
    x[0] = start.diagonal;
    members.forEach((member, i) => x[i + 1] = start.entries[start.parents.indexOf(member)] ?? 0);
    this.#descent(S, x, 1 + required, mcp);

    const parents: number[] = [], entries: number[] = [];
    let penalty = 0;
    members.forEach((member, i) => {
      if (i >= required && x[i + 1] === 0) return;
      parents.push(member);
      entries.push(x[i + 1]);
      if (i >= required) penalty += mcpValue(x[i + 1], mcp);
    });
    const loss = rowCount * rowLoss(S, x, this.#gradient);
    return { diagonal: x[0], parents, entries, loss, score: loss + rowCount * penalty };
  }
}

import { InputError } from "../../base/errors.ts";
import { fromRows } from "../../numeric/matrix.ts";
import { AssignmentSolver } from "./solver.ts";

/** Options of {@linkcode assign}. */
export interface AssignOptions {
  /** Seek the largest total instead of the smallest. Default false. */
  readonly maximise?: boolean;
}

/** A matching of rows to columns. */
export interface Assignment {
  /** The column of each row. With more rows than columns, those left over have -1. */
  readonly columns: readonly number[];
  /** The sum of the matched entries. */
  readonly total: number;
}

/**
 * Matches rows to columns, each at most once and as many as possible, at the least total cost. A
 * cost of `Infinity` (`-Infinity` when maximising) forbids a pair. Takes cubic time at worst.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * deepStrictEqual(assign([[4, 1, 6], [2, 0, 5]]), { columns: [1, 0], total: 3 });
 * ```
 */
export function assign(
  costs: readonly ArrayLike<number>[],
  { maximise = false }: AssignOptions = {},
): Assignment {
  const width = costs[0]?.length ?? 0, barred = maximise ? -Infinity : Infinity;
  costs.forEach((row, i) => {
    if (row.length !== width) {
      throw new InputError(`Row ${i} of the costs has ${row.length} entries; row 0 has ${width}.`);
    }
    for (let j = 0; j < width; j++) {
      if (Number.isFinite(row[j]) || row[j] === barred) continue;
      throw new InputError(
        `The cost in row ${i}, column ${j} must be a finite number or ${barred}; found ${row[j]}.`,
      );
    }
  });
  const solver = new AssignmentSolver(costs.length, width), { values } = fromRows(costs);
  try {
    const columns = Array.from(solver.solve(values, maximise));
    return { columns, total: columns.reduce((sum, j, i) => j < 0 ? sum : sum + costs[i][j], 0) };
  } catch (cause) {
    throw new InputError(`Cannot assign: every matching uses a cost of ${barred}.`, { cause });
  }
}

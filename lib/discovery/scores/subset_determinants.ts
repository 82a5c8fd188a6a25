import type { Matrix } from "../../numeric/matrix.ts";

/**
 * ln det of every principal submatrix, indexed by bit mask; -Infinity where a pivot is at most
 * `singular`. Each subset extends a smaller one by a Schur complement, at constant amortised cost.
 */
export function subsetLogDeterminants(
  { rows: size, values }: Matrix,
  singular: number,
): Float64Array {
  const result = new Float64Array(2 ** size).fill(-Infinity);
  const complements = Array.from({ length: size + 1 }, () => new Float64Array(values));
  const extend = (set: number, first: number, depth: number): void => {
    const current = complements[depth], next = complements[depth + 1];
    for (let added = first; added < size; added++) {
      const pivot = current[added * size + added], larger = set | 1 << added;
      if (pivot <= singular) continue;
      result[larger] = result[set] + Math.log(pivot);
      for (let i = added + 1; i < size; i++) {
        const share = current[added * size + i] / pivot;
        for (let j = i; j < size; j++) {
          next[i * size + j] = current[i * size + j] - share * current[added * size + j];
        }
      }
      extend(larger, added + 1, depth + 1);
    }
  };
  result[0] = 0;
  extend(0, 0, 0);
  return result;
}

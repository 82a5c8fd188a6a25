import chiSquareCdf from "@stdlib/stats-base-dists-chisquare-cdf";
import type { Conditioner, IndependenceTest } from "./independence.ts";

/** A column of category codes from 0 to `levels` - 1. */
export interface Coded {
  readonly codes: Int32Array;
  readonly levels: number;
}

/** Rows grouped by the values of some columns: group g is `rows[ends[g - 1]]` to `rows[ends[g] - 1]`. */
interface Strata {
  readonly rows: Int32Array;
  readonly ends: number[];
}

/** Splits each stratum by one more column. Strata of one row say nothing and are dropped. */
function refine({ rows, ends }: Strata, { codes, levels }: Coded, target: Int32Array): Strata {
  const refined: number[] = [], next = new Int32Array(levels);
  let start = 0, filled = 0;
  for (const end of ends) {
    next.fill(0);
    for (let at = start; at < end; at++) next[codes[rows[at]]]++;
    for (let level = 0; level < levels; level++) {
      const count = next[level];
      next[level] = count > 1 ? filled : -1;
      if (count > 1) refined.push(filled += count);
    }
    for (let at = start; at < end; at++) {
      const code = codes[rows[at]];
      if (next[code] >= 0) target[next[code]++] = rows[at];
    }
    start = end;
  }
  return { rows: target, ends: refined };
}

/**
 * The G² likelihood-ratio test on contingency tables. In each stratum, only categories that occur
 * there count towards the degrees of freedom.
 */
export function gSquared(columns: readonly Coded[], alpha: number): IndependenceTest {
  const rowCount = columns[0].codes.length;
  const nLogN = Float64Array.from({ length: rowCount + 1 }, (_, n) => n && n * Math.log(n));
  const everyRow = { rows: new Int32Array(rowCount).map((_, row) => row), ends: [rowCount] };
  const buffers: Int32Array[] = [];

  const isIndependent = (a: Coded, b: Coded, { rows, ends }: Strata): boolean => {
    const cells = new Int32Array(a.levels * b.levels), bTotals = new Int32Array(b.levels);
    let half = 0, degrees = 0, start = 0;
    for (const end of ends) {
      for (let at = start; at < end; at++) {
        cells[a.codes[rows[at]] * b.levels + b.codes[rows[at]]]++;
      }
      let aSeen = 0, bSeen = 0;
      for (let i = 0, cell = 0; i < a.levels; i++) {
        let total = 0;
        for (let j = 0; j < b.levels; j++, cell++) {
          half += nLogN[cells[cell]];
          total += cells[cell];
          bTotals[j] += cells[cell];
          cells[cell] = 0;
        }
        half -= nLogN[total];
        if (total > 0) aSeen++;
      }
      for (let j = 0; j < b.levels; j++) {
        half -= nLogN[bTotals[j]];
        if (bTotals[j] > 0) bSeen++;
        bTotals[j] = 0;
      }
      half += nLogN[end - start];
      degrees += (aSeen - 1) * (bSeen - 1);
      start = end;
    }
    return degrees === 0 || 1 - chiSquareCdf(2 * half, degrees) > alpha;
  };

  const open = (node: number, others: readonly number[]): Conditioner => {
    const stack: Strata[] = [everyRow];
    return {
      push(place) {
        const target = buffers[stack.length - 1] ??= new Int32Array(rowCount);
        stack.push(refine(stack.at(-1)!, columns[others[place]], target));
        return true;
      },
      pop: () => void stack.pop(),
      isIndependent: (place) => isIndependent(columns[node], columns[others[place]], stack.at(-1)!),
    };
  };
  return { effort: 1000 + 2 * rowCount, open };
}

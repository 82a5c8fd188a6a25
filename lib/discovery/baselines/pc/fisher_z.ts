import normalQuantile from "@stdlib/stats-base-dists-normal-quantile";
import type { Matrix } from "../../../numeric/matrix.ts";
import type { Conditioner, IndependenceTest } from "./independence.ts";

const COLLINEAR_VARIANCE = 1e-10;

/** Fisher's z test of partial correlations. Conditioning adds one column to a Cholesky factor. */
export function fisherZ(
  { columns, values }: Matrix,
  rowCount: number,
  alpha: number,
): IndependenceTest {
  const critical = -normalQuantile(alpha / 2, 0, 1);
  const open = (node: number, others: readonly number[], depth: number): Conditioner => {
    const members = [...others, node], width = members.length, own = width - 1;
    // Row d of each holds, per member, its state given the first d conditions.
    const factor = new Float64Array(depth * width);
    const variances = new Float64Array((depth + 1) * width).fill(1);
    const covariances = new Float64Array((depth + 1) * width);
    members.forEach((member, place) => covariances[place] = values[node * columns + member]);
    const limit = Math.tanh(critical / Math.sqrt(Math.max(0, rowCount - depth - 3))) ** 2;
    let top = 0;
    return {
      push(given) {
        const variance = variances[top + given], row = members[given] * columns;
        if (variance < COLLINEAR_VARIANCE) return false;
        const scale = 1 / Math.sqrt(variance), ownEntry = covariances[top + given] * scale;
        for (let place = 0; place < width; place++) {
          let entry = values[row + members[place]];
          for (let at = 0; at < top; at += width) entry -= factor[at + given] * factor[at + place];
          factor[top + place] = entry *= scale;
          variances[top + width + place] = variances[top + place] - entry * entry;
          covariances[top + width + place] = covariances[top + place] - entry * ownEntry;
        }
        top += width;
        return true;
      },
      pop: () => void (top -= width),
      isIndependent: (place) =>
        covariances[top + place] ** 2 < limit * variances[top + place] * variances[top + own],
    };
  };
  return { effort: 120, open };
}

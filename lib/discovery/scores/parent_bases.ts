import { dot, quantileOfSorted, range, standardiseInto } from "../../numeric/arrays.ts";

/** Gram-Schmidt in place, to mean 0 and variance 1. Columns that add nothing, as with tied values, are left out. */
export function orthonormalise(columns: readonly Float64Array[]): Float64Array[] {
  const basis: Float64Array[] = [];
  for (const column of columns) {
    const rest = standardiseInto(column, column), count = rest.length;
    for (const earlier of basis) {
      const overlap = dot(rest, earlier) / count;
      for (let row = 0; row < count; row++) rest[row] -= overlap * earlier[row];
    }
    const spread = Math.sqrt(dot(rest, rest) / count);
    if (spread < 1e-5) continue;
    for (let row = 0; row < count; row++) rest[row] /= spread;
    basis.push(rest);
  }
  return basis;
}

/** A cubic spline with `degrees` columns, the first being the values themselves, and knots at quantiles. */
function cubicSpline(values: Float64Array, sorted: Float64Array, degrees: number): Float64Array[] {
  const columns = range(degrees).map(() => new Float64Array(values.length));
  // Cosine spacing moves the knots towards the tails, where smooth functions also bend.
  const knots = range(degrees - 3).map((j) =>
    quantileOfSorted(sorted, 0.5 - 0.5 * Math.cos(Math.PI * (j + 1) / (degrees - 2)))
  );
  for (let row = 0; row < values.length; row++) {
    const x = columns[0][row] = values[row];
    columns[1][row] = x * x;
    columns[2][row] = x * x * x;
    for (let j = 0; j < knots.length; j++) {
      const gap = Math.abs(x - knots[j]);
      columns[3 + j][row] = gap * gap * gap;
    }
  }
  return columns;
}

/** Powers of a squashed copy of the values. They are bounded, so no outlier can bend a scale. */
function boundedPowers(
  values: Float64Array,
  sorted: Float64Array,
  degrees: number,
): Float64Array[] {
  const median = quantileOfSorted(sorted, 0.5),
    width = quantileOfSorted(sorted, 0.9) - quantileOfSorted(sorted, 0.1) || 1;
  const powers = range(degrees).map(() => new Float64Array(values.length));
  for (let row = 0; row < values.length; row++) {
    const z = 2 * (values[row] - median) / width, squashed = z / Math.sqrt(1 + z * z);
    for (let j = 0, power = squashed; j < degrees; j++, power *= squashed) powers[j][row] = power;
  }
  return powers;
}

/** The functions of a parent on which a child's mean and log-scale may depend. Each list is orthonormal. */
export function splineBases(
  values: Float64Array,
  meanDegrees: number,
  scaleDegrees: number,
): { mean: Float64Array[]; scale: Float64Array[] } {
  const sorted = values.toSorted();
  return {
    mean: orthonormalise(cubicSpline(values, sorted, meanDegrees)),
    scale: orthonormalise(boundedPowers(values, sorted, scaleDegrees)),
  };
}

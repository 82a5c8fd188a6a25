import { dot, range } from "../../numeric/arrays.ts";
import { fromRows, type Matrix, rowViews, transpose } from "../../numeric/matrix.ts";
import { gram, innerProducts, multiply } from "../../numeric/products.ts";
import { symmetricEigen } from "../../numeric/symmetric_eigen.ts";

/** Functions of one variable, at its values: uncorrelated, with mean 0 and variance 1. */
export interface SplineBasis {
  /** The variable itself, then ever rougher natural cubic splines. */
  readonly columns: Float64Array[];
  /** Each column's integrated squared curvature, relative to the second's. */
  readonly roughness: number[];
}

const KNOTS = 20;
// This much of an even spacing keeps knots apart where the values crowd.
const EVEN_SHARE = 0.05;

/** Knots evenly spaced on a scale halfway between rank and value, so long tails get their share. */
function knotsOf(x: Float64Array): number[] {
  const distinct = Float64Array.from(new Set(x)).sort(), last = distinct.length - 1;
  if (last === 0) return [];
  const span = distinct[last] - distinct[0], count = Math.min(KNOTS, distinct.length);
  const scale = distinct.map((value, i) => (i / last + (value - distinct[0]) / span) / 2);
  return range(count).map((knot) => {
    const share = knot / (count - 1), above = Math.max(1, scale.findIndex((at) => at >= share));
    const between = (share - scale[above - 1]) / (scale[above] - scale[above - 1]);
    const value = distinct[above - 1] + between * (distinct[above] - distinct[above - 1]);
    return (1 - EVEN_SHARE) * value + EVEN_SHARE * (distinct[0] + share * span);
  });
}

/** Second divided differences: the mixtures of `|x - knot|³` that are linear outside the knots. */
function naturalMixtures(knots: readonly number[]): Float64Array[] {
  return range(knots.length - 2).map((first) => {
    const mixture = new Float64Array(knots.length);
    mixture[first] = 1 / (knots[first + 1] - knots[first]);
    mixture[first + 2] = 1 / (knots[first + 2] - knots[first + 1]);
    mixture[first + 1] = -mixture[first] - mixture[first + 2];
    return mixture;
  });
}

function cubicDistances(points: ArrayLike<number>, knots: readonly number[]): Float64Array[] {
  const centres = Float64Array.from(knots);
  return Array.from(points, (point) => centres.map((knot) => Math.abs(point - knot) ** 3));
}

/**
 * The `count` smoothest functions of a standardised variable (the Demmler-Reinsch basis), or fewer
 * if it has few distinct values.
 */
export function splineBasis(x: Float64Array, count: number): SplineBasis {
  const knots = knotsOf(x), rows = x.length;
  if (knots.length < 3 || count < 2) return { columns: [x], roughness: [0] };
  const mixtures = naturalMixtures(knots);
  const curvature = innerProducts(
    mixtures,
    rowViews(innerProducts(mixtures, cubicDistances(knots, knots))),
  );
  // In these coordinates every direction is equally rough, so the smoothest vary most.
  const { values: stiffness, vectors } = symmetricEigen(curvature);
  const scaled = vectors.map((vector, i) => vector.map((entry) => entry / Math.sqrt(stiffness[i])));
  const recipes = rowViews(multiply(fromRows(scaled), fromRows(mixtures)));
  const splines = innerProducts(recipes, cubicDistances(x, knots)), ones = x.map(() => 1);
  for (const spline of rowViews(splines)) {
    const level = dot(spline, ones) / rows, slope = dot(spline, x) / rows;
    for (let row = 0; row < rows; row++) spline[row] -= level + slope * x[row];
  }
  const spectrum = symmetricEigen(gram(rowViews(splines))), largest = spectrum.values.at(-1)!;
  const kept = range(recipes.length).reverse().slice(0, count - 1)
    .filter((i) => spectrum.values[i] > 1e-11 * largest);
  const directions = kept.map((i) =>
    spectrum.vectors[i].map((entry) => entry / Math.sqrt(spectrum.values[i]))
  );
  return {
    columns: [x, ...rowViews(innerProducts(directions, rowViews(transpose(splines))))],
    roughness: [0, ...kept.map((i) => largest / spectrum.values[i])],
  };
}

/** All that additive models among a table's variables need to know of its rows. */
export interface SplineMoments {
  readonly rowCount: number;
  /** The covariance matrix of all basis columns. */
  readonly covariance: Matrix;
  /** Per variable, the places of its columns in `covariance`; the first is the variable itself. */
  readonly terms: readonly (readonly number[])[];
  /** Per column of `covariance`. */
  readonly roughness: readonly number[];
}

/** The moments of standardised columns under splines of `basisSize` functions, the constant included. */
export function splineMoments(columns: readonly Float64Array[], basisSize: number): SplineMoments {
  const bases = columns.map((column) => splineBasis(column, basisSize - 1));
  let next = 0;
  return {
    rowCount: columns[0].length,
    covariance: gram(bases.flatMap((basis) => basis.columns)),
    terms: bases.map((basis) => basis.columns.map(() => next++)),
    roughness: bases.flatMap((basis) => basis.roughness),
  };
}

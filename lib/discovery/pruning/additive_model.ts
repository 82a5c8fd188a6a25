import fCdf from "@stdlib/stats-base-dists-f-cdf";
import { dot, range, sum } from "../../numeric/arrays.ts";
import { blockedCholesky } from "../../numeric/blocked_cholesky.ts";
import { identity, rowViews, submatrix } from "../../numeric/matrix.ts";
import { innerProducts } from "../../numeric/products.ts";
import { symmetricEigen } from "../../numeric/symmetric_eigen.ts";
import type { SplineMoments } from "./spline_basis.ts";

/** A penalised least-squares fit. Entries follow the columns of the design. */
interface Fit {
  readonly coefficients: Float64Array;
  /** Vectors whose inner products, times `noise`, are the coefficients' posterior covariances. */
  readonly spreads: Float64Array[];
  /** Each column's effective degrees of freedom. */
  readonly freedom: number[];
  readonly residualFreedom: number;
  /** The noise variance over the number of rows. */
  readonly noise: number;
}

const SMOOTHING_ROUNDS = 10;
const RIDGE = 1e-9;

function fitPenalised(
  { covariance, rowCount }: SplineMoments,
  design: readonly number[],
  response: number,
  penalties: readonly number[],
): Fit {
  const system = submatrix(covariance, design), size = design.length;
  penalties.forEach((penalty, i) => system.values[i * size + i] += penalty + RIDGE);
  const factor = blockedCholesky(system)!, moments = submatrix(covariance, [response], design);
  const coefficients = factor.solve(moments.values);
  const spreads = rowViews(identity(size)).map((unit) => factor.forward(unit));
  const freedom = spreads.map((spread, i) => 1 - penalties[i] * dot(spread, spread));
  const residual = 1 - dot(coefficients, moments.values) -
    dot(penalties, coefficients.map((value) => value * value));
  const residualFreedom = rowCount - 1 - sum(freedom);
  const noise = Math.max(residual, RIDGE) / Math.max(residualFreedom, 1);
  return { coefficients, spreads, freedom, residualFreedom, noise };
}

/** Wood's Wald test of a smooth term, on as many directions as the term has degrees of freedom. */
function pValueOf(fit: Fit, places: readonly number[]): number {
  if (fit.residualFreedom < 1) return 1;
  const spreads = places.map((i) => fit.spreads[i]), term = places.map((i) => fit.coefficients[i]);
  const freedom = sum(places.map((i) => fit.freedom[i] * (2 - fit.freedom[i])));
  const rank = Math.max(1, Math.round(freedom));
  const { values, vectors } = symmetricEigen(innerProducts(spreads, spreads));
  const wald = sum(
    range(places.length).slice(-rank).map((i) => dot(vectors[i], term) ** 2 / values[i]),
  );
  return 1 - fCdf(wald / fit.noise / rank, rank, fit.residualFreedom);
}

/**
 * Regresses `node` on a sum of smooth functions, one per candidate, and gives each function's
 * p-value. Each term's smoothness maximises the restricted likelihood, by Fellner-Schall updates.
 */
export function termPValues(
  moments: SplineMoments,
  node: number,
  candidates: readonly number[],
): number[] {
  if (candidates.length === 0) return [];
  // As in CAM, the design has at most about a third as many columns as there are rows.
  const width = Math.max(1, Math.ceil(moments.rowCount / (3 * candidates.length)) - 1);
  const terms = candidates.map((candidate) => moments.terms[candidate].slice(0, width));
  const design = terms.flat(), roughness = design.map((column) => moments.roughness[column]);
  const places = terms.map((term) => term.map((column) => design.indexOf(column)));
  const fitWith = (smoothing: readonly number[]): Fit =>
    fitPenalised(
      moments,
      design,
      moments.terms[node][0],
      places.flatMap((term, index) => term.map((i) => smoothing[index] * roughness[i])),
    );
  let fit = fitWith(terms.map(() => 1e-3));
  for (let round = 0; round < SMOOTHING_ROUNDS; round++) {
    const { coefficients, freedom, noise } = fit;
    fit = fitWith(places.map((term) => {
      const curved = term.slice(1);
      const curvature = sum(curved.map((i) => roughness[i] * coefficients[i] ** 2));
      const wanted = noise * sum(curved.map((i) => freedom[i])) / curvature;
      return wanted > 0 && wanted < 1e4 ? wanted : 1e4;
    }));
  }
  return places.map((term) => pValueOf(fit, term));
}

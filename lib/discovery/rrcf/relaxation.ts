import type { Control } from "../../base/control.ts";
import { dot, positionsOf } from "../../numeric/arrays.ts";
import { type Matrix, rowViews, zeros } from "../../numeric/matrix.ts";
import { innerProducts } from "../../numeric/products.ts";
import { BirkhoffProjector } from "../../permutation/birkhoff/projector.ts";
import type { CholeskyRow } from "../cholesky_factor/rows.ts";

/** The non-zero entries of one row of `L`, by place in the order. */
export interface SparseRow {
  readonly places: readonly number[];
  readonly values: readonly number[];
}

const STEP_TOLERANCE = 1e-4;
const PROJECTION_TOLERANCE = 1e-4;
const PROJECTION_SWEEPS = 100;

/** The lower triangular `L` that the rows make in this order. */
export function triangleOf(order: readonly number[], rows: readonly CholeskyRow[]): SparseRow[] {
  const position = positionsOf(order);
  return order.map((node, place) => ({
    places: [place, ...rows[node].parents.map((parent) => position[parent])],
    values: [rows[node].diagonal, ...rows[node].entries],
  }));
}

/** `tr(L P S P' L') / 2` at the permutation matrix whose row i picks variable `order[i]`. */
export function vertexCost(L: readonly SparseRow[], S: Matrix, order: readonly number[]): number {
  let total = 0;
  for (const { places, values } of L) {
    for (let a = 0; a < places.length; a++) {
      const start = order[places[a]] * S.columns;
      for (let b = 0; b < places.length; b++) {
        total += values[a] * values[b] * S.values[start + order[places[b]]];
      }
    }
  }
  return total / 2;
}

/**
 * `L'L P S - mu T P`, where `T` centres the columns: the gradient of the relaxed objective
 * `tr(L P S P' L') / 2 - mu |T P|² / 2`. It is linear in `P`, so it is also the Hessian's product.
 */
export function relaxedGradient(L: readonly SparseRow[], S: Matrix, mu: number, P: Matrix): Matrix {
  const size = S.rows, PS = innerProducts(rowViews(P), rowViews(S)).values;
  const result = zeros(size), out = result.values, line = new Float64Array(size);
  for (const { places, values } of L) {
    line.fill(0);
    for (let a = 0; a < places.length; a++) {
      for (let j = 0, at = places[a] * size; j < size; j++) line[j] += values[a] * PS[at + j];
    }
    for (let a = 0; a < places.length; a++) {
      for (let j = 0, at = places[a] * size; j < size; j++) out[at + j] += values[a] * line[j];
    }
  }
  line.fill(0);
  for (let at = 0; at < out.length; at += size) {
    for (let j = 0; j < size; j++) line[j] += P.values[at + j] / size;
  }
  for (let at = 0; at < out.length; at += size) {
    for (let j = 0; j < size; j++) out[at + j] -= mu * (P.values[at + j] - line[j]);
  }
  return result;
}

/** The permutation matrix whose row i picks variable `order[i]`. */
export function vertexOf(order: readonly number[]): Matrix {
  const P = zeros(order.length);
  order.forEach((node, place) => P.values[place * order.length + node] = 1);
  return P;
}

/**
 * Gradient projection on the Birkhoff polytope from `start`: a step of `stepSize`, a projection, and
 * the best point on the way to it, which a quadratic has in closed form.
 */
export function relax(
  L: readonly SparseRow[],
  S: Matrix,
  start: Matrix,
  { mu, stepSize, gradientSteps }: { mu: number; stepSize: number; gradientSteps: number },
  control: Control,
): Matrix {
  const P = { ...start, values: start.values.slice() }, cells = P.values.length;
  const gradient = relaxedGradient(L, S, mu, P).values;
  const projector = new BirkhoffProjector(S.rows), moved = zeros(S.rows);
  for (let step = 0; step < gradientSteps && !control.shouldStop(); step++) {
    for (let at = 0; at < cells; at++) moved.values[at] = P.values[at] - stepSize * gradient[at];
    const direction = projector.project(moved, PROJECTION_TOLERANCE, PROJECTION_SWEEPS);
    const way = direction.values;
    for (let at = 0; at < cells; at++) way[at] -= P.values[at];
    const bend = relaxedGradient(L, S, mu, direction).values;
    const slope = dot(gradient, way), curvature = dot(bend, way);
    if (slope >= 0) break;
    const share = curvature > -slope ? -slope / curvature : 1;
    for (let at = 0; at < cells; at++) {
      P.values[at] += share * way[at];
      gradient[at] += share * bend[at];
    }
    if (share * Math.sqrt(dot(way, way)) < STEP_TOLERANCE) break;
  }
  return P;
}

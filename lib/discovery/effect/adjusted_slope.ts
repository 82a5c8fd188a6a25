import { InputError, listNames, quote } from "../../base/errors.ts";
import { cellOf, numbersOf, Table } from "../../data/table.ts";
import { centreAndSpread, dot, standardise } from "../../numeric/arrays.ts";
import { designColumns } from "../edge_weights.ts";

/** A least-squares coefficient in the data's units. */
export interface Slope {
  readonly value: number;
  readonly standardError: number;
  readonly degreesOfFreedom: number;
  readonly rows: number;
}

/** Removes from `values`, in place, its part in the span of an orthonormal basis. Returns the length left. */
function project(values: Float64Array, basis: readonly Float64Array[]): number {
  for (const axis of basis) {
    const part = dot(values, axis);
    for (let row = 0; row < values.length; row++) values[row] -= part * axis[row];
  }
  return Math.sqrt(dot(values, values));
}

/**
 * The coefficient of `from` when `to` is regressed on it and `adjustment`, over those of `rows`
 * that have all these values. The standard error is HC3, which allows for uneven noise: what the
 * regression leaves out of `to` need not be of constant variance.
 */
export function adjustedSlope(
  table: Table,
  from: string,
  to: string,
  adjustment: readonly string[],
  rows: readonly number[],
): Slope {
  const used = new Table([from, to, ...adjustment].map((name) => table.column(name)));
  const complete = rows.filter((row) =>
    used.columns.every((column) => cellOf(column, row) !== null)
  );
  const [cause, outcome, ...others] = used.takeRows(complete).columns, count = complete.length;
  const least = 1e-6 * Math.sqrt(count),
    basis: Float64Array[] = [new Float64Array(count).fill(count ** -0.5)];
  for (const values of others.flatMap(designColumns).map(standardise)) {
    const length = project(values, basis);
    if (length > least) basis.push(values.map((value) => value / length));
  }
  const degreesOfFreedom = count - basis.length - 1;
  if (degreesOfFreedom < 2) {
    throw new InputError(
      `Only ${count} usable rows have values for all of ${
        listNames(used.names)
      }: too few for an interval.`,
    );
  }
  const x = standardise(numbersOf(cause)),
    y = standardise(numbersOf(outcome)),
    length = project(x, basis);
  if (length <= least) {
    const fault = centreAndSpread(numbersOf(cause)).spread > 0 && adjustment.length > 0
      ? `is determined by its causes ${listNames(adjustment)}`
      : "is constant";
    throw new InputError(`Column ${quote(from)} ${fault}, so its effect cannot be estimated.`);
  }
  const axis = x.map((value) => value / length), slope = dot(axis, y) / length;
  basis.push(axis);
  project(y, basis);
  let squares = 0;
  for (let row = 0; row < count; row++) {
    const leverage = basis.reduce((total, vector) => total + vector[row] ** 2, 0);
    if (leverage < 1 - 1e-9) squares += (axis[row] * y[row] / (1 - leverage)) ** 2;
    else if (Math.abs(axis[row]) > 1e-6) {
      throw new InputError(
        `The effect of ${quote(from)} rests on row ${
          complete[row] + 1
        } alone, so it has no interval.`,
      );
    }
  }
  const unit = centreAndSpread(numbersOf(outcome)).spread /
    centreAndSpread(numbersOf(cause)).spread;
  return {
    value: slope * unit + 0,
    standardError: Math.sqrt(squares) / length * unit,
    degreesOfFreedom,
    rows: count,
  };
}

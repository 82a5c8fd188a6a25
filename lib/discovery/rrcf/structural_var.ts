import { checkNumber, indexOfName, InputError, quote } from "../../base/errors.ts";
import { Table } from "../../data/table.ts";
import { type TableLike, toTable } from "../../data/to_table.ts";
import { dagOf } from "../../graph/graph.ts";
import { centreAndSpread, dot, range, variance } from "../../numeric/arrays.ts";
import { regress } from "../../numeric/cholesky.ts";
import { lassoByBic } from "../../numeric/lars.ts";
import { lasso } from "../../numeric/lasso.ts";
import { correlation } from "../../numeric/products.ts";
import { discover, type DiscoverOptions } from "../discover.ts";
import { type Equation, fitEquations, residualsOf } from "../equations.ts";
import { completeColumns } from "../numeric_columns.ts";
import type { Discovery } from "../result.ts";

/** Options of {@linkcode fitStructuralVar}. */
export interface StructuralVarOptions {
  /** The number of past periods in each equation. Default: 1. */
  readonly lags?: number;
  /** The lasso's penalty on standardised lag weights; 0 is least squares. Default: by BIC. */
  readonly lambda?: number;
  /** How to learn the graph of the innovations. The default method is `"rrcf"`. */
  readonly discovery?: DiscoverOptions;
}

/**
 * The model `y(t) = intercepts + Σ lagged[k]' y(t - k - 1) + u(t)`, whose innovations follow
 * `u = instantaneous' u + shocks`. In each matrix, entry `[i][j]` is the effect of `i` on `j`.
 */
export interface StructuralVar {
  /** The series, in the order of all rows and columns here. */
  readonly variables: readonly string[];
  /** One per series. */
  readonly intercepts: readonly number[];
  /** One matrix per lag, the most recent first. */
  readonly lagged: readonly (readonly (readonly number[])[])[];
  /** The effects within a period. */
  readonly instantaneous: readonly (readonly number[])[];
  /** The standard deviation of each series' own shock. */
  readonly shockSizes: readonly number[];
  /** The graph of the effects within a period. Responses take its undirected edges as listed. */
  readonly graph: Discovery;
}

/** Options of {@linkcode impulseResponse}. */
export interface ImpulseOptions {
  /** The last period after the shock. Default: 24. */
  readonly horizon?: number;
  /** The shock, in the units of its series. Default: one standard deviation. */
  readonly size?: number;
}

/** Each series' equation over `design`, which holds the present values and then each lag's. */
function fitLags(design: readonly Float64Array[], size: number, lambda?: number): Equation[] {
  const matrix = correlation(design), scales = design.map(centreAndSpread);
  const parents = range(design.length).slice(size);
  return range(size).map((node) => {
    const coefficients = lambda === undefined
      ? lassoByBic(matrix, node, parents, design[0].length).coefficients
      : lambda === 0
      ? regress(matrix, node, parents).coefficients
      : lasso(matrix, node, parents, lambda);
    const weights = parents.map((parent, k) =>
      coefficients[k] === 0 ? 0 : coefficients[k] * scales[node].spread / scales[parent].spread
    );
    const intercept = scales[node].centre - dot(weights, parents.map((k) => scales[k].centre));
    return { node, parents, weights, intercept };
  });
}

/**
 * Fits a vector autoregression to series whose rows are consecutive periods, then learns which
 * innovations cause which within a period.
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 * import { Random } from "@permuta/permuta";
 *
 * const random = new Random(1), rows = [[0, 0]];
 * for (let t = 0; t < 2000; t++) rows.push([random.normal(), 0.8 * rows[t][0] + random.normal()]);
 * const model = await fitStructuralVar(rows);
 * ok(Math.abs(model.lagged[0][0][1] - 0.8) < 0.1);
 * ```
 */
export async function fitStructuralVar(
  data: TableLike,
  { lags = 1, lambda, discovery }: StructuralVarOptions = {},
): Promise<StructuralVar> {
  checkNumber("lags", lags, { integer: true, min: 1 });
  if (lambda !== undefined) checkNumber("lambda", lambda, { min: 0 });
  const table = toTable(data), series = completeColumns(table), size = series.length;
  const needed = lags + 4 + (lambda === 0 ? size * (lags + 1) : 0);
  if (table.rowCount < needed) {
    throw new InputError(
      `Fitting ${lags} lags of ${size} series needs ${needed} rows; found ${table.rowCount}.`,
    );
  }
  const design = range(lags + 1).flatMap((lag) =>
    series.map((values) => values.subarray(lags - lag, values.length - lag))
  );
  const equations = fitLags(design, size, lambda);
  const innovations = equations.map((equation) => residualsOf(design, equation));
  innovations.forEach((values, node) => {
    if (variance(values) > 1e-12 * variance(design[node])) return;
    throw new InputError(
      `The past determines ${quote(table.names[node])}, so it has no shocks. Leave it out.`,
    );
  });

  const residuals = Table.fromColumns(innovations, table.names);
  const graph = await discover(residuals, { ...discovery, method: discovery?.method ?? "rrcf" });
  const within = fitEquations(residuals, dagOf(graph, table.names));
  return {
    variables: [...table.names],
    intercepts: equations.map(({ intercept }) => intercept),
    lagged: range(lags).map((lag) =>
      range(size).map((from) => equations.map(({ weights }) => weights[lag * size + from]))
    ),
    instantaneous: range(size).map((from) =>
      within.map(({ parents, weights }) => weights[parents.indexOf(from)] ?? 0)
    ),
    shockSizes: within.map((equation) => Math.sqrt(variance(residualsOf(innovations, equation)))),
    graph,
  };
}

/**
 * How far each series is from its course in periods 0 to `horizon` after a shock to one of them.
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 * import { Random } from "@permuta/permuta";
 * import { fitStructuralVar } from "@permuta/permuta/rrcf";
 *
 * const random = new Random(1), rows = [[0, 0]];
 * for (let t = 0; t < 2000; t++) rows.push([0.5 * rows[t][0] + random.normal(), random.normal()]);
 * const { x0 } = impulseResponse(await fitStructuralVar(rows), "x0", { size: 1 });
 * ok(Math.abs(x0[2] - 0.25) < 0.05);
 * ```
 */
export function impulseResponse(
  model: StructuralVar,
  shock: string,
  { horizon = 24, size }: ImpulseOptions = {},
): Record<string, number[]> {
  const { variables, lagged, instantaneous } = model;
  const source = indexOfName("series", shock, variables);
  checkNumber("horizon", horizon, { integer: true, min: 0, max: 100_000 });
  const effectOn = (to: number, matrix: typeof instantaneous, values: number[]): number =>
    values.reduce((total, value, from) => total + value * matrix[from][to], 0);

  const impact = variables.map(() => 0);
  impact[source] = checkNumber("size", size ?? model.shockSizes[source]);
  // Without cycles, as many passes as there are series reach the end of every path.
  for (let pass = 1; pass < variables.length; pass++) {
    impact.forEach((_, to) => to !== source && (impact[to] = effectOn(to, instantaneous, impact)));
  }
  const periods = [impact];
  for (let t = 1; t <= horizon; t++) {
    periods.push(
      variables.map((_, to) =>
        lagged.slice(0, t).reduce((total, A, k) => total + effectOn(to, A, periods[t - k - 1]), 0)
      ),
    );
  }
  return Object.fromEntries(variables.map((name, k) => [name, periods.map((values) => values[k])]));
}

import type { Control } from "../../base/control.ts";
import { InputError } from "../../base/errors.ts";
import { choiceSetting, numberSetting, type SettingsOf } from "../../base/settings.ts";
import { childrenOf, topologicalOrder } from "../../graph/dag.ts";
import { argSort, range } from "../../numeric/arrays.ts";
import type { Problem } from "../method.ts";
import { leastSquares, partialRegression } from "./residuals.ts";
import { type NoiseFamily, residualScore } from "./scores.ts";

/** How a residual takes in a newly sorted neighbour. The two agree if all are neighbours. */
export type ResidualUpdate = "least-squares" | "partial-regression";

/** The settings of the sort. */
export interface SortSettings {
  readonly noise: NoiseFamily;
  readonly degreesOfFreedom: number;
  readonly update: ResidualUpdate;
}

export const SORT_SETTINGS: SettingsOf<SortSettings> = {
  noise: choiceSetting(["laplace", "logistic", "t"], "The family of the noise"),
  degreesOfFreedom: numberSetting(10, "The degrees of freedom of t noise", { above: 2 }),
  update: choiceSetting(
    ["least-squares", "partial-regression"],
    "Regress on the sorted neighbours, or on the residuals behind them",
  ),
};

/** What to sort. */
export interface SortInput {
  /** Standardised. */
  readonly columns: readonly Float64Array[];
  /** Undefined means that all are neighbours. */
  readonly neighbours?: readonly (readonly number[])[];
  readonly precedence?: readonly (readonly number[])[];
  readonly observedRows?: Problem["observedRows"];
}

/** Refuses to regress on all variables where that would leave no residual. */
export function checkRoomForAll(rowCount: number, size: number): void {
  if (rowCount > size) return;
  throw new InputError(
    `Sorting without neighbourhoods needs more rows than variables; found ${rowCount} and ${size}.`,
  );
}

/**
 * Appends, one at a time, the variable whose residual is least Gaussian. If `control` stops it, the
 * rest follow by their present scores.
 */
export async function sortColumns(
  { columns, neighbours, precedence, observedRows }: SortInput,
  { noise, degreesOfFreedom, update }: SortSettings,
  control: Control,
): Promise<number[]> {
  const size = columns.length, rate = residualScore(noise, degreesOfFreedom);
  const isObservational = !observedRows?.some(Boolean);
  const residuals = isObservational && (update === "partial-regression" || !neighbours)
    ? partialRegression(columns)
    : leastSquares(columns, (node) => neighbours?.[node].length ?? size - 1, observedRows);
  // A variable that was always set has no cause in these data.
  const scores = Float64Array.from(
    columns,
    (_, node) => residuals.of(node).length === 0 ? Infinity : rate(residuals.of(node)),
  );
  const all = range(size), watchers = neighbours && childrenOf(neighbours);
  const followers = childrenOf(precedence ?? all.map(() => []));
  const waitingFor = Int32Array.from(all, (node) => precedence?.[node].length ?? 0);
  const SORTED = -1, order: number[] = [];

  while (order.length < size) {
    if (!await control.proceed("sorting", order.length, size)) {
      const rest = argSort(scores).reverse().filter((node) => waitingFor[node] !== SORTED);
      return topologicalOrder(precedence ?? all.map(() => []), [...order, ...rest]);
    }
    let next = -1;
    for (let node = 0; node < size; node++) {
      if (waitingFor[node] === 0 && (next < 0 || scores[node] > scores[next])) next = node;
    }
    order.push(next);
    waitingFor[next] = SORTED;
    for (const follower of followers[next]) waitingFor[follower]--;
    residuals.close(next);
    for (const node of watchers?.[next] ?? all) {
      if (waitingFor[node] === SORTED || scores[node] === Infinity) continue;
      residuals.absorb(node, next);
      scores[node] = rate(residuals.of(node));
    }
  }
  return order;
}

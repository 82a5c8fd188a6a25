import type { Control } from "../../base/control.ts";
import { parentsFromArcs, topologicalOrder } from "../../graph/dag.ts";
import { range, sum } from "../../numeric/arrays.ts";
import { Random } from "../../numeric/random.ts";
import { anneal, startAnnealing } from "../annealing.ts";
import type { Constraints } from "../method.ts";
import type { Fit, FitStore } from "./fit_store.ts";
import type { DarlsSettings } from "./settings.ts";
import type { Variable } from "./variables.ts";

/** What a search works with. */
export interface Search {
  readonly variables: readonly Variable[];
  readonly rows: number;
  readonly store: FitStore;
  readonly constraints?: Constraints;
  readonly settings: DarlsSettings;
  readonly seed: number;
  readonly control: Control;
}

/** An order with its fits, by node. */
export interface Found {
  readonly order: readonly number[];
  readonly fits: readonly Fit[];
  readonly steps: number;
}

/** The paper's grid has 20 points from 0.01 to 0.1. It is continued at both ends where needed. */
const GRID_RATIO = 10 ** (1 / 19);
const GRID_ANCHOR = 0.01;
/** The path ends once the BIC has been worse than its best this many times in a row. */
const PATH_PATIENCE = 8;

/**
 * A node's share of a score, from its loss. A Gaussian node's own variance is profiled out: the
 * minimum over s of loss / s² + ln s has the same minimiser in the coefficients.
 */
export function nodeScore(
  { variables, settings }: Pick<Search, "variables" | "settings">,
  node: number,
  loss: number,
): number {
  const isProfiled = variables[node].family === "gaussian" && settings.variance === "free";
  return isProfiled ? (1 + Math.log(Math.max(2 * loss, Number.EPSILON))) / 2 : loss;
}

/** A random order that obeys the required edges, with variables that may cause less placed later. */
export function startingOrder({ variables, constraints, seed }: Search): number[] {
  const size = variables.length, order = new Random(seed, "darls start").permutation(size);
  if (!constraints) return order;
  const { forbidden, required } = constraints;
  const lateness = range(size)
    .map((a) => sum(range(size).map((b) => forbidden[a * size + b] - forbidden[b * size + a])));
  order.sort((a, b) => lateness[a] - lateness[b]);
  return topologicalOrder(parentsFromArcs(size, required), order);
}

/** The fits of a whole order, by node. */
export async function fitOrder(
  store: FitStore,
  lambda: number,
  order: readonly number[],
  warm?: readonly Fit[],
): Promise<Fit[]> {
  return (await store.fit(lambda, order, 0, order.length, warm)).sort((a, b) => a.node - b.node);
}

function bicOf(search: Search, fits: readonly Fit[]): number {
  const { variables, rows, settings } = search;
  const shared = settings.variance === "equal"
    ? fits.filter(({ node }) => variables[node].family === "gaussian")
    : [];
  const sharedLoss = sum(shared.map(({ loss }) => loss));
  const scores = fits.map((fit) =>
    shared.includes(fit)
      ? Math.log(Math.max(sharedLoss, Number.EPSILON)) / 2
      : nodeScore(search, fit.node, fit.loss)
  );
  return 2 * rows * sum(scores) + Math.log(rows) * sum(fits.map((fit) => fit.coefficients.length));
}

/** The fits at the penalty of least BIC on one order, along a path from the empty graph. */
async function tunedFits(search: Search, order: readonly number[]): Promise<Fit[]> {
  const { store, rows, control } = search;
  const placeOf = (lambda: number): number => Math.log(lambda / GRID_ANCHOR) / Math.log(GRID_RATIO);
  const bottom = Math.min(0, Math.round(placeOf(1 / Math.sqrt(rows))));
  const top = Math.max(bottom, Math.ceil(placeOf(await store.largestLambda())));
  let best = { bic: Infinity, fits: [] as Fit[] }, fits: Fit[] | undefined, misses = 0;
  for (let place = top; place >= bottom && misses < PATH_PATIENCE; place--) {
    if (!await control.proceed("tuning", top - place, top - bottom + 1)) break;
    fits = await fitOrder(store, GRID_ANCHOR * GRID_RATIO ** place, order, fits);
    const bic = bicOf(search, fits);
    misses = bic > best.bic ? misses + 1 : 0;
    if (bic < best.bic) best = { bic, fits };
  }
  return best.fits;
}

/** Tunes the penalty and anneals the order. `keep` is given the best so far after every step. */
export async function searchOrders(
  search: Search,
  start: readonly number[],
  keep: (found: Found) => void,
): Promise<void> {
  const { store, settings, constraints, seed, control } = search, size = start.length;
  const fits = settings.lambda === null
    ? await tunedFits(search, start)
    : await fitOrder(store, settings.lambda, start);
  if (fits.length === 0) return;
  keep({ order: start, fits, steps: 0 });
  const scored = (fit: Fit): Fit & { score: number } => (
    { ...fit, score: nodeScore(search, fit.node, fit.loss + fit.penalty) }
  );
  await anneal(startAnnealing(start, fits.map(scored)), {
    steps: settings.steps ?? Math.max(1000, 5 * size * (size - 1) / 2),
    startTemperature: settings.startTemperature,
    endTemperature: settings.endTemperature,
    shortestWindow: 2,
    longestWindow: settings.longestWindow,
    seed,
    precedence: constraints && parentsFromArcs(size, constraints.required),
    refit: async (order, from, to, current) =>
      (await store.fit(fits[0].lambda, order, from, to, current)).map(scored),
    onStep: ({ best, step }) => keep({ order: best.order, fits: best.fits, steps: step }),
  }, control);
}

import { Control, type RunOptions } from "../../base/control.ts";
import { checkNumber, indexOfName, InputError } from "../../base/errors.ts";
import { resolveSettings } from "../../base/settings.ts";
import { type TableLike, toTable } from "../../data/to_table.ts";
import { sum } from "../../numeric/arrays.ts";
import type { Knowledge } from "../knowledge.ts";
import type { Discovery } from "../result.ts";
import { agree, type Agreement, reportOutcome } from "./across_sites.ts";
import { coordinate } from "./coordinate.ts";
import { FitStore } from "./fit_store.ts";
import { fitOrder, nodeScore } from "./search.ts";
import { type DarlsSettings, SETTINGS } from "./settings.ts";
import { localSites } from "./site.ts";
import { prepareRows } from "./site_rows.ts";
import type { AskSites } from "./tasks.ts";

/** Options of {@linkcode darls}. */
export interface DarlsOptions extends Partial<DarlsSettings>, RunOptions {
  /** Tiers, required and forbidden edges. */
  readonly knowledge?: Knowledge;
  /** Default: 0. */
  readonly seed?: number;
}

/** Options of {@linkcode darlsScore}. */
export interface DarlsScoreOptions
  extends Partial<Pick<DarlsSettings, "tolerance" | "poisson" | "variance">> {
  /** The weight of the group lasso. Default: 0.01. */
  readonly lambda?: number;
}

/** The score of one order. */
export interface DarlsScore {
  /** The least penalised mean negative log-likelihood, up to a constant. Lower is better. */
  readonly score: number;
  /** How often the coordinator had to ask the sites. */
  readonly roundTrips: number;
}

function gather(
  sites: readonly TableLike[],
  settings: DarlsSettings,
  knowledge?: Knowledge,
): Agreement & { readonly ask: AskSites } {
  if (!Array.isArray(sites) || sites.length === 0) {
    throw new InputError("DARLS needs a list of tables, one for each site.");
  }
  const prepared = sites.map((data, k) => prepareRows(`${k + 1}`, toTable(data), 1));
  const agreement = agree(prepared.map(({ summary }) => summary), settings, knowledge);
  return { ...agreement, ask: localSites(prepared.map(({ table }) => table), agreement.variables) };
}

/**
 * Learns one graph from several sites' tables without pooling them, by the very steps that a
 * coordinator takes over the network. Columns are matched by name, and categories by label.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { simulate } from "@permuta/permuta";
 *
 * const graph = { variables: ["a", "b", "c"], edges: [{ from: "a", to: "b", weight: 1 }] };
 * const sites = [1, 2, 3].map((seed) => simulate({ graph, rows: 300, seed }).table);
 * const { edges } = await darls(sites, { steps: 50 });
 * deepStrictEqual(edges.map(({ from, to }) => [from, to].sort()), [["a", "b"]]);
 * ```
 */
export async function darls(
  sites: readonly TableLike[],
  options: DarlsOptions = {},
): Promise<Discovery> {
  const { signal, onProgress, timeLimit, knowledge, seed = 0, ...given } = options;
  checkNumber("seed", seed, { integer: true });
  const settings = resolveSettings("darls", SETTINGS, given);
  const control = new Control({ signal, onProgress, timeLimit });
  const run = { settings, seed, control, started: performance.now() };
  const agreement = gather(sites, settings, knowledge);
  return reportOutcome(agreement, await coordinate({ ...agreement, ...run }), run);
}

/**
 * The objective that DARLS anneals, for one order of the column names, causes first. Up to the
 * tolerance it does not depend on how the rows are divided.
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 *
 * const north = [[0, 0], [1, 1], [1, 0], [1, 1]], south = [[0, 0], [0, 1], [1, 1], [0, 0]];
 * const apart = await darlsScore([north, south], ["x0", "x1"], { tolerance: 1e-5 });
 * const pooled = await darlsScore([[...north, ...south]], ["x0", "x1"], { tolerance: 1e-5 });
 * ok(Math.abs(apart.score - pooled.score) < 1e-10);
 * ```
 */
export async function darlsScore(
  sites: readonly TableLike[],
  order: readonly string[],
  options: DarlsScoreOptions = {},
): Promise<DarlsScore> {
  const settings = resolveSettings("darls", SETTINGS, options);
  const { variables, names, ask } = gather(sites, settings);
  for (const name of order) indexOfName("column", name, names);
  if (order.length !== names.length || new Set(order).size < names.length) {
    throw new InputError(`The order must name each of the ${names.length} columns once.`);
  }
  const nodes = order.map((name) => variables.findIndex((variable) => variable.name === name));
  let roundTrips = 0;
  const counted: AskSites = (tasks) => {
    roundTrips++;
    return ask(tasks);
  };
  const store = new FitStore({ variables, tolerance: settings.tolerance, ask: counted });
  const fits = await fitOrder(store, settings.lambda ?? 0.01, nodes.filter((node) => node >= 0));
  const scores = fits.map((fit) =>
    nodeScore({ variables, settings }, fit.node, fit.loss + fit.penalty)
  );
  return { score: sum(scores), roundTrips };
}

import type { Control } from "../../base/control.ts";
import { listNames } from "../../base/errors.ts";
import { sum } from "../../numeric/arrays.ts";
import type { Constraints } from "../method.ts";
import { converse, solve, strengthsOf, withParents } from "./dane.ts";
import { type Fit, FitStore } from "./fit_store.ts";
import { type Found, nodeScore, searchOrders, startingOrder } from "./search.ts";
import type { DarlsSettings } from "./settings.ts";
import { type AskSites, type Equation, groupStarts } from "./tasks.ts";
import type { Variable } from "./variables.ts";

/** A run of DARLS on sites that have agreed on their variables. */
export interface Coordination {
  readonly variables: readonly Variable[];
  readonly rows: number;
  readonly ask: AskSites;
  readonly constraints?: Constraints;
  readonly settings: DarlsSettings;
  readonly seed: number;
  readonly control: Control;
  warn(message: string): void;
  /** Fits from an earlier run on the same rows. New ones are added as they are found. */
  readonly fits?: Fit[];
}

/** The graph that DARLS found, on the numbered variables. */
export interface Outcome {
  readonly order: readonly number[];
  readonly parents: readonly (readonly number[])[];
  /** Shaped like `parents`; undefined where either end has categories. */
  readonly weights: readonly (readonly (number | undefined)[])[];
  isIdentified(this: void, from: number, to: number): boolean;
  readonly details: Readonly<Record<string, unknown>>;
}

/** Thrown in place of an answer once the run has been told to stop. */
export class Stopped extends Error {}

/** The last fit keeps a trace of the penalty, which bounds a weight where classes separate. */
const REFIT_PENALTY = 1e-5;

export const MAX_VARIABLES = 500;

export const ASSUMPTIONS: string =
  "Each variable follows a generalised linear model of its causes, the same at every site, " +
  "with no hidden common cause and no cycle.";

/** Drops the edges that are weak beside the strongest, unless they are required. */
function refine({ variables, settings, constraints }: Coordination, found: Found): Equation[] {
  const strengths = found.fits.map((fit) => strengthsOf(variables, fit));
  const cut = settings.threshold * strengths.flat().reduce((a, b) => Math.max(a, b), 0);
  const required = new Set(constraints?.required.map(String));
  return found.fits.map((fit, node) => {
    const kept = fit.parents
      .filter((parent, i) => strengths[node][i] >= cut || required.has(`${parent},${node}`));
    return withParents(variables, fit, kept);
  });
}

/** A parent's coefficient on the node's link scale, in the data's units. */
function weightsOf(variables: readonly Variable[], equation: Equation): (number | undefined)[] {
  const { node, parents, coefficients } = equation, { labels, family, scale } = variables[node];
  const starts = groupStarts(variables, node, parents), unit = family === "gaussian" ? scale : 1;
  return parents.map((parent, i) =>
    labels || variables[parent].labels
      ? undefined
      : coefficients[starts[i]] * unit / variables[parent].scale
  );
}

/** Takes the lasso's shrinkage out of the equations whose weights are reported. */
async function unshrink(
  variables: readonly Variable[],
  ask: AskSites,
  equations: Equation[],
): Promise<void> {
  const dialogues = equations
    .filter((equation) => weightsOf(variables, equation).some((weight) => weight !== undefined))
    .map((one) => solve(variables, one, one.parents.map(() => REFIT_PENALTY), REFIT_PENALTY));
  for (const solution of await converse(ask, dialogues)) equations[solution.node] = solution;
}

/** The whole of the paper's first algorithm. If stopped, it gives the best graph until then. */
export async function coordinate(run: Coordination): Promise<Outcome> {
  const { variables, settings, control } = run;
  let roundTrips = 0;
  const ask: AskSites = (tasks) => {
    if (control.shouldStop()) throw new Stopped();
    roundTrips++;
    return run.ask(tasks);
  };
  const store = new FitStore({ ...run, ask, tolerance: settings.tolerance }, run.fits);
  const search = { ...run, store };
  let found: Found = { order: startingOrder(search), fits: [], steps: 0 };
  let equations: Equation[] | undefined;
  try {
    if (variables.length > 1) {
      await searchOrders(search, found.order, (best) => void (found = best));
    }
    await unshrink(variables, ask, equations = refine(run, found));
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
  }
  const final = equations ?? refine(run, found), { order, fits, steps } = found;
  const unsettled = fits.filter((fit) => !fit.isConverged).map(({ node }) => variables[node].name);
  if (unsettled.length > 0) {
    run.warn(
      `The sites' updates did not settle for ${listNames(unsettled)}, so those fits are ` +
        "approximate. The sites may be very small, or very unlike each other.",
    );
  }
  const isEqual = settings.variance === "equal";
  return {
    order,
    parents: variables.map((_, node) => final[node]?.parents ?? []),
    weights: variables.map((_, node) => final[node] ? weightsOf(variables, final[node]) : []),
    isIdentified: (from, to) =>
      [from, to].every((node) => variables[node]?.family === "poisson") ||
      isEqual && [from, to].every((node) => variables[node]?.family === "gaussian"),
    details: {
      ...(fits.length > 0 && {
        lambda: fits[0].lambda,
        score: sum(fits.map(({ node, loss, penalty }) => nodeScore(run, node, loss + penalty))),
      }),
      steps,
      fits: store.all.length,
      roundTrips,
      families: variables.map(({ name, family }) => ({ variable: name, family })),
    },
  };
}

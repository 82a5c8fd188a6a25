import type { Control } from "../../base/control.ts";
import { displayable } from "../../base/display.ts";
import { InputError, quote } from "../../base/errors.ts";
import { cpdagOf } from "../../graph/pdag.ts";
import { positionsOf, sum } from "../../numeric/arrays.ts";
import { constraintsOf, type Knowledge, restrictConstraints } from "../knowledge.ts";
import type { Constraints } from "../method.ts";
import type { DiscoveredEdge, Discovery } from "../result.ts";
import { checkCompatible } from "./compatibility.ts";
import { ASSUMPTIONS, MAX_VARIABLES, type Outcome } from "./coordinate.ts";
import type { DarlsSettings } from "./settings.ts";
import { byText, type SiteSummary } from "./summary.ts";
import { agreeOnVariables, type Variable } from "./variables.ts";

/** What the coordinator settles from the sites' summaries, before any fit. */
export interface Agreement {
  readonly sites: readonly SiteSummary[];
  readonly rows: number;
  /** All columns, in the first site's order. */
  readonly names: readonly string[];
  /** Those that vary, sorted by name, so that no site's column order matters. */
  readonly variables: readonly Variable[];
  readonly constraints?: Constraints;
  readonly warnings: string[];
  warn(this: void, message: string): void;
}

/** Checks that the sites belong together, and numbers their variables and the knowledge. */
export function agree(
  sites: readonly SiteSummary[],
  settings: DarlsSettings,
  knowledge?: Knowledge,
): Agreement {
  const warnings: string[] = [], warn = (message: string): void => void warnings.push(message);
  checkCompatible(sites, warn);
  const names = sites[0].columns.map(({ name }) => name);
  if (names.length < 2 || names.length > MAX_VARIABLES) {
    throw new InputError(`DARLS takes 2 to ${MAX_VARIABLES} columns; found ${names.length}.`);
  }
  for (const { name, incompleteRows } of sites) {
    if (incompleteRows === 0) continue;
    warn(`Site ${quote(name)} left out ${incompleteRows} of its rows, for missing values.`);
  }
  const variables = agreeOnVariables(sites, names.toSorted(byText), settings, warn);
  const nodes = variables.map(({ name }) => names.indexOf(name));
  const given = knowledge === undefined ? undefined : constraintsOf(knowledge, names);
  const constant = given?.required.flat().find((column) => !nodes.includes(column));
  if (constant !== undefined) {
    throw new InputError(
      `The knowledge requires an edge at ${quote(names[constant])}, which is constant.`,
    );
  }
  const constraints = given && restrictConstraints(given, names.length, nodes);
  const rows = sum(sites.map((site) => site.rows));
  return { sites, rows, names, variables, constraints, warnings, warn };
}

function edgesOf({ variables, constraints }: Agreement, outcome: Outcome): DiscoveredEdge[] {
  const { order, parents, weights } = outcome, place = positionsOf(order);
  const required = new Set(constraints?.required.map(String));
  const marks = cpdagOf(
    parents,
    (from, to) =>
      required.has(`${from},${to}`) || constraints?.forbidden[to * order.length + from] === 1 ||
      outcome.isIdentified(from, to),
  );
  return parents
    .flatMap((family, to) => family.map((from, i) => ({ from, to, weight: weights[to][i] })))
    .sort((a, b) => place[a.from] - place[b.from] || place[a.to] - place[b.to])
    .map(({ from, to, weight }) => ({
      from: variables[from].name,
      to: variables[to].name,
      ...(weight !== undefined && { weight: weight + 0 }),
      directed: marks.parents[to].has(from),
    }));
}

/** The outcome as `discover` reports one, which here must do without a table. */
export function reportOutcome(
  agreement: Agreement,
  outcome: Outcome,
  run: { settings: DarlsSettings; seed: number; control: Control; started: number },
): Discovery {
  const { sites, names, variables, rows, warnings } = agreement, stopped = run.control.reason;
  const order = outcome.order.map((node) => variables[node].name);
  const cutShort = "The search was cut short; this is the best graph found until then.";
  return displayable<Discovery>("graph", {
    schemaVersion: 1,
    method: "darls",
    options: { sites: sites.length, ...run.settings },
    seed: run.seed,
    variables: names,
    order: [...order, ...names.filter((name) => !order.includes(name))],
    edges: edgesOf(agreement, outcome),
    warnings: stopped ? [...warnings, cutShort] : warnings,
    seconds: (performance.now() - run.started) / 1000,
    rows,
    assumptions: ASSUMPTIONS,
    ...(stopped && { stopped }),
    details: { ...outcome.details, sites: sites.map(({ name, rows }) => ({ name, rows })) },
  });
}

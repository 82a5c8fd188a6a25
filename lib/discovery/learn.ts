import type { Control } from "../base/control.ts";
import { Table } from "../data/table.ts";
import { findCycle, type Parents, parentsFromArcs, topologicalOrder } from "../graph/dag.ts";
import { cpdagOf, type Pdag } from "../graph/pdag.ts";
import { range } from "../numeric/arrays.ts";
import { gram } from "../numeric/products.ts";
import { areSetApart, type InterventionMasks, observedRowsOf } from "./interventions.ts";
import { precedenceOf, restrictConstraints } from "./knowledge.ts";
import type { Constraints, Learned, Method } from "./method.ts";
import { screenColumns } from "./screen_columns.ts";

/** A table without gaps, and all that is known about it. */
export interface Study {
  readonly table: Table;
  readonly constraints?: Constraints;
  readonly masks: InterventionMasks;
}

/** How to run a method. */
export interface Run {
  readonly method: Method<unknown>;
  readonly settings: unknown;
  readonly seed: number;
  readonly threads: number;
  readonly control: Control;
  warn(message: string): void;
}

/** A learned graph on all of a study's columns, numbered as in its table. */
export interface Structure
  extends Pick<Learned, "assumptions" | "details" | "explanation" | "resampling"> {
  readonly parents: readonly (readonly number[])[];
  readonly order: readonly number[];
  /** The same edges, undirected where nothing tells their direction. */
  readonly marks: Pdag;
  /** A node's own weights, where the method gives them. */
  readonly weights: readonly (readonly (number | undefined)[] | undefined)[];
}

/** Adds the required edges at columns that were set aside. Learned edges give way in a cycle. */
function enforceRequired(parents: number[][], { required }: Constraints): void {
  const fixed = parentsFromArcs(parents.length, required);
  for (const [from, to] of required) if (!parents[to].includes(from)) parents[to].push(from);
  for (let cycle; (cycle = findCycle(parents));) {
    const ring = [...cycle, cycle[0]];
    const at = cycle.findIndex((from, i) => !fixed[ring[i + 1]].includes(from));
    parents[ring[at + 1]] = parents[ring[at + 1]].filter((parent) => parent !== ring[at]);
  }
}

/** An order of the graph, near `preferred`, that also follows the tiers if the graph lets it. */
function orderOf(
  parents: Parents,
  preferred: readonly number[],
  constraints?: Constraints,
): number[] {
  const tiered = constraints?.tiers &&
    precedenceOf(constraints, parents.length).map((
      earlier,
      node,
    ) => [...parents[node], ...earlier]);
  return topologicalOrder(tiered && !findCycle(tiered) ? tiered : parents, preferred);
}

/** Whether knowledge or an intervention fixes the direction of an edge. */
export function knownDirections(
  { table, constraints, masks }: Study,
): (from: number, to: number) => boolean {
  const required = new Set(constraints?.required.map(String));
  return (from, to) =>
    required.has(`${from},${to}`) || constraints?.forbidden[to * table.names.length + from] === 1 ||
    areSetApart(masks.get(table.names[from]), masks.get(table.names[to]));
}

/** Runs a method on the usable columns of a study, and marks the directions it leaves open. */
export async function learnStructure(study: Study, run: Run): Promise<Structure> {
  const { table, constraints, masks } = study, { method, settings, ...context } = run;
  const size = table.columns.length;
  const screened = screenColumns(table, run.seed, run.warn), { nodes, standardised } = screened;
  const places = new Map(nodes.map((node, place) => [node, place]));
  let { correlation } = screened;
  const learned: Learned = nodes.length < 2
    ? { parents: nodes.map(() => []) }
    : await method.learn({
      ...context,
      table: new Table(nodes.map((node) => table.columns[node])),
      setAside: table.names.filter((_, node) => !places.has(node)),
      size: nodes.length,
      rowCount: table.rowCount,
      standardised,
      correlation: () => correlation ??= gram(standardised),
      constraints: constraints && restrictConstraints(constraints, size, nodes),
      observedRows: nodes.map((node) => observedRowsOf(masks.get(table.names[node]))),
    }, settings);

  const parents = range(size).map((): number[] => []);
  nodes.forEach((node, place) =>
    parents[node] = learned.parents[place].map((parent) => nodes[parent])
  );
  const asLearned = parents.map(String);
  if (constraints) enforceRequired(parents, constraints);
  const ownOrder = (learned.order ?? range(nodes.length)).map((place) => nodes[place]);
  const isKnown = knownDirections(study);
  const marks = cpdagOf(
    parents,
    (from, to) =>
      isKnown(from, to) || (learned.isIdentified?.(places.get(from)!, places.get(to)!) ?? false),
  );
  return {
    parents,
    order: orderOf(
      parents,
      [...ownOrder, ...range(size).filter((node) => !places.has(node))],
      constraints,
    ),
    marks,
    weights: parents.map((family, node) =>
      String(family) === asLearned[node] ? learned.weights?.[places.get(node) ?? -1] : undefined
    ),
    assumptions: learned.assumptions,
    details: learned.details,
    explanation: learned.explanation,
    resampling: learned.resampling,
  };
}

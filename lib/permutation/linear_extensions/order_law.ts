import { checkNumber, InputError, quote } from "../../base/errors.ts";
import { childrenOf, findCycle, type Parents, topologicalOrder } from "../../graph/dag.ts";
import { range } from "../../numeric/arrays.ts";
import type { Groups, Roster, Selection } from "./roster.ts";

/** Every player in `from` comes before every player in `to`. */
export interface Precedence {
  /** The earlier players. */
  readonly from: Selection;
  /** The later players. */
  readonly to: Selection;
}

/** One weight per player, or weights by the name of a player or group. The rest weigh 1. */
export type Weights = readonly number[] | Readonly<Record<string, number>>;

/** What shapes the law of the order. With none of it, all orders are equally likely. */
export interface Priorities {
  /** Who must come before whom. */
  readonly precedence?: readonly Precedence[];
  /** Positive numbers; a larger one puts a player later. A player's own overrides its group's. */
  readonly weights?: Weights;
  /** Sets of players that `precedence` and `weights` may name. */
  readonly groups?: Groups;
}

/**
 * A precedence DAG with weights. Players with the same predecessors and successors share a cell,
 * and edges join cells, so a rule between two large groups costs one edge.
 */
export interface OrderLaw {
  readonly weights: Float64Array;
  /** The players of each cell. Cells are numbered with parents first. */
  readonly cells: readonly (readonly number[])[];
  readonly parents: Parents;
  readonly children: Parents;
}

/** The weights as one number per player. */
export function resolveWeights(roster: Roster, weights: Weights = {}): Float64Array {
  const { names, groups } = roster;
  const checked = (name: string, weight: unknown): number =>
    checkNumber(`The weight of ${quote(name)}`, weight, { min: 1e-100, max: 1e100 });
  if (Array.isArray(weights) || ArrayBuffer.isView(weights)) {
    const list = weights as ArrayLike<number>;
    if (list.length !== names.length) {
      throw new InputError(`Found ${list.length} weights for ${names.length} players.`);
    }
    return Float64Array.from(names, (name, player) => checked(name, list[player]));
  }
  const result = new Float64Array(names.length).fill(1), setBy = new Map<number, string>();
  const entries = Object.entries(weights);
  for (const [name, weight] of entries.filter(([name]) => groups.has(name))) {
    checked(name, weight);
    for (const player of roster.select(name)) {
      const other = setBy.get(player);
      if (other !== undefined && result[player] !== weight) {
        throw new InputError(
          `The groups ${quote(other)} and ${quote(name)} give ${quote(names[player])} two weights.`,
        );
      }
      setBy.set(player, name);
      result[player] = weight;
    }
  }
  for (const [name, weight] of entries.filter(([name]) => !groups.has(name))) {
    result[roster.select(name)[0]] = checked(name, weight);
  }
  return result;
}

/** The items in classes of equal key, in order of first appearance. */
function classesBy<T>(items: Iterable<T>, key: (item: T) => string | number): T[][] {
  return [...Map.groupBy(items, key).values()];
}

/** For each member of some class, the number of that class. */
export function classIndex(classes: readonly (readonly number[])[]): Int32Array {
  const index = new Int32Array(classes.reduce((count, members) => count + members.length, 0));
  classes.forEach((members, number) => members.forEach((member) => index[member] = number));
  return index;
}

function distinctSorted(values: readonly number[]): number[] {
  return [...new Set(values)].sort((a, b) => a - b);
}

/** Checks the priorities and compiles them. */
export function orderLaw(roster: Roster, { precedence = [], weights }: Priorities): OrderLaw {
  if (!Array.isArray(precedence) || precedence.some((rule) => !("from" in Object(rule)))) {
    throw new InputError("The precedence must be a list of { from, to } rules.");
  }
  const rules = precedence.map(({ from, to }) => [roster.select(from), roster.select(to)]);
  const roles = roster.names.map((): number[] => []);
  rules.flat().forEach((side, role) => side.forEach((player) => roles[player].push(role)));
  const atoms = classesBy(range(roles.length), (player) => roles[player].join());
  const atomOf = classIndex(atoms), links = atoms.map((): number[] => []);
  for (const rule of rules) {
    const [from, to] = rule.map((side) => distinctSorted(side.map((player) => atomOf[player])));
    for (const later of to) for (const earlier of from) links[later].push(earlier);
  }
  const above = links.map(distinctSorted), below = childrenOf(above), cycle = findCycle(above);
  if (cycle) {
    const nameOf = (atom: number): string => {
      const group = [...roster.groups].find(([, members]) =>
        atoms[atom].length > 1 && members.includes(atoms[atom][0])
      );
      return quote(group?.[0] ?? roster.names[atoms[atom][0]]);
    };
    const path = [...cycle, cycle[0]].map(nameOf).join(" -> ");
    throw new InputError(`The precedence has a cycle, so no order obeys it: ${path}.`);
  }
  // Rules stated edge by edge can still leave twins.
  const twins = classesBy(topologicalOrder(above), (atom) => `${above[atom]}/${below[atom]}`);
  const cellOf = classIndex(twins);
  const parents = twins.map(([atom]) => distinctSorted(above[atom].map((other) => cellOf[other])));
  return {
    weights: resolveWeights(roster, weights),
    cells: twins.map((members) => members.flatMap((atom) => atoms[atom])),
    parents,
    children: childrenOf(parents),
  };
}

/** The law on some of the cells, given in rising order, and who its renumbered players are. */
export function restrict(
  law: OrderLaw,
  kept: readonly number[],
): { law: OrderLaw; players: number[] } {
  const players = kept.flatMap((cell) => law.cells[cell]);
  const renumbered = new Map(kept.map((cell, index) => [cell, index]));
  const parents = kept.map((cell) =>
    law.parents[cell].flatMap((parent) => renumbered.get(parent) ?? [])
  );
  let next = 0;
  const cells = kept.map((cell) => law.cells[cell].map(() => next++));
  const weights = Float64Array.from(players, (player) => law.weights[player]);
  return { law: { weights, cells, parents, children: childrenOf(parents) }, players };
}

/** The sets of players that the law cannot tell apart: one cell and one weight. */
export function twinsOf({ cells, weights }: OrderLaw): number[][] {
  return cells.flatMap((members) => classesBy(members, (player) => weights[player]));
}

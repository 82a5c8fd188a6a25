import type { Control } from "../../base/control.ts";
import { range } from "../../numeric/arrays.ts";
import type { Score } from "../scores/score.ts";
import type { Solution } from "../search/ordering.ts";
import type { Rules } from "../search/rules.ts";

// A set of variables is a bit mask. A node's tables leave out its own bit, which halves them.

function squeeze(set: number, node: number): number {
  const low = (1 << node) - 1;
  return set & low | (set >> 1) & ~low;
}

function spread(index: number, node: number): number {
  const low = (1 << node) - 1;
  return index & low | (index & ~low) << 1;
}

function maskOf(nodes: readonly number[]): number {
  return nodes.reduce((mask, node) => mask | 1 << node, 0);
}

function membersOf(set: number, size: number): number[] {
  return range(size).filter((node) => set >> node & 1);
}

function countOf(set: number): number {
  let count = 0;
  for (; set !== 0; set &= set - 1) count++;
  return count;
}

/** For each set of predecessors, the cost of a node's best allowed parents within it. Undefined if stopped. */
async function bestCosts(
  score: Score,
  rules: Rules,
  node: number,
  control: Control,
): Promise<Float64Array | undefined> {
  const { size } = score, costs = new Float64Array(2 ** (size - 1)).fill(Infinity);
  const required = maskOf(rules.required[node]),
    most = Math.max(rules.maxParents, countOf(required));
  const barred = maskOf(range(size).filter((other) => !rules.allows(other, node))),
    known = score.allCosts?.(node);
  for (let index = 0; index < costs.length; index++) {
    const set = spread(index, node);
    if ((set & required) !== required || set & barred || (most < size && countOf(set) > most)) {
      continue;
    }
    costs[index] = known ? known[set] : score.cost(node, membersOf(set, size));
    // Required edges hold even where they cannot be fitted.
    if (set === required && costs[index] === Infinity) costs[index] = 0;
    if (!known && control.due && !await control.proceed("parent sets", node, size)) {
      return undefined;
    }
  }
  for (let bit = 1; bit < costs.length; bit *= 2) {
    for (let start = 0; start < costs.length; start += 2 * bit) {
      for (let without = start; without < start + bit; without++) {
        if (costs[without] < costs[without + bit]) costs[without + bit] = costs[without];
      }
    }
  }
  return costs;
}

/** Drops members for as long as the best cost stays, which leaves the parents that give it. */
function bestParents(
  costs: Float64Array,
  node: number,
  predecessors: number,
  size: number,
): number[] {
  let set = predecessors;
  for (const member of membersOf(predecessors, size)) {
    if (costs[squeeze(set ^ 1 << member, node)] === costs[squeeze(set, node)]) set ^= 1 << member;
  }
  return membersOf(set, size);
}

/**
 * The DAG of least cost, by dynamic programming over subsets: the best graph on a set is the best
 * on the set without some sink, plus that sink's best parents. Undefined if stopped.
 */
export async function bestDag(
  score: Score,
  rules: Rules,
  control: Control,
): Promise<Solution | undefined> {
  const { size, tolerance } = score, tables: Float64Array[] = [];
  for (const node of range(size)) {
    const costs = await control.proceed("parent sets", node, size) &&
      await bestCosts(score, rules, node, control);
    if (!costs) return undefined;
    tables.push(costs);
  }
  const earlier = rules.precedence.map(maskOf);
  const best = new Float64Array(2 ** size), sinks = new Uint8Array(best.length);
  for (let set = 1; set < best.length; set++) {
    if (set % 65536 === 0 && !await control.proceed("subsets", set, best.length)) return undefined;
    best[set] = Infinity;
    for (let left = set; left !== 0; left &= left - 1) {
      const sink = 31 - Math.clz32(left & -left), rest = set ^ 1 << sink;
      if ((rest & earlier[sink]) !== earlier[sink]) continue;
      const cost = best[rest] + tables[sink][squeeze(rest, sink)];
      // The margin lets the first of several equivalent graphs win, whatever the rounding.
      if (!(cost < best[set] - tolerance / size)) continue;
      best[set] = cost;
      sinks[set] = sink;
    }
  }
  const order: number[] = [], parents: number[][] = new Array(size);
  for (let set = best.length - 1; set > 0;) {
    const sink = sinks[set];
    set ^= 1 << sink;
    order.unshift(sink);
    parents[sink] = bestParents(tables[sink], sink, set, size);
  }
  return { order, parents };
}

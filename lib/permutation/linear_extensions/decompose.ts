import { range } from "../../numeric/arrays.ts";
import type { OrderLaw } from "./order_law.ts";

/**
 * Cuts the cells into the most stages such that each stage wholly precedes the next. A cut holds
 * where every last cell before it has an edge to every first cell after it.
 */
export function seriesParts({ parents, children }: OrderLaw): number[][] {
  const waiting = parents.map((family) => family.length);
  const first = new Set(range(parents.length).filter((cell) => waiting[cell] === 0));
  const last = new Set<number>(), parts: number[][] = [];
  const countIn = (set: Set<number>, cells: readonly number[]): number =>
    cells.reduce((count, cell) => count + Number(set.has(cell)), 0);
  let crossing = 0;
  for (let cell = 0; cell < parents.length; cell++) {
    if (crossing === last.size * first.size) parts.push([]);
    parts[parts.length - 1].push(cell);
    first.delete(cell);
    crossing -= countIn(last, parents[cell]);
    for (const parent of parents[cell]) {
      if (last.delete(parent)) crossing -= countIn(first, children[parent]);
    }
    last.add(cell);
    for (const child of children[cell]) {
      if (--waiting[child] > 0) continue;
      first.add(child);
      crossing += countIn(last, parents[child]);
    }
  }
  return parts;
}

/** The sets of cells that no edge joins to each other. */
export function parallelParts({ parents, children }: OrderLaw): number[][] {
  const seen = new Uint8Array(parents.length), parts: number[][] = [];
  for (let root = 0; root < parents.length; root++) {
    if (seen[root]) continue;
    const part = [root];
    seen[root] = 1;
    for (const cell of part) {
      for (const other of [...parents[cell], ...children[cell]]) {
        if (!seen[other]) part.push(other);
        seen[other] = 1;
      }
    }
    parts.push(part.sort((a, b) => a - b));
  }
  return parts;
}

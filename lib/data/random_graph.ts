import { checkNumber } from "../base/errors.ts";
import { range } from "../numeric/arrays.ts";
import type { Random } from "../numeric/random.ts";

/** A DAG with exactly `size * degree / 2` arcs, uniform over pairs. Arcs run from low to high. */
export function erdosRenyi(size: number, degree: number, random: Random): number[][] {
  checkNumber("degree", degree, { min: 0, max: size - 1 });
  const parents = range(size).map(() => new Set<number>());
  for (let left = Math.round(size * degree / 2); left > 0;) {
    const a = random.integer(size), b = random.integer(size), family = parents[Math.max(a, b)];
    if (a === b || family.has(Math.min(a, b))) continue;
    family.add(Math.min(a, b));
    left--;
  }
  return parents.map((family) => [...family].sort((a, b) => a - b));
}

/** Preferential attachment: each node takes `degree / 2` earlier parents, so hubs have many children. */
export function scaleFree(size: number, degree: number, random: Random): number[][] {
  checkNumber("degree", degree, { min: 0, max: size - 1 });
  // A node stands here once, plus once per edge, so a uniform draw is a preferential one.
  const tickets: number[] = [];
  return range(size).map((node) => {
    const wanted = Math.min(node, Math.floor(degree / 2 + random.uniform()));
    const family = new Set<number>();
    while (family.size < wanted) family.add(tickets[random.integer(tickets.length)]);
    for (const parent of family) tickets.push(parent, node);
    if (family.size === 0) tickets.push(node);
    return [...family].sort((a, b) => a - b);
  });
}

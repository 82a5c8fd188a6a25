import type { Random } from "../../mod.ts";
import { range, sum } from "../../lib/numeric/arrays.ts";

/** Points in the unit square, as x, y, x, y, ... */
export type Cities = Float32Array;

export function randomInstances(count: number, cities: number, random: Random): Cities[] {
  return range(count).map(() => new Float32Array(2 * cities).map(() => random.uniform()));
}

function distance(cities: Cities, a: number, b: number): number {
  const across = cities[2 * a] - cities[2 * b], up = cities[2 * a + 1] - cities[2 * b + 1];
  return Math.sqrt(across * across + up * up);
}

export function tourLength(cities: Cities, tour: readonly number[]): number {
  return sum(tour.map((city, place) => distance(cities, city, tour.at(place - 1)!)));
}

/** From the first city, always on to the nearest one left. */
export function nearestNeighbourTour(cities: Cities): number[] {
  const tour = [0];
  for (let left = range(cities.length / 2).slice(1); left.length > 0;) {
    const away = (city: number): number => distance(cities, tour.at(-1)!, city);
    tour.push(left.reduce((a, b) => away(b) < away(a) ? b : a));
    left = left.filter((city) => city !== tour.at(-1));
  }
  return tour;
}

/** The cost of a minimum spanning tree, by Prim's method. Adds each node's degree to `degrees`. */
function spanningCost(costs: number[][], nodes: readonly number[], degrees?: number[]): number {
  const outside = nodes.slice(1).map((node) => ({ node, cost: Infinity, link: 0 }));
  let total = 0;
  for (let latest = nodes[0]; outside.length > 0;) {
    let best = 0;
    outside.forEach((entry, at) => {
      const cost = costs[latest][entry.node];
      if (cost < entry.cost) [entry.cost, entry.link] = [cost, latest];
      if (entry.cost < outside[best].cost) best = at;
    });
    const [{ node, cost, link }] = outside.splice(best, 1);
    total += cost;
    latest = node;
    if (degrees) [node, link].forEach((end) => degrees[end]++);
  }
  return total;
}

/**
 * Distances plus a toll at each end. Tolls add the same to every tour; Held and Karp's ascent sets
 * them so that the cheapest spanning tree is nearly a tour, which makes it a tight bound.
 */
function tolledCosts(cities: Cities): number[][] {
  const all = range(cities.length / 2), others = all.slice(1), tolls = all.map(() => 0);
  const distances = all.map((a) => all.map((b) => distance(cities, a, b)));
  let costs = distances;
  for (let step = 0.05; step > 0.002; step *= 0.9) {
    const degrees = all.map((city) => city === 0 ? 2 : 0);
    spanningCost(costs, others, degrees);
    for (const city of others.toSorted((a, b) => costs[0][a] - costs[0][b]).slice(0, 2)) {
      degrees[city]++;
    }
    for (const city of all) tolls[city] += step * (degrees[city] - 2);
    costs = distances.map((row, a) => row.map((length, b) => length + tolls[a] + tolls[b]));
  }
  return costs;
}

/** A shortest tour, by branch and bound. Meant for a few dozen cities. */
export function shortestTour(cities: Cities): number[] {
  const costs = tolledCosts(cities);
  let best = { tour: [0], cost: Infinity };
  const extend = (path: number[], cost: number, left: readonly number[]): void => {
    const onward = costs[path.at(-1)!];
    if (left.length === 0) {
      if (cost + onward[0] < best.cost) best = { tour: path, cost: cost + onward[0] };
      return;
    }
    const bound = cost + spanningCost(costs, left) +
      Math.min(...left.map((city) => costs[0][city]));
    for (const next of left.toSorted((a, b) => onward[a] - onward[b])) {
      if (bound + onward[next] >= best.cost) return;
      extend([...path, next], cost + onward[next], left.filter((city) => city !== next));
    }
  };
  extend([0], 0, range(costs.length).slice(1));
  return best.tour;
}

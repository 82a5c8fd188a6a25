import { deepStrictEqual, ok } from "node:assert";
import { range } from "../../lib/numeric/arrays.ts";
import { Random } from "../../mod.ts";
import { arrangements } from "../../testing/enumerate.ts";
import { randomInstances, shortestTour, tourLength } from "./tours.ts";

Deno.test("branch and bound finds the shortest of all tours", () => {
  for (const size of [3, 5, 8]) {
    const tours = arrangements(range(size).slice(1)).map((rest) => [0, ...rest]);
    for (const cities of randomInstances(10, size, new Random(size))) {
      const found = shortestTour(cities);
      const least = Math.min(...tours.map((tour) => tourLength(cities, tour)));
      deepStrictEqual(found.toSorted(), range(size));
      ok(Math.abs(tourLength(cities, found) - least) < 1e-12);
    }
  }
});

import { numbersOf } from "../../data/table.ts";
import { argSort, centreAndSpread } from "../../numeric/arrays.ts";
import type { Method } from "../method.ts";
import { regressAlong } from "./regress_along.ts";

/**
 * Orders by variance and regresses along that order (Reisach, Seiler and Weichwald, "Beware of the
 * Simulated DAG!"). It shows how much of a benchmark the scales alone give away.
 */
export const method: Method<Record<never, never>> = {
  assumptions: "Effects are linear and vary more than their causes, in the units given. " +
    "That is common in simulations and seldom true of real data.",
  handles: [],
  maxVariables: 1000,
  settings: {},

  async learn(problem) {
    // Rounding keeps the last bits of standardised columns from deciding the order.
    const order = argSort(
      problem.table.columns.map((column) =>
        Number(centreAndSpread(numbersOf(column)).spread.toPrecision(10))
      ),
    );
    return { parents: await regressAlong(problem, order), order, isIdentified: () => true };
  },
};

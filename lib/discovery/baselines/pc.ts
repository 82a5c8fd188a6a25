import { listNames } from "../../base/errors.ts";
import { numberSetting } from "../../base/settings.ts";
import type { Column } from "../../data/table.ts";
import { quantile } from "../../numeric/arrays.ts";
import type { Method, Problem } from "../method.ts";
import { Rules } from "../search/rules.ts";
import { fisherZ } from "./pc/fisher_z.ts";
import { type Coded, gSquared } from "./pc/g_squared.ts";
import type { IndependenceTest } from "./pc/independence.ts";
import { orientArbitrarily, orientSkeleton } from "./pc/orient.ts";
import { findSkeleton } from "./pc/skeleton.ts";

interface Settings {
  readonly alpha: number;
  readonly maxDepth: number | null;
}

function coded(column: Column): Coded {
  if (column.kind === "categorical") return { codes: column.codes, levels: column.labels.length };
  const { values } = column, low = quantile(values, 1 / 3), high = quantile(values, 2 / 3);
  // Where ties make the cuts equal, the tied value keeps a bin to itself.
  const binOf = (value: number): number => value < low ? 0 : value < high || value === low ? 1 : 2;
  return { codes: Int32Array.from(values, binOf), levels: 3 };
}

function testFor(problem: Problem, alpha: number): IndependenceTest {
  const { columns } = problem.table;
  const numeric = columns.filter(({ kind }) => kind === "numeric").map(({ name }) => name);
  if (numeric.length === columns.length) {
    return fisherZ(problem.correlation(), problem.rowCount, alpha);
  }
  if (numeric.length > 0) {
    problem.warn(
      `PC cuts numbers into thirds to test them with categories: ${listNames(numeric)}.`,
    );
  }
  return gSquared(columns.map(coded), alpha);
}

/** PC-stable (Colombo and Maathuis, "Order-Independent Constraint-Based Causal Structure Learning"). */
export const method: Method<Settings> = {
  assumptions:
    "No hidden common causes, no feedback, and no effects that cancel or nearly cancel. " +
    "Numbers depend linearly on their causes.",
  handles: ["categories", "knowledge"],
  maxVariables: 2000,
  settings: {
    alpha: numberSetting(0.01, "The level of each independence test", { above: 0, max: 1 }),
    maxDepth: numberSetting(
      null,
      "The most variables to condition on. Default: as many as seconds of testing allow",
      { integer: true, min: 0 },
    ),
  },

  async learn(problem, { alpha, maxDepth }) {
    const { size, constraints, control } = problem, rules = new Rules(size, constraints, null);
    const skeleton = await findSkeleton(size, testFor(problem, alpha), rules, maxDepth, control);
    if (skeleton.skippedDepth) {
      problem.warn(
        `PC left out the many tests given ${skeleton.skippedDepth} or more variables, so extra edges may remain. Set maxDepth to run them.`,
      );
    }
    return { parents: (control.reason ? orientArbitrarily : orientSkeleton)(skeleton, rules) };
  },
};

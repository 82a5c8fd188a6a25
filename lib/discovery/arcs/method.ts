import { checkNumber } from "../../base/errors.ts";
import { numberSetting } from "../../base/settings.ts";
import { arcsOf, topologicalOrder } from "../../graph/dag.ts";
import { range } from "../../numeric/arrays.ts";
import { anneal, startAnnealing } from "../annealing.ts";
import { proximalGradient } from "../cholesky_factor/descent.ts";
import { RowSolver } from "../cholesky_factor/rows.ts";
import { tunePenalty } from "../cholesky_factor/tuning.ts";
import { precedenceOf } from "../knowledge.ts";
import type { Method } from "../method.ts";
import { gaussianStatistics } from "../scores/samples.ts";
import { bonferroniLevel, refineParents } from "./refine.ts";
import { type Start, START_SETTING, startOrder } from "./start.ts";

interface Settings {
  readonly start: Start;
  readonly steps: number;
  readonly shortestWindow: number;
  readonly longestWindow: number;
  readonly startTemperature: number | null;
  readonly endTemperature: number;
  readonly lambda: number | null;
  readonly gamma: number | null;
  readonly threshold: number;
  readonly alpha: number | null;
}

const GAMMAS = [2, 10, 50, 100];

/** Twenty values from 1 to 0.1, then smaller ones while they stay above twice the sampling error. */
function lambdaGrid(rowCount: number): number[] {
  const grid = range(20).map((i) => 1 - 0.9 * i / 19);
  for (let lambda = 0.08; lambda > 2 / Math.sqrt(rowCount); lambda *= 0.8) grid.push(lambda);
  return grid;
}

/** ARCS (Ye, "Order-based Learning of Bayesian Networks", chapter 2). */
export const method: Method<Settings> = {
  assumptions: "No hidden common causes, no feedback, and no effects that cancel exactly. " +
    "Effects are linear, and each variable has few causes.",
  handles: ["knowledge", "interventions"],
  maxVariables: 2000,
  settings: {
    start: START_SETTING,
    steps: numberSetting(10_000, "Reversals to propose", { integer: true, min: 0 }),
    shortestWindow: numberSetting(2, "The shortest interval to reverse", { integer: true, min: 2 }),
    longestWindow: numberSetting(4, "The longest interval to reverse", { integer: true, min: 2 }),
    startTemperature: numberSetting(null, "Default: 20 from a random order, else 1", { above: 0 }),
    endTemperature: numberSetting(0.1, "The last step's temperature", { above: 0 }),
    lambda: numberSetting(null, "The penalty's slope at 0, per row. Default: by BIC", { min: 0 }),
    gamma: numberSetting(null, "The penalty's concavity. Default: by BIC", { above: 1 }),
    threshold: numberSetting(0.1, "Standardised weights up to this size are dropped", { min: 0 }),
    alpha: numberSetting(
      null,
      "The level of the final Fisher z tests; 1 skips them. Default: 0.005 over their number",
      { above: 0, max: 1 },
    ),
  },
  quickSettings: { steps: 300 },

  async learn(problem, settings) {
    const { size, rowCount, constraints, seed, control } = problem;
    checkNumber("shortestWindow", settings.shortestWindow, { max: settings.longestWindow });
    const precedence = constraints && precedenceOf(constraints, size);
    const wanted = await startOrder(problem, settings.start);
    const first = precedence ? topologicalOrder(precedence, wanted) : wanted;

    const solver = new RowSolver(gaussianStatistics(problem, 0), proximalGradient, constraints);
    const grid = lambdaGrid(rowCount), { lambda, gamma } = settings;
    const tuned = await tunePenalty(solver, first, {
      gammas: gamma === null ? GAMMAS : [gamma],
      lambdas: lambda === null ? grid : [lambda],
      edgeCost: Math.log(Math.max(rowCount, size)),
    }, control);
    if (!tuned) return { parents: solver.required, order: first };

    const { mcp } = tuned, start = startAnnealing(first, tuned.rows);
    const { best, step, accepted } = await anneal(start, {
      ...settings,
      startTemperature: settings.startTemperature ?? (settings.start === "random" ? 20 : 1),
      seed,
      precedence,
      refit: (order, from, to, rows) => solver.refit(order, from, to, mcp, rows),
    }, control);

    const strong = best.fits.map(({ parents, entries, diagonal }, node) =>
      parents.filter((parent, k) =>
        Math.abs(entries[k]) > settings.threshold * diagonal ||
        solver.required[node].includes(parent)
      )
    );
    const alpha = settings.alpha ?? bonferroniLevel(strong);
    return {
      parents: refineParents(solver.statistics, strong, best.order, alpha, solver.required),
      order: best.order,
      resampling: { ...mcp },
      details: {
        ...mcp,
        alpha,
        startScore: start.best.score,
        score: best.score,
        steps: step,
        accepted,
        edgesBeforeTests: arcsOf(strong).length,
      },
    };
  },
};

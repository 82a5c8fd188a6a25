import { choiceSetting, numberSetting } from "../../base/settings.ts";
import { topologicalOrder } from "../../graph/dag.ts";
import { range } from "../../numeric/arrays.ts";
import type { Matrix } from "../../numeric/matrix.ts";
import { Random } from "../../numeric/random.ts";
import { coordinateDescent } from "../cholesky_factor/descent.ts";
import { RowSolver } from "../cholesky_factor/rows.ts";
import { factorAt, type TunedFactor, tunePenalty } from "../cholesky_factor/tuning.ts";
import { precedenceOf } from "../knowledge.ts";
import type { Method } from "../method.ts";
import { gaussianStatistics } from "../scores/samples.ts";
import { alternate, type Alternation } from "./alternate.ts";

interface Settings extends Omit<Alternation, "mcp" | "mu" | "stepSize" | "precedence"> {
  readonly stepSize: number | null;
  readonly mu: number | null;
  readonly lambda: number | null;
  readonly gamma: number;
  readonly ebic: number;
}

const MUS = [0.03, 0.1];
const STEP_SIZES = [0.01, 0.1];
const LAMBDA_COUNT = 60;

/** From the largest correlation, which empties the graph, geometrically down to 1% of it. */
function lambdaGrid({ rows, values }: Matrix): number[] {
  const largest = values.reduce(
    (most, value, at) => at % (rows + 1) === 0 ? most : Math.max(most, Math.abs(value)),
    0,
  );
  return range(LAMBDA_COUNT).map((i) => largest * 0.01 ** (i / (LAMBDA_COUNT - 1)));
}

function relaxationGrid(settings: Settings): { mu: number; stepSize: number }[] {
  const stepSizes = settings.stepSize === null ? STEP_SIZES : [settings.stepSize];
  return (settings.mu === null ? MUS : [settings.mu])
    .flatMap((mu) => stepSizes.map((stepSize) => ({ mu, stepSize })));
}

/** RRCF (Dallakyan and Pourahmadi, "Learning Bayesian Networks through Birkhoff Polytope"). */
export const method: Method<Settings> = {
  assumptions: "No hidden common causes, no feedback, and no effects that cancel exactly. " +
    "Effects are linear, and each variable has few causes. The order may be a poor local optimum.",
  handles: ["knowledge"],
  maxVariables: 1000,
  settings: {
    mu: numberSetting(null, "The pull towards permutations. Default: by extended BIC", { min: 0 }),
    lambda: numberSetting(null, "The penalty's slope at 0. Default: by extended BIC", { min: 0 }),
    gamma: numberSetting(2, "The penalty's concavity", { above: 1 }),
    ebic: numberSetting(0.25, "The extended BIC's weight on the number of variables", { min: 0 }),
    iterations: numberSetting(100, "The most turns of order and factor", { integer: true, min: 0 }),
    patience: numberSetting(20, "End after this many turns without a better score", {
      integer: true,
      min: 1,
    }),
    gradientSteps: numberSetting(5, "The most projected steps per turn", {
      integer: true,
      min: 1,
    }),
    stepSize: numberSetting(
      null,
      "The length of a step before projection. Default: by extended BIC",
      { above: 0 },
    ),
    rounding: choiceSetting(["sampling", "assignment"], "How a relaxed order becomes an order"),
    samples: numberSetting(100, "Orders to draw when sampling", { integer: true, min: 1 }),
  },
  quickSettings: { iterations: 5, samples: 20 },

  async learn(problem, settings) {
    const { size, rowCount, constraints, control } = problem;
    const solver = new RowSolver(gaussianStatistics(problem, 0), coordinateDescent, constraints);
    const grid = {
      gammas: [settings.gamma],
      lambdas: settings.lambda === null ? lambdaGrid(problem.correlation()) : [settings.lambda],
      edgeCost: Math.log(rowCount) + 4 * settings.ebic * Math.log(size),
    };
    const random = new Random(problem.seed, "rrcf"), shuffled = random.permutation(size);
    const precedence = constraints && precedenceOf(constraints, size);
    const first = precedence ? topologicalOrder(precedence, shuffled) : shuffled;
    const pilot = await tunePenalty(solver, first, grid, control);
    if (!pilot) return { parents: solver.required, order: first };

    let best: (TunedFactor & { order: readonly number[]; found: object }) | undefined;
    for (const { mu, stepSize } of relaxationGrid(settings)) {
      const plan = { ...settings, mcp: pilot.mcp, mu, stepSize, precedence };
      const outcome = await alternate(solver, plan, random.fork(mu, stepSize), control);
      if (!outcome) break;
      const { order, turn } = outcome;
      // A stop cuts the path short, but the pilot's penalty still gives this order a fair graph.
      const tuned = await tunePenalty(solver, order, grid, control);
      const factor = tuned && !control.reason
        ? tuned
        : factorAt(solver, order, pilot.mcp, grid.edgeCost);
      if (!best || factor.criterion < best.criterion) {
        best = { ...factor, order, found: { mu, stepSize, turn } };
      }
    }
    const { order, rows, mcp, criterion, found } = best ?? { ...pilot, order: first, found: {} };
    return {
      parents: rows.map(({ parents }) => parents),
      order,
      resampling: { ...mcp },
      details: { ...mcp, ...found, extendedBic: criterion },
    };
  },
};

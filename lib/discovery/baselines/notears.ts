import type { Control } from "../../base/control.ts";
import { InputError, quote } from "../../base/errors.ts";
import { booleanSetting, numberSetting } from "../../base/settings.ts";
import { numbersOf } from "../../data/table.ts";
import { reachable } from "../../graph/dag.ts";
import { centreAndSpread, range } from "../../numeric/arrays.ts";
import type { Matrix } from "../../numeric/matrix.ts";
import type { Method, Problem } from "../method.ts";
import { NotearsObjective } from "./notears/objective.ts";
import { minimiseWithL1 } from "./notears/orthant_lbfgs.ts";

interface Settings {
  readonly lambda: number;
  readonly threshold: number;
  readonly standardise: boolean;
}

const CYCLICITY_TOLERANCE = 1e-8;
const MAX_RHO = 1e16;
const MAX_ROUNDS = 100;

function covarianceOf(problem: Problem): Matrix {
  const spreads = problem.table.columns.map((column) => {
    const { spread } = centreAndSpread(numbersOf(column));
    if (spread < 1e50 && spread > 1e-50) return spread;
    throw new InputError(
      `Column ${
        quote(column.name)
      } has a spread of ${spread}, too extreme for notears. Set standardise.`,
    );
  });
  const { rows, columns, values } = problem.correlation();
  const scaled = values.map((value, at) =>
    value * spreads[Math.floor(at / rows)] * spreads[at % rows]
  );
  return { rows, columns, values: scaled };
}

/** Dual ascent on the acyclicity constraint, raising its weight until each round quarters it. */
async function fitWeights(
  covariance: Matrix,
  lambda: number,
  control: Control,
): Promise<Float64Array> {
  const objective = new NotearsObjective(covariance);
  let weights: Float64Array = new Float64Array(covariance.values.length), cyclicity = Infinity;
  for (let round = 0; round < MAX_ROUNDS && cyclicity > CYCLICITY_TOLERANCE; round++) {
    weights = await minimiseWithL1(objective, weights, lambda, control);
    if (control.shouldStop() || objective.rho >= MAX_RHO) break;
    if (objective.cyclicity > cyclicity / 4) objective.rho *= 10;
    else objective.alpha += objective.rho * (cyclicity = objective.cyclicity);
  }
  return weights;
}

/** The edges at or above the threshold, strongest first, leaving out any that would close a cycle. */
function strongEdges(weights: Float64Array, size: number, threshold: number): number[][] {
  const parents = range(size).map((): number[] => []);
  const strong = range(weights.length)
    .filter((at) => weights[at] !== 0 && Math.abs(weights[at]) >= threshold)
    .sort((a, b) => Math.abs(weights[b]) - Math.abs(weights[a]));
  for (const at of strong) {
    const from = Math.floor(at / size), to = at % size;
    if (!reachable(parents, [from])[to]) parents[to].push(from);
  }
  return parents;
}

/** Linear NOTEARS (Zheng et al., "DAGs with NO TEARS: Continuous Optimization for Structure Learning"). */
export const method: Method<Settings> = {
  assumptions: "No hidden common causes and no feedback. Effects are linear, and all noise terms " +
    "have the same variance in the units given, which standardising undoes.",
  handles: [],
  maxVariables: 500,
  settings: {
    lambda: numberSetting(0.1, "The weight of the L1 penalty", { min: 0 }),
    threshold: numberSetting(0.3, "Edges with smaller weights are dropped", { min: 0 }),
    standardise: booleanSetting(false, "Give every column variance 1 first"),
  },

  async learn(problem, { lambda, threshold, standardise }) {
    const covariance = standardise ? problem.correlation() : covarianceOf(problem);
    const weights = await fitWeights(covariance, lambda, problem.control);
    return { parents: strongEdges(weights, problem.size, threshold) };
  },
};

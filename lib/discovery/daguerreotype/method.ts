import { Adam, parameter } from "../../autodiff/mod.ts";
import type { Control } from "../../base/control.ts";
import { InputError } from "../../base/errors.ts";
import { argSort, dot, quantile } from "../../numeric/arrays.ts";
import { Random } from "../../numeric/random.ts";
import { sparseMapOrders, sparsemaxOrders } from "../../permutation/permutahedron/mod.ts";
import type { Method } from "../method.ts";
import { Plateau } from "../plateau.ts";
import { edgeModelOf, relativeSpreads } from "./edge_model.ts";
import { bilevelObjective, jointObjective, type Objective } from "./objectives.ts";
import { type DaguerreotypeSettings, SETTINGS } from "./settings.ts";

interface Search {
  readonly order: number[];
  readonly steps: number;
  /** The number of orders with positive probability in the last step. */
  readonly support: number;
}

// Breaks ties at random. From exact ties SparseMAP gives an order and its reverse, and every later
// step keeps that mirror symmetry, which shuts out nearly all orders.
const JITTER = 1e-3;

/** The outer problem: gradient descent on one score per variable. Low scores come first. */
async function learnOrder(
  start: readonly number[],
  objective: Objective,
  settings: DaguerreotypeSettings,
  random: Random,
  control: Control,
): Promise<Search> {
  const { k: limit, temperature, l2, learningRate } = settings;
  const operator = settings.operator === "sparsemap" ? sparseMapOrders : sparsemaxOrders;
  const scores = parameter(start.map((score) => score + JITTER * random.normal()));
  const optimizer = new Adam([scores], { learningRate, weightDecay: 2 * l2 });
  const plateau = new Plateau(settings.patience);
  let steps = 0, support = 1;
  while (steps < settings.steps && await control.proceed("Learning the order", steps)) {
    const distribution = operator(scores.data, { limit, temperature });
    const losses = objective(distribution);
    if (!losses?.every(Number.isFinite)) break;
    const loss = dot(distribution.probabilities, losses) + l2 * dot(scores.data, scores.data);
    scores.gradient.set(distribution.gradient(losses));
    optimizer.update();
    steps++;
    support = losses.length;
    if (plateau.isReachedBy(loss)) break;
  }
  return { order: argSort(scores.data), steps, support };
}

/** DAGuerreotype, from "DAG Learning on the Permutahedron". */
export const method: Method<DaguerreotypeSettings> = {
  assumptions: "No hidden common causes, and additive noise with the same variance in every " +
    "variable, on the scale that is fitted. Edges are linear unless the setting edges is mlp.",
  handles: [],
  maxVariables: 200,
  settings: SETTINGS,
  quickSettings: { steps: 20, innerSteps: 50, finalSteps: 250 },
  async learn(problem, settings) {
    const model = edgeModelOf(problem, settings), { equations } = model, { control } = problem;
    const random = new Random(problem.seed, "daguerreotype"),
      isJoint = settings.training === "joint";
    if (isJoint && !equations) {
      throw new InputError(
        "Joint training needs differentiable edges: use edges linear or mlp, not lars.",
      );
    }
    const objective = isJoint
      ? jointObjective(equations!, settings, random.fork("edges"))
      : bilevelObjective(model.misfit, control);
    const variances = relativeSpreads(problem).map((spread) => spread ** 2);
    const middle = quantile(variances, 0.5);
    const start = variances.map((variance) => settings.start === "zero" ? 0 : variance - middle);
    const { order, ...details } = await learnOrder(start, objective, settings, random, control);
    return { order, parents: model.prune(order), details };
  },
};

import { numbersOf } from "../../data/table.ts";
import { centreAndSpread, mean } from "../../numeric/arrays.ts";
import { regress } from "../../numeric/cholesky.ts";
import { adaptiveLassoByBic } from "../../numeric/lars.ts";
import type { Matrix } from "../../numeric/matrix.ts";
import { gram } from "../../numeric/products.ts";
import { Random } from "../../numeric/random.ts";
import type { Problem } from "../method.ts";
import { predecessorsOf } from "../pruning/cam_pruning.ts";
import { type Equations, LinearEquations } from "./equations.ts";
import { type Family, fitFamilies } from "./gated_model.ts";
import { MlpEquations } from "./mlp_equations.ts";
import type { DaguerreotypeSettings } from "./settings.ts";

/** A way to fit variables to their predecessors. */
export interface EdgeModel {
  /** Absent where the fit is not differentiable. */
  readonly equations?: Equations;
  /** The mean squared residual of a family's sparse fit. It depends on the seed and the family alone. */
  misfit(family: Family): number;
  /** The parents that the last, longer fit keeps under `order`. */
  prune(order: readonly number[]): number[][];
}

/** Each column's standard deviation, over the root mean square of them all. */
export function relativeSpreads({ table }: Problem): number[] {
  const spreads = table.columns.map((column) => centreAndSpread(numbersOf(column)).spread);
  const largest = Math.max(...spreads);
  const unit = largest * Math.sqrt(mean(spreads.map((spread) => (spread / largest) ** 2)));
  return spreads.map((spread) => spread / unit);
}

function larsModel(covariance: Matrix, rowCount: number): EdgeModel {
  return {
    misfit: ({ node, inputs }) =>
      adaptiveLassoByBic(covariance, node, inputs, rowCount).residualVariance,
    prune: (order) =>
      predecessorsOf(order).map((inputs, node) => {
        const { coefficients } = adaptiveLassoByBic(covariance, node, inputs, rowCount);
        return inputs.filter((_, index) => coefficients[index] !== 0);
      }),
  };
}

// A stopped run still owes a graph, so its last fit gets this long.
const GRACE_MILLISECONDS = 500;

function gatedModel(
  equations: Equations,
  covariance: Matrix,
  settings: DaguerreotypeSettings,
  { seed, control }: Problem,
): EdgeModel {
  const { size } = equations, { innerSteps, finalPatience, finalSteps } = settings;
  // The logarithm in the loss ties a family to all others. Holding their share at its least-squares
  // value, which differs little between orders, lets each family be fitted alone.
  const typical = predecessorsOf(new Random(seed, "typical").permutation(size))
    .map((inputs, node) => regress(covariance, node, inputs).residualVariance);
  const elsewhere = mean(typical) * (size - 1);
  return {
    equations,
    misfit(family) {
      // A variable's families are compared with each other, so they meet the same random numbers.
      // One family's loss is too noisy to stop early on.
      const random = new Random(seed, "family", family.node);
      const budget = { steps: innerSteps, patience: Infinity, elsewhere };
      return fitFamilies([family], equations, settings, budget, random)[0].misfit(family.inputs);
    },
    prune(order) {
      const families = predecessorsOf(order).map((inputs, node) => ({ node, inputs }));
      const deadline = performance.now() + GRACE_MILLISECONDS;
      return fitFamilies(families, equations, settings, {
        steps: finalSteps,
        patience: finalPatience,
        elsewhere: 0,
        shouldStop: () => control.shouldStop() && performance.now() > deadline,
      }, new Random(seed, "final")).map((fit, node) => fit.parentsAmong(families[node].inputs));
    },
  };
}

/** The edge model that the settings name. */
export function edgeModelOf(problem: Problem, settings: DaguerreotypeSettings): EdgeModel {
  const isRaw = settings.scale === "raw", { standardised } = problem;
  const columns = isRaw
    ? relativeSpreads(problem).map((spread, node) => standardised[node].map((x) => x * spread))
    : standardised;
  const covariance = isRaw ? gram(columns) : problem.correlation();
  if (settings.edges === "lars") return larsModel(covariance, problem.rowCount);
  const equations = settings.edges === "linear"
    ? new LinearEquations(covariance)
    : new MlpEquations(columns, settings, new Random(problem.seed, "batches"));
  return gatedModel(equations, covariance, settings, problem);
}

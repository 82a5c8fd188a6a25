import { InputError } from "../../base/errors.ts";
import type { Method } from "../method.ts";
import { pairwiseOrder } from "./pairwise_order.ts";
import { regressAlong } from "./regress_along.ts";

/**
 * Shimizu et al., "DirectLiNGAM: A Direct Method for Learning a Linear Non-Gaussian Structural
 * Equation Model", with pairwise likelihood ratios.
 */
export const method: Method<Record<never, never>> = {
  assumptions: "No hidden common causes and no feedback. Effects are linear, and the noise of " +
    "every variable but one is not Gaussian.",
  handles: [],
  maxVariables: 1000,
  settings: {},

  async learn(problem) {
    const { size, rowCount } = problem;
    if (rowCount <= size) {
      throw new InputError(
        `Method direct-lingam needs more rows than variables; found ${rowCount} and ${size}. Try score-lingam.`,
      );
    }
    const order = await pairwiseOrder(problem.standardised, problem.control);
    return { parents: await regressAlong(problem, order), order, isIdentified: () => true };
  },
};

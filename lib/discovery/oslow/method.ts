import { Random } from "../../numeric/random.ts";
import type { Method } from "../method.ts";
import { pruneAlong, PRUNING_SETTINGS, type PruningSettings } from "../pruning/prune_order.ts";
import { MAX_VARIABLES, OSLOW_SETTINGS, type OslowSettings } from "./settings.ts";
import { FlowTrainer } from "./train.ts";

/** OSLow, from "Order-based Structure Learning with Normalizing Flows". */
export const method: Method<OslowSettings & PruningSettings> = {
  assumptions: "No hidden common causes. Each variable is noise of the chosen law, shifted and " +
    "scaled by smooth functions of its parents. Linear Gaussian data leave the order open.",
  handles: [],
  maxVariables: MAX_VARIABLES,
  settings: { ...OSLOW_SETTINGS, ...PRUNING_SETTINGS },
  quickSettings: { epochs: 10, flowEpochs: 3, orderEpochs: 2, samples: 16, width: 0.25 },
  async learn(problem, settings) {
    const { standardised, seed, control } = problem;
    const trainer = new FlowTrainer(standardised, settings, new Random(seed, "oslow"), control);
    const { order, loss } = await trainer.learnOrder();
    return {
      order,
      parents: await pruneAlong(problem, order, settings),
      isIdentified: () => true,
      details: { loss: Number.isFinite(loss) ? loss : null },
    };
  },
};

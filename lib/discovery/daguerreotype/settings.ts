import { choiceSetting, numberSetting, type SettingsOf } from "../../base/settings.ts";

export interface DaguerreotypeSettings {
  readonly operator: "sparsemap" | "sparsemax";
  readonly edges: "linear" | "mlp" | "lars";
  readonly training: "bilevel" | "joint";
  readonly start: "zero" | "variance";
  readonly scale: "standardised" | "raw";
  readonly k: number;
  readonly temperature: number;
  readonly lambda: number | null;
  readonly l2: number;
  readonly learningRate: number;
  readonly steps: number;
  readonly patience: number;
  readonly innerRate: number;
  readonly innerSteps: number;
  readonly finalSteps: number;
  readonly finalPatience: number;
  readonly hidden: number;
  readonly activation: "sigmoid" | "leaky-relu";
  readonly batchSize: number | null;
}

const COUNT = { integer: true, min: 1 };

export const SETTINGS: SettingsOf<DaguerreotypeSettings> = {
  operator: choiceSetting(["sparsemap", "sparsemax"], "From scores to a few orders"),
  edges: choiceSetting(["linear", "mlp", "lars"], "How a variable is fitted to its predecessors"),
  training: choiceSetting(["bilevel", "joint"], "Refit the edges for each order, or share them"),
  start: choiceSetting(["zero", "variance"], "The scores at the start"),
  scale: choiceSetting(["standardised", "raw"], "Whether columns keep their relative scales"),
  k: numberSetting(100, "The most orders (sparsemax) or iterations (SparseMAP)", {
    integer: true,
    min: 2,
    max: 10_000,
  }),
  temperature: numberSetting(1, "Divides the scores", { above: 0 }),
  lambda: numberSetting(null, "The price of an open gate; by default the paper's", { min: 0 }),
  l2: numberSetting(0.0005, "The L2 penalty on scores and weights", { min: 0 }),
  learningRate: numberSetting(0.1, "Adam's step size", { above: 0, max: 10 }),
  steps: numberSetting(5000, "The most steps on the scores", { integer: true, min: 0 }),
  patience: numberSetting(100, "Steps without a lower loss that end the search", COUNT),
  innerRate: numberSetting(0.1, "The step size in fitting edges", { above: 0, max: 10 }),
  innerSteps: numberSetting(200, "Steps in fitting a variable to its predecessors", COUNT),
  finalSteps: numberSetting(1000, "The most steps in fitting the last order's edges", COUNT),
  finalPatience: numberSetting(50, "Steps without a lower loss that end that fit", COUNT),
  hidden: numberSetting(50, "Hidden units per variable, for MLP edges", { ...COUNT, max: 1000 }),
  activation: choiceSetting(["leaky-relu", "sigmoid"], "Of the hidden units"),
  batchSize: numberSetting(null, "Rows per step for MLP edges; by default all", COUNT),
};

/** The given pruning strength, or the one that the authors tuned on simulations for this variant. */
export function pruningOf({ lambda, training, operator, edges }: DaguerreotypeSettings): number {
  if (lambda !== null) return lambda;
  if (training === "bilevel") return 0.01;
  return (operator === "sparsemap" ? 0.01 : 0.001) / (edges === "mlp" ? 10 : 1);
}

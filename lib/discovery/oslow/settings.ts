import { choiceSetting, numberSetting, type SettingsOf } from "../../base/settings.ts";

/** How the flow and its order are trained. */
export interface OslowSettings {
  /** The law of the noise. Default: `"normal"`. */
  readonly base: "normal" | "laplace";
  /** How the order is learned; the Sinkhorn learners are the paper's ablations. Default: `"boltzmann"`. */
  readonly learner: "boltzmann" | "gumbel-sinkhorn" | "soft-sinkhorn";
  /** Passes over the rows, both kinds of phase together. Default: 1500. */
  readonly epochs: number;
  /** The most epochs in a phase that trains the flow. Default: 100. */
  readonly flowEpochs: number;
  /** The most epochs in a phase that trains the order. Default: 80. */
  readonly orderEpochs: number;
  /** A phase ends after this many epochs without a lower loss. Default: 25. */
  readonly patience: number;
  /** Rows per step. Default: 128. */
  readonly batchSize: number;
  /** Orders drawn per step. Default: 128. */
  readonly samples: number;
  /** Rows of the batch on which each drawn order is judged; more when few orders differ. Default: 8. */
  readonly rowsPerOrder: number;
  /** The scale of the Gumbel noise at the start; it falls linearly to 0. Default: 2. */
  readonly gumbelScale: number;
  /** AdamW's step size. Default: 0.01. */
  readonly learningRate: number;
  /** Multiplies the hidden layers' sizes. Default: 1. */
  readonly width: number;
  /** While the order is learned, a value this many standard deviations from the median is replaced by it. Default: 5. */
  readonly outliers: number;
}

const COUNT = { integer: true, min: 1 };

export const OSLOW_SETTINGS: SettingsOf<OslowSettings> = {
  base: choiceSetting(["normal", "laplace"], "The law of the noise"),
  learner: choiceSetting(
    ["boltzmann", "gumbel-sinkhorn", "soft-sinkhorn"],
    "How the order is learned",
  ),
  epochs: numberSetting(1500, "Passes over the rows", { integer: true, min: 2 }),
  flowEpochs: numberSetting(100, "The most epochs in a phase that trains the flow", COUNT),
  orderEpochs: numberSetting(80, "The most epochs in a phase that trains the order", COUNT),
  patience: numberSetting(25, "Epochs without a lower loss that end a phase", COUNT),
  batchSize: numberSetting(128, "Rows per step", COUNT),
  samples: numberSetting(128, "Orders drawn per step", { integer: true, min: 2, max: 1e5 }),
  rowsPerOrder: numberSetting(8, "Rows on which each drawn order is judged", COUNT),
  gumbelScale: numberSetting(2, "The Gumbel noise's scale at the start", { above: 0 }),
  learningRate: numberSetting(0.01, "AdamW's step size", { above: 0, max: 1 }),
  width: numberSetting(1, "Multiplies the hidden layers' sizes", { above: 0, max: 8 }),
  outliers: numberSetting(5, "Standard deviations from the median beyond which it stands in", {
    above: 0,
  }),
};

/** Each matching costs the cube of the variables, and the paper's own results fade by 25. */
export const MAX_VARIABLES = 50;

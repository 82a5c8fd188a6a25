import { InputError } from "../../base/errors.ts";
import {
  choiceSetting,
  numberSetting,
  type Setting,
  type SettingsOf,
} from "../../base/settings.ts";

/** How DARLS searches, wherever its sites are. */
export interface DarlsSettings {
  /** The weight of the group lasso. Default: `null`, which chooses it by BIC. */
  readonly lambda: number | null;
  /** Annealing steps. Default: `null`, which is 1000 or, if more, 5 per pair of variables. */
  readonly steps: number | null;
  /** The longest interval of the order that a step reverses. Default: 16. */
  readonly longestWindow: number;
  /** In nats per row. Default: 0.05. */
  readonly startTemperature: number;
  /** In nats per row. Default: 0.00005. */
  readonly endTemperature: number;
  /** Edges weaker than this share of the strongest are dropped. Default: 0.1. */
  readonly threshold: number;
  /** How far a fit may be from optimal, as a share of `lambda`. Default: 0.01. */
  readonly tolerance: number;
  /** The Poisson columns, or `"all"` for every column of counts. Default: none. */
  readonly poisson: "all" | readonly string[];
  /** Whether each Gaussian node has its own noise variance, or all share one. Default: `"free"`. */
  readonly variance: "free" | "equal";
}

const poissonSetting: Setting<DarlsSettings["poisson"]> = {
  fallback: [],
  help: "columns to model as Poisson counts: names joined by commas, or all",
  read(name, value) {
    if (value === "all") return value;
    const names = typeof value === "string" ? value.split(",").filter(Boolean) : value;
    if (Array.isArray(names) && names.every((one) => typeof one === "string")) return names;
    throw new InputError(`${name} must be "all" or a list of column names.`);
  },
};

export const SETTINGS: SettingsOf<DarlsSettings> = {
  lambda: numberSetting(null, "weight of the group lasso (default: by BIC)", { above: 0 }),
  steps: numberSetting(null, "annealing steps (default: 1000, or 5 per pair of variables)", {
    integer: true,
    min: 0,
  }),
  longestWindow: numberSetting(16, "longest interval that a step reverses", {
    integer: true,
    min: 2,
  }),
  startTemperature: numberSetting(5e-2, "first temperature, in nats per row", { above: 0 }),
  endTemperature: numberSetting(5e-5, "last temperature, in nats per row", { above: 0 }),
  threshold: numberSetting(0.1, "drop edges weaker than this share of the strongest", {
    min: 0,
    max: 1,
  }),
  tolerance: numberSetting(0.01, "accuracy of each fit, as a share of lambda", {
    above: 0,
    max: 1,
  }),
  poisson: poissonSetting,
  variance: choiceSetting(["free", "equal"], "noise variances of the Gaussian nodes"),
};

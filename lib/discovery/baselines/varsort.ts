import { numbersOf } from "../../data/table.ts";
import { argSort, centreAndSpread } from "../../numeric/arrays.ts";
import type { Method } from "../method.ts";
import {
  CAM_PRUNING_SETTINGS,
  camPrune,
  type CamPruningSettings,
  predecessorsOf,
} from "../pruning/cam_pruning.ts";
import { splineMoments } from "../pruning/spline_basis.ts";

/** Orders the variables by variance and prunes as CAM does: a check of what scale alone gives away. */
export const method: Method<CamPruningSettings> = {
  assumptions: "Effects have larger variances than their causes, in the data's own units. " +
    "That is common in simulations and rare elsewhere; on standardised data the order is arbitrary.",
  handles: [],
  maxVariables: 100,
  settings: CAM_PRUNING_SETTINGS,
  async learn({ table, standardised, control }, { basisSize, cutoff }) {
    const order = argSort(table.columns.map((column) => centreAndSpread(numbersOf(column)).spread));
    const moments = splineMoments(standardised, basisSize);
    return { order, parents: await camPrune(moments, predecessorsOf(order), cutoff, control) };
  },
};

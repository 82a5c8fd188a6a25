import type { Control } from "../../base/control.ts";
import { numberSetting, type SettingsOf } from "../../base/settings.ts";
import type { Parents } from "../../graph/dag.ts";
import { termPValues } from "./additive_model.ts";
import type { SplineMoments } from "./spline_basis.ts";

/** The settings of every method that ends in CAM pruning. */
export interface CamPruningSettings {
  readonly basisSize: number;
  readonly cutoff: number;
}

export const CAM_PRUNING_SETTINGS: SettingsOf<CamPruningSettings> = {
  basisSize: numberSetting(10, "Basis functions per spline", { integer: true, min: 2, max: 20 }),
  cutoff: numberSetting(0.001, "The p-value below which CAM pruning keeps an edge", {
    above: 0,
    max: 1,
  }),
};

/** The complete DAG of an order. */
export function predecessorsOf(order: readonly number[]): number[][] {
  const parents = new Array<number[]>(order.length);
  order.forEach((node, place) => parents[node] = order.slice(0, place));
  return parents;
}

// A search that was stopped still owes a graph, so its pruning gets this long.
const GRACE_MILLISECONDS = 500;

/** Keeps the candidate parents whose smooth term is significant in an additive model of all of them. */
export async function camPrune(
  moments: SplineMoments,
  candidates: Parents,
  cutoff: number,
  control: Control,
): Promise<number[][]> {
  const parents = candidates.map((): number[] => []), started = performance.now();
  for (const [node, family] of candidates.entries()) {
    const isStopped = !await control.proceed("Pruning", node, candidates.length);
    if (isStopped && performance.now() > started + GRACE_MILLISECONDS) break;
    const pValues = termPValues(moments, node, family);
    parents[node] = family.filter((_, index) => pValues[index] < cutoff);
  }
  return parents;
}

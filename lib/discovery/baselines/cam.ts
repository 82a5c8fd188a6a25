import type { Control } from "../../base/control.ts";
import { numberSetting } from "../../base/settings.ts";
import { reachable, topologicalOrder } from "../../graph/dag.ts";
import { range } from "../../numeric/arrays.ts";
import type { Method } from "../method.ts";
import { CAM_PRUNING_SETTINGS, camPrune, type CamPruningSettings } from "../pruning/cam_pruning.ts";
import { type SplineMoments, splineMoments } from "../pruning/spline_basis.ts";
import { type Extension, GrowingRegression } from "./cam_regression.ts";

interface Settings extends CamPruningSettings {
  readonly maxParents: number | null;
}

/** Adds the edge that raises the likelihood most, again and again, until none can be added. */
async function growGraph(
  moments: SplineMoments,
  maxParents: number,
  control: Control,
): Promise<number[][]> {
  const size = moments.terms.length, nodes = range(size);
  const regressions = nodes.map((node) => new GrowingRegression(moments, node, maxParents));
  const parents = regressions.map((regression) => regression.parents);
  const children = nodes.map((): number[] => []);
  const rank = (node: number, candidates: number[]): Extension[] =>
    parents[node].length === maxParents ? [] : candidates
      .flatMap((parent) => regressions[node].extension(parent) ?? [])
      .sort((a, b) => b.gain - a.gain);
  const offers = nodes.map((node) => rank(node, nodes.filter((other) => other !== node)));
  for (
    let edges = 0;
    await control.proceed("Adding edges", edges, size * (size - 1) / 2);
    edges++
  ) {
    const open = nodes.filter((node) => offers[node].length > 0);
    if (open.length === 0) break;
    const head = open.reduce((a, b) => offers[b][0].gain > offers[a][0].gain ? b : a);
    const [best, ...others] = offers[head];
    regressions[head].extend(best);
    children[best.parent].push(head);
    offers[head] = rank(head, others.map(({ parent }) => parent));
    const above = reachable(parents, [best.parent]), below = reachable(children, [head]);
    for (const node of nodes) {
      if (above[node]) offers[node] = offers[node].filter(({ parent }) => !below[parent]);
    }
  }
  return parents;
}

/** "CAM: Causal Additive Models, High-Dimensional Order Search and Penalized Regression". */
export const method: Method<Settings> = {
  assumptions: "No hidden common causes. Each variable is a sum of smooth nonlinear functions, " +
    "one per parent, plus Gaussian noise of constant variance.",
  handles: [],
  maxVariables: 100,
  settings: {
    maxParents: numberSetting(
      null,
      "The most parents before pruning; by default rows / 20, up to 30",
      {
        integer: true,
        min: 1,
      },
    ),
    ...CAM_PRUNING_SETTINGS,
  },
  async learn({ standardised, size, rowCount, control }, { maxParents, basisSize, cutoff }) {
    const moments = splineMoments(standardised, basisSize);
    const most = Math.min(size - 1, maxParents ?? Math.min(30, Math.ceil(rowCount / 20)));
    const candidates = await growGraph(moments, most, control);
    return {
      order: topologicalOrder(candidates),
      parents: await camPrune(moments, candidates, cutoff, control),
      isIdentified: () => true,
    };
  },
};

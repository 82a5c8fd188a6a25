import { Pdag } from "../../graph/pdag.ts";
import type { Method } from "../method.ts";
import { type ApplyMove, climb } from "./greedy/climb.ts";
import { GREEDY_SETTINGS, type GreedySettings, judgeOf } from "./greedy/judge.ts";

const inDag: ApplyMove = (graph, { kind, from, to }) => {
  if (kind === "delete") graph.unlink(from, to);
  else graph.orient(from, to);
  return { graph, changed: [from, to] };
};

/** From the empty DAG, inserts, deletes or turns the edge that lowers the BIC most, until none does. */
export const method: Method<GreedySettings> = {
  assumptions: "No hidden common causes, no feedback, and no effects that cancel exactly. " +
    "Numbers depend linearly on their causes. The search may end in a local optimum.",
  handles: ["categories", "knowledge", "interventions"],
  maxVariables: 5000,
  settings: GREEDY_SETTINGS,

  async learn(problem, settings) {
    const { graph } = await climb(
      new Pdag(problem.size, problem.constraints?.required),
      ["insert", "delete", "turn"],
      inDag,
      judgeOf(problem, settings),
      problem.control,
    );
    return { parents: graph.parents.map((family) => [...family]) };
  },
};

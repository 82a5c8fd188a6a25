import { consistentExtension, cpdagOf } from "../../graph/pdag.ts";
import type { Method } from "../method.ts";
import { groupSamples } from "../scores/samples.ts";
import { climb } from "./greedy/climb.ts";
import { betweenClasses } from "./greedy/equivalence.ts";
import { GREEDY_SETTINGS, type GreedySettings, judgeOf } from "./greedy/judge.ts";
import type { MoveKind } from "./greedy/moves.ts";

/**
 * Greedy equivalence search (Chickering, "Optimal Structure Identification with Greedy Search").
 * With interventions or knowledge it also turns edges and repeats its phases, as GIES does (Hauser
 * and Bühlmann, "Characterization and Greedy Learning of Interventional Markov Equivalence Classes
 * of Directed Acyclic Graphs").
 */
export const method: Method<GreedySettings> = {
  assumptions: "No hidden common causes, no feedback, and no effects that cancel exactly. " +
    "Numbers depend linearly on their causes.",
  handles: ["categories", "knowledge", "interventions"],
  maxVariables: 2000,
  settings: GREEDY_SETTINGS,

  async learn(problem, settings) {
    const judge = judgeOf(problem, settings), { rules } = judge;
    const { sampleOf, rowSets } = groupSamples(problem.observedRows);
    const isKnown = (from: number, to: number): boolean =>
      sampleOf[from] !== sampleOf[to] || rules.requires(from, to) || !rules.allows(to, from);
    const turns = rowSets.length > 1 || problem.constraints !== undefined;
    const phases: MoveKind[] = turns ? ["insert", "delete", "turn"] : ["insert", "delete"];
    const apply = betweenClasses(isKnown);
    let graph = cpdagOf(rules.required, isKnown), again: boolean;
    do {
      again = false;
      for (const phase of phases) {
        const reached = await climb(graph, [phase], apply, judge, problem.control);
        graph = reached.graph;
        again ||= turns && phase !== "insert" && reached.steps > 0;
      }
    } while (again);
    return { parents: consistentExtension(graph, true) };
  },
};

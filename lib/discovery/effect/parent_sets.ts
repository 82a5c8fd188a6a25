import { InputError } from "../../base/errors.ts";
import { applyMeekRules, type Pdag } from "../../graph/pdag.ts";

/** One way in which the undetermined edges at the cause may point. */
export interface ParentSet {
  readonly parents: readonly number[];
  /** Whether a directed path may then lead from the cause to the outcome. */
  readonly hasPath: boolean;
}

const MAX_SETS = 1024;

/** The nodes from which a path that follows no arrow backwards reaches `target`, avoiding `blocked`. */
export function possibleAncestors(
  graph: Pdag,
  target: number,
  blocked: ReadonlySet<number> = new Set(),
): Set<number> {
  const found = new Set(blocked.has(target) ? [] : [target]);
  for (const node of found) {
    for (const next of [...graph.parents[node], ...graph.neighbours[node]]) {
      if (!blocked.has(next)) found.add(next);
    }
  }
  return found;
}

function oriented(graph: Pdag, from: number, to: number): Pdag {
  const copy = graph.clone();
  copy.orient(from, to);
  return applyMeekRules(copy);
}

/**
 * The parent sets of `cause` that the marks allow, one for each effect on `outcome` that they can
 * lead to. As in IDA with background knowledge, each choice of direction is followed by Meek's
 * rules. Only edges that start a possibly causal path can change the effect, so only they branch.
 */
export function possibleParentSets(marks: Pdag, cause: number, outcome: number): ParentSet[] {
  const sets: ParentSet[] = [];
  const visit = (graph: Pdag): void => {
    const leads = possibleAncestors(graph, outcome, new Set([cause, ...graph.parents[cause]]));
    const open = [...graph.neighbours[cause]], branch = open.find((node) => leads.has(node));
    if (open.length > 0) {
      visit(oriented(graph, cause, branch ?? open[0]));
      if (branch !== undefined) visit(oriented(graph, branch, cause));
      return;
    }
    const hasPath = [...graph.children[cause]].some((child) => leads.has(child));
    if (
      sets.push({ parents: [...graph.parents[cause]].sort((a, b) => a - b), hasPath }) > MAX_SETS
    ) {
      throw new InputError(
        `The undetermined edges at the cause can point in more than ${MAX_SETS} ways. Settle some with background knowledge.`,
      );
    }
  };
  visit(applyMeekRules(marks.clone()));
  const pathless = sets.filter(({ hasPath }) => !hasPath);
  const zero = pathless.find(({ parents }) => parents.includes(outcome)) ?? pathless[0];
  return sets.filter((set) => set.hasPath || set === zero);
}

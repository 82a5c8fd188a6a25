import { InputError, listNames, quote } from "../../base/errors.ts";
import { resolveSettings, type Setting } from "../../base/settings.ts";
import { topologicalOrder } from "../../graph/dag.ts";
import { dagOf, type Graph } from "../../graph/graph.ts";
import { Random } from "../../numeric/random.ts";
import { method as ges } from "../baselines/ges.ts";
import type { Problem } from "../method.ts";
import { isNameList, parseIfJson, usableNames } from "../named_settings.ts";

/** Where annealing starts: GES's graph, a random order, an order of names, or a graph. */
export type Start = "ges" | "random" | readonly string[] | Graph;

/** A start from a word, a list of names, a graph, or any of these as text. */
export const START_SETTING: Setting<Start> = {
  fallback: "ges",
  help: "The first order: ges, random, names joined by commas (causes first), or a graph as JSON",
  read(name, given) {
    const value = parseIfJson(name, given);
    if (value === "ges" || value === "random") return value;
    if (typeof value === "string" && value.includes(",")) return value.split(",");
    if (isNameList(value)) return [...value];
    const { variables, order, edges } = Object(value);
    const isEdge = (edge: unknown): boolean => isNameList([Object(edge).from, Object(edge).to]);
    if (isNameList(variables) && Array.isArray(edges) && edges.every(isEdge)) {
      return {
        variables: [...isNameList(order) ? order : variables],
        edges: edges.map(({ from, to, directed }) => ({ from, to, directed: directed !== false })),
      };
    }
    const found = quote(typeof value === "string" ? value : JSON.stringify(value));
    throw new InputError(
      `${name} must be ges, random, a list of names or a graph; found ${found}.`,
    );
  },
};

function fromNames(problem: Problem, order: readonly string[]): number[] {
  const { names } = problem.table, usable = usableNames(problem, "start", order);
  const repeated = order.filter((name, place) => order.indexOf(name) < place);
  if (repeated.length > 0) throw new InputError(`start repeats ${listNames(repeated)}.`);
  const missing = names.filter((name) => !usable.has(name)).sort();
  if (missing.length > 0) throw new InputError(`start leaves out ${listNames(missing)}.`);
  return order.filter((name) => usable.has(name)).map((name) => names.indexOf(name));
}

/** The order that a start stands for. */
export async function startOrder(problem: Problem, start: Start): Promise<number[]> {
  const shuffled = new Random(problem.seed, "arcs", "start").permutation(problem.size);
  if (start === "random") return shuffled;
  if (start === "ges") {
    const { parents } = await ges.learn(problem, resolveSettings("ges", ges.settings));
    return topologicalOrder(parents, shuffled);
  }
  if (isNameList(start)) return fromNames(problem, start);
  // An edge list omits isolated variables, which may stand anywhere.
  const isolated = shuffled.map((node) => problem.table.names[node]);
  const variables = [...new Set([...start.variables, ...isolated])];
  return fromNames(problem, topologicalOrder(dagOf(start, variables)).map((at) => variables[at]));
}

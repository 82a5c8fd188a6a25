import { InputError } from "../base/errors.ts";
import { quotePath } from "../base/files.ts";
import { readGraph } from "../graph/formats/read.ts";
import { dagOf, type Graph } from "../graph/graph.ts";

/** Whether the variables are `x0`, `x1`, ... in order, as those of a bare matrix are. */
export function isNameless({ variables }: Graph): boolean {
  return variables.length > 0 && variables.every((name, index) => name === `x${index}`);
}

function named(graph: Graph, variables: readonly string[]): Graph {
  const names = new Map(graph.variables.map((name, index) => [name, variables[index]]));
  if (!isNameless(graph) || variables.some((name) => names.has(name))) return graph;
  if (variables.length !== names.size) {
    throw new InputError(
      `It has ${names.size} unnamed variables, but the table has ${variables.length} columns.`,
    );
  }
  const edges = graph.edges.map((edge) => ({
    ...edge,
    from: names.get(edge.from)!,
    to: names.get(edge.to)!,
  }));
  return { variables, edges };
}

/**
 * Reads a command's graph file, in any format; `-` is standard input. A cycle is refused. A bare
 * matrix takes the names of `columns`, by position.
 */
export async function loadGraph(path: string, columns?: readonly string[]): Promise<Graph> {
  const graph = await readGraph(path);
  try {
    dagOf(graph);
    return columns ? named(graph, columns) : graph;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`Cannot use ${quotePath(path)}. ${error.message}`);
  }
}

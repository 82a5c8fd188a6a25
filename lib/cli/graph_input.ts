import { readGraph } from "../graph/formats/read.ts";
import { dagOf, type Graph } from "../graph/graph.ts";
import { InputError } from "../base/errors.ts";
import { quotePath } from "../base/files.ts";

/** Reads a command's graph file, in any format; `-` is standard input. A cycle is refused. */
export async function loadGraph(path: string): Promise<Graph> {
  const graph = await readGraph(path);
  try {
    dagOf(graph);
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(`Cannot use ${quotePath(path)}. ${error.message}`)
      : error;
  }
  return graph;
}

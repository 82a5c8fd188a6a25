import { InputError } from "../../base/errors.ts";
import { parseJson } from "../../data/read/json.ts";
import { type Graph, numberedArcs } from "../graph.ts";
import { GraphBuilder } from "./builder.ts";

const SCHEMA_VERSION = 1;

/** The `variables` and `edges` of a result, without the rest. */
export function formatGraphJson({ variables, edges }: Graph): string {
  return `${JSON.stringify({ schemaVersion: SCHEMA_VERSION, variables, edges }, null, 2)}\n`;
}

function nameOf(value: unknown, what: string): string {
  if (typeof value === "string" || typeof value === "number") return String(value);
  throw new InputError(
    `${what} must be a name; found ${JSON.stringify(value)?.slice(0, 60) ?? "none"}.`,
  );
}

/** Reads a result, a graph, NetworkX's node-link data, or a bare list of edges. */
export function parseGraphJson(text: string): Graph & { readonly order?: readonly string[] } {
  const value = parseJson(text), fields = Array.isArray(value) ? { edges: value } : Object(value);
  const { schemaVersion = SCHEMA_VERSION, nodes, variables = nodes, links, edges = links, order } =
    fields;
  if (Number(schemaVersion) !== SCHEMA_VERSION) {
    throw new InputError(
      `Its schemaVersion is ${
        JSON.stringify(schemaVersion)
      }, but this release reads ${SCHEMA_VERSION}. Update Permuta.`,
    );
  }
  if (!Array.isArray(edges) || !Array.isArray(variables ?? [])) {
    throw new InputError(
      'A graph in JSON needs a list of "edges", and may have a list of "variables".',
    );
  }
  const graph = new GraphBuilder();
  const listed: string[] | undefined = variables?.map((entry: unknown, index: number) =>
    graph.variable(nameOf(Object(entry).id ?? entry, `Variable ${index + 1}`))
  );
  edges.forEach((entry, index) => {
    const edge = Array.isArray(entry)
      ? { from: entry[0], to: entry[1], weight: entry[2] }
      : Object(entry);
    const directed = edge.directed ?? fields.directed ?? true;
    if (typeof directed !== "boolean") {
      throw new InputError(`"directed" of edge ${index + 1} must be true or false.`);
    }
    graph.edge(
      nameOf(edge.from ?? edge.source, `"from" of edge ${index + 1}`),
      nameOf(edge.to ?? edge.target, `"to" of edge ${index + 1}`),
      { ...edge, directed },
    );
  });
  const result = graph.finish();
  if (listed) numberedArcs(result, listed);
  return Object.assign(
    result,
    Array.isArray(order) && { order: order.map((name) => String(name).normalize()) },
  );
}

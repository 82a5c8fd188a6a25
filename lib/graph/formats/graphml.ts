import type { XmlElement } from "@rgrove/parse-xml";
import { InputError, quote } from "../../base/errors.ts";
import type { Graph } from "../graph.ts";
import { GraphBuilder, MEASURES, measuresOf } from "./builder.ts";

/** XML cannot hold most control characters at all, so they are spelt `_x001B_`, as in Office files. */
function escaped(name: string): string {
  return name.toWellFormed().replace(
    /(?![\t\n\r])[\p{Cc}\ufffe\uffff]|_(?=x[\dA-F]{4})/gu,
    (sign) => `_x${sign.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`,
  ).replace(/[&<>"\t\n\r]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function unescaped(text: string): string {
  return text.replace(/_x([\dA-F]{4})_/g, (_, code) => String.fromCharCode(parseInt(code, 16)));
}

/** GraphML. The direction mark is a data field, because NetworkX and igraph refuse mixed graphs. */
export function formatGraphml({ variables, edges }: Graph): string {
  const key = (name: string, owner: string, type: string): string =>
    `  <key id="${name}" for="${owner}" attr.name="${name}" attr.type="${type}"/>`;
  const data = ([name, value]: readonly unknown[]): string => `<data key="${name}">${value}</data>`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
    key("name", "node", "string"),
    key("directed", "edge", "boolean"),
    ...MEASURES.map((name) => key(name, "edge", "double")),
    '  <graph edgedefault="directed">',
    ...variables.map(escaped).map((name) =>
      `    <node id="${name}">${data(["name", name])}</node>`
    ),
    ...edges.map((edge) =>
      `    <edge source="${escaped(edge.from)}" target="${escaped(edge.to)}">${
        [["directed", edge.directed !== false], ...measuresOf(edge)].map(data).join("")
      }</edge>`
    ),
    "  </graph>",
    "</graphml>\n",
  ].join("\n");
}

function childrenNamed({ children }: XmlElement, name: string): XmlElement[] {
  return children.filter((child): child is XmlElement =>
    "attributes" in child && child.name === name
  );
}

/** Reads the first graph of a GraphML file. A node is named by its `name` or `label` field, or its id. */
export async function parseGraphml(text: string): Promise<Graph> {
  const { parseXml } = await import("@rgrove/parse-xml");
  let root: XmlElement;
  try {
    root = parseXml(text.trim()).root!;
  } catch (error) {
    throw new InputError(`It is not valid XML: ${(error as Error).message.split("\n")[0]}.`);
  }
  const [body] = childrenNamed(root, "graph"), graph = new GraphBuilder();
  if (!body) throw new InputError("It is XML, but holds no GraphML graph.");
  const keys = new Map(
    childrenNamed(root, "key").map(({ attributes }) => [attributes.id, attributes["attr.name"]]),
  );
  const fieldsOf = (element: XmlElement): Record<string, string | undefined> =>
    Object.fromEntries(
      childrenNamed(element, "data").map((
        { attributes, text },
      ) => [keys.get(attributes.key), text]),
    );
  const names = new Map(
    childrenNamed(body, "node").map((node) => {
      const { name, label } = fieldsOf(node), { id = "" } = node.attributes;
      return [id, graph.variable(unescaped(name || label || id))];
    }),
  );
  if (new Set(names.values()).size < names.size) {
    throw new InputError("Two of its nodes have the same name.");
  }
  for (const edge of childrenNamed(body, "edge")) {
    const { source, target, directed } = edge.attributes, fields = fieldsOf(edge);
    const [from, to] = [source, target].map((id = "") => {
      if (!names.has(id)) throw new InputError(`An edge names the unknown node ${quote(id)}.`);
      return names.get(id)!;
    });
    const mark = fields.directed ?? directed ?? body.attributes.edgedefault ?? "";
    graph.edge(from, to, { ...fields, directed: !/^(false|0|undirected)$/i.test(mark.trim()) });
  }
  return graph.finish();
}

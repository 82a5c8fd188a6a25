import { shortNumber } from "../../base/number_text.ts";
import type { Graph } from "../graph.ts";
import { measuresOf } from "./builder.ts";

/** Graphviz reads backslashes and entities in a name when it draws it, so both are escaped. */
function quoted(name: string): string {
  const escaped = name.replace(/["\\]/g, "\\$&").replace(/&(?=#?\w+;)/g, "&amp;")
    .replace(/\p{Cc}/gu, (sign) => sign === "\n" ? "\\n" : `&#${sign.charCodeAt(0)};`);
  return `"${escaped}"`;
}

function attributeList(attributes: readonly string[]): string {
  return attributes.length > 0 ? ` [${attributes.join(", ")}]` : "";
}

/** Graphviz renumbers an id with a leading `%`, so that one needs a label. */
function nodeLine(name: string): string {
  return `  ${quoted(name)}${name.startsWith("%") ? ` [label=${quoted(name)}]` : ""};\n`;
}

/** Graphviz's DOT. Its own `weight` steers the layout, so an edge's weight is called `coefficient`. */
export function formatDot({ variables, edges }: Graph): string {
  const lines = edges.map((edge) => {
    const { from, to, weight, confidence, directed } = edge;
    return `  ${quoted(from)} -> ${quoted(to)}${
      attributeList([
        ...directed === false ? ["dir=none"] : [],
        ...weight === undefined ? [] : [`label="${shortNumber(weight)}"`],
        ...confidence === undefined ? [] : [`penwidth=${(0.5 + 2 * confidence).toFixed(2)}`],
        ...measuresOf(edge).map(([name, value]) =>
          `${name === "weight" ? "coefficient" : name}="${value}"`
        ),
      ])
    };\n`;
  });
  return `digraph {\n${variables.map(nodeLine).join("")}${lines.join("")}}\n`;
}

/** DAGitty would take a backslash at the end of a name for an escape of the closing quote. */
function dagittyName(name: string): string {
  return quoted(name).replace(/\\\\"$/, '&#92;"');
}

/** DAGitty's model code: a `dag`, or a `pdag` if some direction is undetermined. */
export function formatDagitty({ variables, edges }: Graph): string {
  const kind = edges.some(({ directed }) => directed === false) ? "pdag" : "dag";
  const lines = edges.map((edge) =>
    `${dagittyName(edge.from)} ${edge.directed === false ? "--" : "->"} ${dagittyName(edge.to)}${
      attributeList(
        measuresOf(edge).map(([name, value]) => `${name === "weight" ? "beta" : name}="${value}"`),
      )
    }\n`
  );
  return `${kind} {\n${variables.map((name) => `${dagittyName(name)}\n`).join("")}${
    lines.join("")
  }}\n`;
}

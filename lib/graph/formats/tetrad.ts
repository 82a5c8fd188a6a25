import { InputError, quote } from "../../base/errors.ts";
import type { Graph } from "../graph.ts";
import { GraphBuilder, refuseMark } from "./builder.ts";

/** Tetrad has no quoting and splits at spaces, commas and semicolons, so these are spelt as in a URL. */
function escapeName(name: string): string {
  return name.replace(
    /[\s\p{Cc},;()]|%(?=[\dA-F]{2})/gu,
    (sign) =>
      [...new TextEncoder().encode(sign)].map((byte) =>
        `%${byte.toString(16).toUpperCase().padStart(2, "0")}`
      ).join(""),
  );
}

/** The name that a word of a Tetrad file stands for. */
export function unescapeName(word: string): string {
  return word.replace(/(%[\dA-F]{2})+/g, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      return run;
    }
  });
}

/** Tetrad's text format, which has no place for weights. */
export function formatTetrad({ variables, edges }: Graph): string {
  const lines = edges.map(({ from, to, directed }, index) =>
    `${index + 1}. ${escapeName(from)} ${directed === false ? "---" : "-->"} ${escapeName(to)}\n`
  );
  return `Graph Nodes:\n${variables.map(escapeName).join(";")}\n\nGraph Edges:\n${lines.join("")}`;
}

/** Reads the nodes and edges of Tetrad's text format, and passes over its other sections. */
export function parseTetrad(text: string): Graph {
  const graph = new GraphBuilder();
  let section = "";
  text.split(/\r\n?|\n/).map((line) => line.trim()).forEach((line, index) => {
    if (/^[A-Z]\w* [^;]*:$/.test(line)) section = line.toLowerCase();
    else if (section === "graph nodes:") {
      for (const word of line.split(/[;,]/)) {
        if (word.trim()) graph.variable(unescapeName(word.trim()));
      }
    } else if (section === "graph edges:" && line !== "") {
      const [, left, mark, right] = /^(?:\d+\.\s+)?(\S+)\s+([-<o]-[->o])\s+(\S+)/.exec(line) ?? [];
      if (!mark) {
        throw new InputError(
          `Line ${index + 1} is not an edge such as "1. a --> b": ${quote(line)}.`,
        );
      }
      const [from, to] = (mark === "<--" ? [right, left] : [left, right]).map(unescapeName);
      if (!["-->", "<--", "---"].includes(mark)) refuseMark(from, mark, to);
      graph.edge(from, to, { directed: mark !== "---" });
    }
  });
  return graph.finish();
}

import { alignColumns } from "../../base/align.ts";
import { InputError, quote } from "../../base/errors.ts";
import type { Edge, Graph } from "../graph.ts";
import { percent, shortNumber } from "../../base/number_text.ts";
import { GraphBuilder, isolatedIn, MEASURES, refuseMark } from "./builder.ts";

const LINE_WIDTH = 96;
const HEADINGS = { weight: "weight", confidence: "confidence", directionConfidence: "direction" };
const NAME = String.raw`"(?:[^"\\]|\\.)*"|[^\s",]+`;
const EDGE = new RegExp(String.raw`^\s*(${NAME})\s+(-?->|---?|<--?|<->)\s+(${NAME})(.*)$`, "s");
const LIST_HEADING = /^(Causal order \(causes first\)|Variables|Without edges):$/;

/** A name as it is, or in JSON's quotes if it holds anything that could be taken for layout. */
export function shownName(name: string): string {
  if (/^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.+/%()[\]-]*$/u.test(name)) return name;
  return JSON.stringify(name).replace(
    /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g,
    (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Words joined by spaces into lines of bounded width. */
export function wrap(words: readonly string[], indent = ""): string[] {
  const lines: string[] = [];
  for (const word of words) {
    if (lines.length > 0 && lines.at(-1)!.length + word.length < LINE_WIDTH) {
      lines[lines.length - 1] += ` ${word}`;
    } else lines.push(indent + word);
  }
  return lines;
}

function nameList(heading: string, names: readonly string[]): string[] {
  return [
    `${heading}:`,
    ...wrap(names.map((name, i) => shownName(name) + (i < names.length - 1 ? "," : "")), "  "),
  ];
}

function edgeTable(edges: readonly Edge[]): string[] {
  const measures = MEASURES.filter((name) => edges.some((edge) => edge[name] !== undefined));
  const rows = edges.map((edge) => [
    "",
    shownName(edge.from),
    edge.directed === false ? "--" : "->",
    shownName(edge.to),
    ...measures.map((name) =>
      edge[name] === undefined ? "." : (name === "weight" ? shortNumber : percent)(edge[name])
    ),
  ]);
  const header = measures.length > 0
    ? [["", "", "", "", ...measures.map((name) => HEADINGS[name])]]
    : [];
  return alignColumns([...header, ...rows], "llllrrr");
}

/** The variables or their order, and a table of the edges, for people to read. */
export function formatText(graph: Graph & { readonly order?: readonly string[] }): string {
  const { edges, order, variables } = graph, isolated = isolatedIn(graph);
  const open = edges.filter(({ directed }) => directed === false).length;
  const counts = `${edges.length}${open > 0 ? `, of which ${open} of undetermined direction` : ""}`;
  return [
    order ? nameList("Causal order (causes first)", order) : nameList("Variables", variables),
    edges.length > 0 ? [`Edges (${counts}):`, ...edgeTable(edges)] : ["No edges."],
    ...edges.length > 0 && isolated.length > 0 ? [nameList("Without edges", isolated)] : [],
  ].map((lines) => `${lines.join("\n")}\n`).join("\n");
}

function linesOf(text: string): string[] {
  return text.split(/\r\n?|\n/).map((line) =>
    line.trim().replace(/^(\w+)(->|<-|--)(\w+)$/, "$1 $2 $3")
  );
}

/** Whether text is what {@linkcode formatText} writes, or just lines such as `a -> b`. */
export function isText(text: string): boolean {
  const lines = linesOf(text).filter((line) => line !== "" && line[0] !== "#");
  return lines.some((line) => LIST_HEADING.test(line)) || EDGE.test(lines[0] ?? "");
}

function nameOf(word: string): string {
  try {
    return word[0] === '"' ? JSON.parse(word) : word;
  } catch {
    throw new InputError(`The name ${quote(word)} has a broken escape.`);
  }
}

/** Reads what {@linkcode formatText} writes, whatever prose surrounds it. */
export function parseText(text: string): Graph & { readonly order?: readonly string[] } {
  const graph = new GraphBuilder(), lines = linesOf(text), order: string[] = [];
  const isBare = !lines.some((line) => LIST_HEADING.test(line));
  let section = isBare ? "Edges" : "", headings = ["weight"];
  lines.forEach((line, index) => {
    if (line === "" || line[0] === "#") return void (section = isBare ? section : "");
    if (LIST_HEADING.test(line) || /^Edges( \(\d.*\))?:$/.test(line)) return void (section = line);
    if (section === "") return;
    if (!section.startsWith("Edges")) {
      const names = line.match(new RegExp(NAME, "gs"))?.map((word) =>
        graph.variable(nameOf(word))
      ) ?? [];
      if (section.startsWith("Causal")) order.push(...names);
      return;
    }
    const [, left, mark, right, rest] = EDGE.exec(line) ?? [];
    if (!mark) {
      headings = line.split(/\s+/);
      if (headings.every((word) => Object.values(HEADINGS).includes(word))) return;
      throw new InputError(`Line ${index + 1} is not an edge such as "a -> b": ${quote(line)}.`);
    }
    const [from, to] = (mark[0] === "<" ? [right, left] : [left, right]).map(nameOf),
      cells = rest.trim().split(/\s+/);
    if (mark === "<->") refuseMark(from, mark, to);
    const fields = MEASURES.map((name) => {
      const cell = cells[headings.indexOf(HEADINGS[name])];
      return [name, cell === "." ? "" : cell?.endsWith("%") ? parseFloat(cell) / 100 : cell];
    });
    graph.edge(from, to, { ...Object.fromEntries(fields), directed: /[<>]/.test(mark) });
  });
  return Object.assign(graph.finish(), order.length > 0 && { order });
}

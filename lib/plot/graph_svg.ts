import type { Graph } from "../graph/graph.ts";
import { FONT } from "./chart.ts";
import {
  BOX_STYLE,
  drawGraph,
  type DrawnBox,
  type DrawnEdge,
  EDGE_STYLES,
  type EdgeKind,
  type GraphOptions,
  textWidth,
} from "./drawing.ts";
import { BOX_HEIGHT, type Point } from "./layout.ts";
import { escapeMarkup } from "./markup.ts";

const MARGIN = 10;
const LINE_HEIGHT = 24;
const SAMPLE_LENGTH = 26;

function element(tag: string, attributes: Record<string, unknown>, content = ""): string {
  const text = Object.entries(attributes).filter(([, value]) => value !== undefined)
    .map(([name, value]) =>
      ` ${name}="${typeof value === "number" ? +value.toFixed(1) : escapeMarkup(`${value}`)}"`
    ).join("");
  return content ? `<${tag}${text}>${content}</${tag}>` : `<${tag}${text}/>`;
}

function pointList(points: readonly Point[]): string {
  return points.map((point) => point.map((value) => +value.toFixed(1)).join(",")).join(" ");
}

function stroke(kind: EdgeKind, d: string, thickness: number): string {
  const { colour, dash } = EDGE_STYLES[kind];
  return element("path", {
    d,
    fill: "none",
    stroke: colour,
    "stroke-width": thickness,
    "stroke-dasharray": dash.join(" ") || undefined,
  });
}

function edgeElement({ from, to, kind, route, head, thickness, description }: DrawnEdge): string {
  return element(
    "g",
    { class: `edge ${kind}`, "data-from": from, "data-to": to },
    element("title", {}, escapeMarkup(description)) +
      stroke(kind, `M${pointList(route.slice(0, 1))}C${pointList(route.slice(1))}`, thickness) +
      (head ? element("polygon", { points: pointList(head), fill: EDGE_STYLES[kind].colour }) : ""),
  );
}

function boxElement({ name, label, centre: [x, y], width }: DrawnBox): string {
  const { fill, stroke, radius: rx } = BOX_STYLE, height = BOX_HEIGHT;
  return element(
    "g",
    { class: "node", "data-name": name },
    element("title", {}, escapeMarkup(name)) +
      element("rect", { x: x - width / 2, y: y - height / 2, width, height, rx, fill, stroke }) +
      element("text", { x, y: y + 4.5, "text-anchor": "middle" }, escapeMarkup(label)),
  );
}

function legendOf(kinds: readonly EdgeKind[], y: number): { parts: string[]; width: number } {
  let x = 0;
  const parts = kinds.map((kind) => {
    const entry = stroke(kind, `M${x},${y - 4}h${SAMPLE_LENGTH}`, 2) +
      element("text", { x: x + SAMPLE_LENGTH + 5, y, "font-size": 12 }, kind);
    x += SAMPLE_LENGTH + textWidth(kind, 12) + 18;
    return entry;
  });
  return { parts, width: x };
}

/**
 * A graph as SVG text, with causes above effects. It needs no Vega, and holds no script, style
 * sheet or id, so it can stand inside a page.
 *
 * @example
 * ```ts
 * import { match } from "node:assert";
 *
 * const graph = { variables: ["dose", "<b>"], edges: [{ from: "dose", to: "<b>" }] };
 * match(await graphSvg(graph), />&lt;b&gt;<\/text>/);
 * ```
 */
export async function graphSvg(graph: Graph, options: GraphOptions = {}): Promise<string> {
  const drawing = await drawGraph(graph, options),
    { title = "" } = options,
    { note = "" } = drawing;
  let bottom = Math.ceil(drawing.height);
  const legend = legendOf(drawing.legend, drawing.legend.length > 0 ? bottom += LINE_HEIGHT : 0);
  const captions = [
    title &&
    element("text", { y: -14, "font-size": 14, "font-weight": "bold" }, escapeMarkup(title)),
    note && element("text", { y: bottom += LINE_HEIGHT, "font-size": 12, fill: "#555" }, note),
  ];
  const inner = Math.max(drawing.width, legend.width, textWidth(title, 15), textWidth(note, 12));
  const y = -MARGIN - (title ? LINE_HEIGHT : 0);
  const [width, height] = [Math.ceil(inner) + 2 * MARGIN, bottom + MARGIN - y];
  const body = [
    element("rect", { x: -MARGIN, y, width, height, fill: "white" }),
    `<g transform="translate(${Math.round((inner - drawing.width) / 2)})">`,
    ...drawing.edges.map(edgeElement),
    ...drawing.boxes.map(boxElement),
    "</g>",
    ...legend.parts,
    ...captions.filter(Boolean),
  ];
  return element("svg", {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    viewBox: [-MARGIN, y, width, height].join(" "),
    role: "img",
    "aria-label": title || `A graph of ${drawing.boxes.length} variables`,
    "font-family": FONT,
    "font-size": BOX_STYLE.fontSize,
    fill: "#111",
  }, `\n${body.join("\n")}\n`) + "\n";
}

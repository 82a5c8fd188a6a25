import { type Edge, type Graph, numberedArcs } from "../graph/graph.ts";
import { PALETTE } from "./chart.ts";
import { BOX_HEIGHT, layOut, type Point } from "./layout.ts";
import { printable } from "./markup.ts";

/** Options of a graph's picture. */
export interface GraphOptions {
  /** The true graph. Edges are then marked as correct, undirected, reversed, extra or missing. */
  readonly truth?: Graph;
  /** The heading. */
  readonly title?: string;
}

/** Each kind of edge differs in more than colour from those that it could be taken for. */
export const EDGE_STYLES = {
  directed: { colour: "#333333", dash: [] },
  correct: { colour: PALETTE[0], dash: [] },
  undirected: { colour: PALETTE[5], dash: [] },
  reversed: { colour: PALETTE[3], dash: [9, 3, 2, 3] },
  extra: { colour: PALETTE[1], dash: [6, 3] },
  missing: { colour: "#8a8a8a", dash: [2, 3] },
} as const;

export type EdgeKind = keyof typeof EDGE_STYLES;

export const BOX_STYLE = { fill: "#f3f6f9", stroke: "#5b6b7a", fontSize: 13, radius: 6 } as const;

export interface DrawnBox {
  readonly name: string;
  /** The name, printable and of bounded length. */
  readonly label: string;
  readonly centre: Point;
  readonly width: number;
}

export interface DrawnEdge extends Edge {
  readonly kind: EdgeKind;
  /** A cubic Bézier spline, which ends at the base of the arrowhead if there is one. */
  readonly route: readonly Point[];
  /** The arrowhead's tip and its two other corners. */
  readonly head?: readonly [Point, Point, Point];
  readonly thickness: number;
  readonly description: string;
}

/** A graph's picture, for either renderer. */
export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly boxes: readonly DrawnBox[];
  readonly edges: readonly DrawnEdge[];
  /** The kinds of edge to explain; none if all edges are plain arrows. */
  readonly legend: readonly EdgeKind[];
  /** What the thickness of edges means, if it varies. */
  readonly note?: string;
}

type MarkedEdge = Edge & { readonly kind: EdgeKind };

const LONGEST_LABEL = 40;
const HEAD_LENGTH = 8;

/** A generous estimate, since the viewer chooses the font. */
export function textWidth(text: string, fontSize: number): number {
  let ems = 0;
  for (const character of text) {
    if (/\p{M}/u.test(character)) continue;
    const isWide = character >= "\u1100" || /[mwMW@%]/.test(character);
    ems += isWide
      ? 1
      : /\p{Lu}/u.test(character)
      ? 0.74
      : /[ijlft.,:' ]/.test(character)
      ? 0.34
      : 0.6;
  }
  return Math.ceil(ems * fontSize);
}

function labelOf(name: string): string {
  const characters = [...printable(name)];
  if (characters.length <= LONGEST_LABEL) return characters.join("");
  return `${characters.slice(0, LONGEST_LABEL - 11).join("")}…${characters.slice(-10).join("")}`;
}

function markEdges(graph: Graph, truth: Graph | undefined): MarkedEdge[] {
  const key = (from: string, to: string): string => JSON.stringify([from, to]);
  const index = (edges: readonly Edge[] = []): Map<string, Edge> =>
    new Map(edges.map((edge) => [key(edge.from, edge.to), edge]));
  const [wanted, found] = [index(truth?.edges), index(graph.edges)];
  const kindOf = ({ from, to, directed }: Edge): EdgeKind => {
    if (!truth) return directed === false ? "undirected" : "directed";
    const match = wanted.get(key(from, to)) ?? wanted.get(key(to, from));
    if (!match) return "extra";
    if (directed === false) return match.directed === false ? "correct" : "undirected";
    return match.from === from || match.directed === false ? "correct" : "reversed";
  };
  const missing = (truth?.edges ?? [])
    .filter(({ from, to }) => !found.has(key(from, to)) && !found.has(key(to, from)));
  return [
    ...missing.map(({ from, to, directed }): MarkedEdge => ({
      from,
      to,
      directed,
      kind: "missing",
    })),
    ...graph.edges.map((edge) => ({ ...edge, kind: kindOf(edge) })),
  ];
}

function describe({ from, to, directed, weight, confidence, kind }: MarkedEdge): string {
  return [
    `${from} ${directed === false ? "—" : "→"} ${to}`,
    kind === "directed" ? "" : kind,
    weight === undefined ? "" : `weight ${Number(weight.toPrecision(3))}`,
    confidence === undefined ? "" : `confidence ${confidence.toFixed(2)}`,
  ].filter(Boolean).join(", ");
}

function withArrow(route: readonly Point[]): Pick<DrawnEdge, "route" | "head"> {
  const tip = route.at(-1)!, gap = ([x, y]: Point): number => Math.hypot(tip[0] - x, tip[1] - y);
  const behind = route.findLast((point) => gap(point) >= HEAD_LENGTH) ?? route[0];
  const [dx, dy] = [0, 1].map((i) => (tip[i] - behind[i]) * HEAD_LENGTH / (gap(behind) || 1));
  const [x, y] = [tip[0] - dx, tip[1] - dy];
  return {
    route: route.map((point): Point => gap(point) < HEAD_LENGTH ? [x, y] : point),
    head: [tip, [x - 0.45 * dy, y + 0.45 * dx], [x + 0.45 * dy, y - 0.45 * dx]],
  };
}

/** Lays a graph out with causes above effects. */
export async function drawGraph(graph: Graph, { truth }: GraphOptions): Promise<Drawing> {
  const variables = [...new Set([...graph.variables, ...truth?.variables ?? []])];
  const edges = markEdges(graph, truth), labels = variables.map(labelOf);
  const widths = labels.map((label) =>
    Math.max(BOX_HEIGHT, textWidth(label, BOX_STYLE.fontSize) + 16)
  );
  const { width, height, centres, routes } = await layOut(
    widths,
    numberedArcs({ variables, edges }),
  );
  const kinds = new Set(edges.map(({ kind }) => kind));
  const legend = (Object.keys(EDGE_STYLES) as EdgeKind[]).filter((kind) => kinds.has(kind));
  return {
    width,
    height,
    boxes: variables.map((name, i) => ({
      name,
      label: labels[i],
      centre: centres[i],
      width: widths[i],
    })),
    edges: edges.map((edge, i) => ({
      ...edge,
      ...(edge.directed === false ? { route: routes[i] } : withArrow(routes[i])),
      thickness: edge.confidence === undefined ? 1.5 : 0.5 + 2 * edge.confidence,
      description: describe(edge),
    })),
    legend: legend.join() === "directed" ? [] : legend,
    ...(edges.some(({ confidence }) => confidence !== undefined) &&
      { note: "Thicker edges came up in more resamples." }),
  };
}

import type { Arc } from "../graph/dag.ts";
import { mean, range } from "../numeric/arrays.ts";

/** In pixels from the top left. */
export type Point = readonly [x: number, y: number];

/** Where the boxes and arcs of a graph lie. */
export interface Layout {
  readonly width: number;
  readonly height: number;
  readonly centres: readonly Point[];
  /** Per arc, a cubic Bézier spline of 3k + 1 points from the edge of one box to that of the other. */
  readonly routes: readonly (readonly Point[])[];
}

export const BOX_HEIGHT = 26;
const BOX_GAP = 18;
const LAYER_GAP = 36;
/** Graphviz routes arcs round the boxes, but needs many seconds beyond this many arcs. */
const MOST_ROUTED_ARCS = 250;
const POINTS_PER_INCH = 72;

/** Only numbers reach Graphviz, so no name can be read as its syntax. */
async function routedLayout(widths: readonly number[], arcs: readonly Arc[]): Promise<Layout> {
  const viz = await (await import("@viz-js/viz")).instance();
  const drawn = viz.renderJSON({
    graphAttributes: {
      nodesep: BOX_GAP / POINTS_PER_INCH,
      ranksep: LAYER_GAP / POINTS_PER_INCH,
      nslimit: 20,
    },
    nodeAttributes: {
      shape: "box",
      label: "",
      fixedsize: true,
      height: BOX_HEIGHT / POINTS_PER_INCH,
    },
    edgeAttributes: { dir: "none" },
    nodes: widths.map((width, node) => (
      { name: `${node}`, attributes: { width: width / POINTS_PER_INCH } }
    )),
    edges: arcs.map(([from, to], id) => ({ tail: `${from}`, head: `${to}`, attributes: { id } })),
  }) as { bb: string; objects: { pos: string }[]; edges: { id: string; pos: string }[] };
  const [, , width, height] = drawn.bb.split(",").map(Number);
  const pointOf = (text: string): Point => {
    const [x, y] = text.split(",").map(Number);
    return [x, height - y];
  };
  const routes: Point[][] = [];
  for (const { id, pos } of drawn.edges) routes[Number(id)] = pos.split(" ").map(pointOf);
  return { width, height, centres: drawn.objects.map(({ pos }) => pointOf(pos)), routes };
}

/** Layers by the longest path from a source. A cycle is cut at its first node. */
function layersOf(parents: readonly number[][], children: readonly number[][]): number[][] {
  const waiting = parents.map(({ length }) => length), layers: number[][] = [];
  let layer = range(parents.length).filter((node) => waiting[node] === 0);
  for (let left = parents.length; left > 0;) {
    if (layer.length === 0) layer = [waiting.findIndex((count) => count > 0)];
    for (const node of layer) waiting[node] = 0;
    layers.push(layer);
    left -= layer.length;
    layer = layer.flatMap((node) => children[node].filter((child) => --waiting[child] === 0));
  }
  return layers;
}

/** Layers in linear time: each box near its parents, and arcs that may pass behind other boxes. */
function plainLayout(widths: readonly number[], arcs: readonly Arc[]): Layout {
  const [parents, children] = [0, 1].map(() => widths.map((): number[] => []));
  for (const [from, to] of arcs) {
    parents[to].push(from);
    children[from].push(to);
  }
  const span = (node: number): number => widths[node] + BOX_GAP;
  const spanOf = (nodes: number[]): number => nodes.reduce((sum, node) => sum + span(node), 0);
  const limit = Math.max(600, 22 * Math.sqrt(spanOf(range(widths.length))));
  const centres: [number, number][] = [], step = BOX_HEIGHT + LAYER_GAP;
  let y = BOX_HEIGHT / 2, width = 0;
  for (const layer of layersOf(parents, children)) {
    const pull = new Map(layer.map((node) => [
      node,
      mean(parents[node].map((parent) => centres[parent]?.[0] ?? 0)) || 0,
    ]));
    layer.sort((a, b) => pull.get(a)! - pull.get(b)!);
    const rowCount = Math.min(layer.length, Math.ceil(spanOf(layer) / limit));
    for (const row of Map.groupBy(layer, (_, place) => place % rowCount).values()) {
      let x = -spanOf(row) / 2;
      width = Math.max(width, -2 * x);
      for (const node of row) centres[node] = [(x += span(node)) - span(node) / 2, y];
      y += step;
    }
  }
  for (const centre of centres) centre[0] += width / 2;
  const routes = arcs.map(([from, to]): Point[] => {
    const [[x0, y0], [x1, y1]] = [centres[from], centres[to]];
    const edge = (y1 > y0 ? 1 : -1) * BOX_HEIGHT / 2, [top, bottom] = [y0 + edge, y1 - edge];
    return [[x0, top], [x0, top + 2 * edge], [x1, bottom - 2 * edge], [x1, bottom]];
  });
  return { width, height: Math.max(0, y - step + BOX_HEIGHT / 2), centres, routes };
}

/** Lays boxes of the given widths out in layers, so that arcs point down where they can. */
export async function layOut(widths: readonly number[], arcs: readonly Arc[]): Promise<Layout> {
  const isRouted = arcs.length > 0 && arcs.length <= MOST_ROUTED_ARCS &&
    widths.length <= MOST_ROUTED_ARCS;
  return isRouted ? await routedLayout(widths, arcs) : plainLayout(widths, arcs);
}

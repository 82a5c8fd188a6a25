import { type Chart, scatter } from "../../lib/plot/mod.ts";
import type { Findings } from "../../lib/runner/mod.ts";

interface Point {
  readonly x: number;
  readonly y: number;
  label?: string;
}

const WIDTH = 760, HEIGHT = 520, LINE_PIXELS = 11, LETTER_PIXELS = 6;

/** Where two labels would collide, the left one names both points. */
function joinLabels(points: Point[]): void {
  const spanOf = (values: number[]): number => Math.max(...values) - Math.min(...values) || 1;
  const across = WIDTH / spanOf(points.map(({ x }) => x)),
    up = HEIGHT / spanOf(points.map(({ y }) => y));
  const sorted = points.toSorted((a, b) => a.x - b.x);
  sorted.forEach((point, index) => {
    const left = sorted.slice(0, index).find(({ x, y, label }) =>
      label && Math.abs(y - point.y) * up < LINE_PIXELS &&
      (point.x - x) * across < label.length * LETTER_PIXELS
    );
    if (!left) return;
    left.label += `, ${point.label}`;
    point.label = undefined;
  });
}

/** One table's SHD against its SID, for the methods that were run. */
export function paretoOf({ rows }: Findings, table: string, title: string): Chart {
  const own = rows.filter((row) => row.table === table);
  const points = own.filter(({ metric }) => metric === "shd").flatMap((shd): Point[] => {
    const sid = own.find(({ method, metric }) => method === shd.method && metric === "sid")!;
    const x = shd.mean, y = sid.mean;
    if (x === null || y === null) return [];
    return [{ x, y, label: shd.method }];
  });
  joinLabels(points);
  return scatter(points, {
    title,
    subtitle:
      "The dashed line is the Pareto front. A label with several names goes from left to right.",
    x: "SHD (lower is better)",
    y: "SID (lower is better)",
    front: true,
    width: WIDTH,
    height: HEIGHT,
  });
}

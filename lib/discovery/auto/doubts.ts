import { listNames } from "../../base/errors.ts";
import { arcsOf } from "../../graph/dag.ts";
import { dot } from "../../numeric/arrays.ts";
import type { Problem } from "../method.ts";
import type { Found } from "../search/search.ts";
import { residualsOf } from "./curvature.ts";

/** An edge whose evidence is under twice its penalty is lost in about one resample in ten or more. */
const FRAGILE_SHARE = 1 / 3;
const SERIAL_CORRELATION = 0.3;
/** Serial correlation is judged on this many leading rows of this many variables. */
const SERIAL_ROWS = 2000, SERIAL_VARIABLES = 20;

function fragileEdges(problem: Problem, { parents, familyCost, score }: Found): string | undefined {
  const required = new Set(problem.constraints?.required.map(String));
  const arcs = arcsOf(parents).filter((arc) => !required.has(String(arc)));
  const fragile = arcs.filter(([from, to]) =>
    familyCost(to, parents[to].filter((parent) => parent !== from)) - familyCost(to, parents[to]) <
      score.penalty
  );
  if (fragile.length <= FRAGILE_SHARE * arcs.length) return undefined;
  return `The graph is unstable: ${fragile.length} of its ${arcs.length} edges have little evidence to spare. ` +
    "The bootstrap shows which to trust.";
}

function serialRows(problem: Problem, { order, parents }: Found): string | undefined {
  const count = Math.min(problem.rowCount, SERIAL_ROWS),
    rows = new Int32Array(count).map((_, row) => row);
  const judged = order.filter((node) =>
    problem.table.columns[node].kind === "numeric" && !problem.observedRows[node]
  )
    .slice(0, SERIAL_VARIABLES);
  const serial = judged.filter((node) => {
    const residuals = residualsOf(problem, node, parents[node], rows);
    const centre = residuals.reduce((a, b) => a + b) / count,
      centred = residuals.map((value) => value - centre);
    return dot(centred.subarray(1), centred) / dot(centred, centred) >
      Math.max(SERIAL_CORRELATION, 4 / Math.sqrt(count));
  });
  // One such column may only mean that the file is sorted by it.
  if (serial.length < 2) return undefined;
  return `Neighbouring rows resemble each other in ${
    listNames(serial.map((node) => problem.table.names[node]).sort(), 4)
  }, ` +
    "as in a time series or in batches. The method takes rows as independent, so some edges may be spurious.";
}

function denseGraph({ size }: Problem, { parents }: Found): string | undefined {
  const edges = arcsOf(parents).length, pairs = size * (size - 1) / 2;
  if (size < 6 || 2 * edges <= pairs) return undefined;
  return `The graph joins ${edges} of ${pairs} pairs. Unmeasured common causes, or relations of another form than the score's, look like this.`;
}

function fewRows({ size, rowCount }: Problem): string | undefined {
  if (rowCount >= Math.max(30, size)) return undefined;
  return `With ${rowCount} rows for ${size} variables, only the strongest edges can be found.`;
}

/** Sentences on whatever makes the result look unstable or its assumptions wrong. */
export function doubtsAbout(problem: Problem, found: Found): string[] {
  return [fewRows, fragileEdges, denseGraph, serialRows].flatMap((check) =>
    check(problem, found) ?? []
  );
}

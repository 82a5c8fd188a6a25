import { listNames } from "../../base/errors.ts";
import { arcsOf } from "../../graph/dag.ts";
import { dot } from "../../numeric/arrays.ts";
import type { Problem } from "../method.ts";
import { MixedScore } from "../scores/mixed.ts";
import type { Found } from "../search/search.ts";
import { findsCurvature, residualsOf } from "./curvature.ts";

/** An edge whose evidence is under twice its penalty is lost in about one resample in ten or more. */
const FRAGILE_SHARE = 1 / 3;
/** A value is stray if it lies this many times as far from the mean as any other. */
const STRAY_RATIO = 3;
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

function missedCurves(problem: Problem, found: Found): string | undefined {
  if (
    !(found.score instanceof MixedScore) || problem.control.shouldStop() ||
    !findsCurvature(problem, found)
  ) return undefined;
  return "Some relations between numeric columns are curved or change the spread, which the mixed score misses. " +
    "Without the columns of three or more categories, curves are fitted.";
}

function strayValues({ standardised, table }: Problem): string | undefined {
  const names = table.names.filter((_, node) => {
    let largest = 0, second = 0;
    for (let row = 0, values = standardised[node]; row < values.length; row++) {
      const size = Math.abs(values[row]);
      if (size <= second) continue;
      second = Math.min(largest, size);
      largest = Math.max(largest, size);
    }
    return largest > STRAY_RATIO * Math.max(second, 2) && table.columns[node].kind === "numeric";
  });
  return names.length === 0
    ? undefined
    : `One value lies far from all others in ${
      listNames(names.sort())
    }. Check it: it can bend weights and edges.`;
}

function fewRows({ size, rowCount }: Problem): string | undefined {
  if (rowCount >= Math.max(30, size)) return undefined;
  return `With ${rowCount} rows for ${size} variables, only the strongest edges can be found.`;
}

/** Sentences on whatever makes the result look unstable or its assumptions wrong. */
export function doubtsAbout(problem: Problem, found: Found): string[] {
  return [fewRows, fragileEdges, denseGraph, serialRows, missedCurves, strayValues].flatMap((
    check,
  ) => check(problem, found) ?? []);
}

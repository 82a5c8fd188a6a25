import { InputError, listNames, quote } from "../../base/errors.ts";
import { csvField, unguard } from "../../data/csv_field.ts";
import { tableOfGrid } from "../../data/read/assemble.ts";
import type { DelimitedGrid } from "../../data/read/delimited.ts";
import { splitText } from "../../data/read/delimiter.ts";
import { rowTexts } from "../../data/read/grid.ts";
import { isNumeral } from "../../data/read/numbers.ts";
import { isComment } from "../../data/read/rectangle.ts";
import { numbersOf } from "../../data/table.ts";
import { range } from "../../numeric/arrays.ts";
import type { Graph } from "../graph.ts";
import { graphOfMatrix } from "../weight_matrix.ts";
import { GraphBuilder, isolatedIn, MEASURES } from "./builder.ts";

const FROM = /^(from|source|cause|parent|regulator|tf|(gene|node|var|variable) ?1)$/i;
const TO = /^(to|target|effect|child|(gene|node|var|variable) ?2)$/i;
const TITLE_ROWS = 30;

/** One row per edge, then one with an empty `to` per isolated variable. */
export function formatEdgeCsv(graph: Graph): string {
  const fields = (["weight", "directed", "confidence", "directionConfidence"] as const)
    .filter((name, index) => index < 2 || graph.edges.some((edge) => edge[name] !== undefined));
  const rows = [
    ["from", "to", ...fields],
    ...graph.edges.map((edge) => [
      csvField(edge.from),
      csvField(edge.to),
      ...fields.map((name) => name === "directed" ? edge.directed !== false : edge[name] ?? ""),
    ]),
    ...isolatedIn(graph).map((name) => [csvField(name), "", ...fields.map(() => "")]),
  ];
  return rows.map((row) => `${row.join(",")}\n`).join("");
}

function isDirected(text: string, line: number): boolean {
  if (/^(|true|t|yes|1)$/i.test(text)) return true;
  if (/^(false|f|no|0)$/i.test(text)) return false;
  throw new InputError(`On line ${line}, "directed" must be true or false; found ${quote(text)}.`);
}

function readEdges(grid: DelimitedGrid, rows: readonly number[], header: readonly string[]): Graph {
  const graph = new GraphBuilder(), keys = header.map((name) => name.toLowerCase());
  const ends = [FROM, TO].map((pattern) => header.findIndex((name) => pattern.test(name)));
  for (const row of rows) {
    if (grid.width(row) < header.length && isComment(grid, row)) continue;
    const [from, to] = ends.map((column) => unguard(grid.verbatim(row, column))),
      line = grid.line(row);
    const cell = (name: string): string =>
      keys.includes(name) ? grid.text(row, keys.indexOf(name)) : "";
    if (rowTexts(grid, row).slice(header.length).some(Boolean)) {
      throw new InputError(
        `Line ${line} has ${grid.width(row)} fields; expected ${header.length}.`,
      );
    }
    if (from === "") throw new InputError(`The edge on line ${line} has no "from".`);
    if (to === "" && cell("weight") !== "") {
      throw new InputError(`The edge on line ${line} has a weight but no "to".`);
    }
    if (to === "") graph.variable(from);
    else {
      const measures = Object.fromEntries(MEASURES.map((name) => [name, cell(name.toLowerCase())]));
      graph.edge(from, to, { ...measures, directed: isDirected(cell("directed"), line) });
    }
  }
  return graph.finish();
}

/** As {@linkcode graphOfMatrix}, but refuses other tools' codes for edge marks, such as -1 and 1. */
export function readMatrix(matrix: readonly ArrayLike<number>[], names?: readonly string[]): Graph {
  const graph = graphOfMatrix(matrix, names);
  for (const { from, to } of graph.edges.filter(({ directed }) => directed === false)) {
    const i = graph.variables.indexOf(from), j = graph.variables.indexOf(to);
    if (matrix[i][j] === matrix[j][i]) continue;
    throw new InputError(
      `The matrix has ${matrix[i][j]} for ${quote(from)} -> ${quote(to)} and ${
        matrix[j][i]
      } for the reverse. Give an edge once, or the same entry twice if it is undirected.`,
    );
  }
  return graph;
}

function readSquare(grid: DelimitedGrid, first: number): Graph | undefined {
  const count = grid.rowCount - first, width = grid.width(grid.rowCount - 1);
  if (Math.abs(count - width) > 1 || !rowTexts(grid, grid.rowCount - 1).slice(1).every(isNumeral)) {
    return undefined;
  }
  const hasHeader = count > width || !rowTexts(grid, first).every(isNumeral);
  const { columns, rowCount } = tableOfGrid(grid, { header: hasHeader });
  const numeric = columns.filter(({ kind }) => kind === "numeric"),
    names = numeric.map(({ name }) => name);
  if (numeric.length !== rowCount) return undefined;
  const labels = range(rowCount).map((row) =>
    grid.text(grid.rowCount - rowCount + row, 0).normalize()
  );
  const rows = width > rowCount && names.every((name) => labels.includes(name))
    ? names.map((name) => labels.indexOf(name))
    : range(rowCount);
  return readMatrix(rows.map((row) => numeric.map((column) => numbersOf(column)[row])), names);
}

/** Reads a list of edges, or an adjacency matrix, with any of the delimiters that tables may have. */
export function parseEdgeCsv(text: string): Graph {
  const bytes = new TextEncoder().encode(text);
  const grid = splitText(bytes, { delimiter: /^from,to\b/.test(text) ? "," : undefined }),
    rows = range(grid.rowCount);
  const header = rows.slice(0, TITLE_ROWS).find((row) =>
    [FROM, TO].every((pattern) => rowTexts(grid, row).some((name) => pattern.test(name)))
  );
  if (header !== undefined) return readEdges(grid, rows.slice(header + 1), rowTexts(grid, header));
  const [first, ...rest] = rows.filter((row) => !isComment(grid, row));
  if (first === undefined) throw new InputError("It holds no graph.");
  const square = readSquare(grid, first);
  if (square) return square;
  // Without a known header, the first row is an edge only if one of its names comes again.
  const ends = rowTexts(grid, first);
  if (
    ends.length <= 3 &&
    rest.some((row) => rowTexts(grid, row, 2).some((name) => ends.slice(0, 2).includes(name)))
  ) {
    return readEdges(
      grid,
      [first, ...rest],
      ["from", "to", "weight"].slice(0, Math.max(2, ends.length)),
    );
  }
  throw new InputError(
    `A graph in CSV needs the header from,to or a square matrix; line ${grid.line(first)} has ${
      listNames(ends, 4)
    }.`,
  );
}

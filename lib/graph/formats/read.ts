import { InputError } from "../../base/errors.ts";
import { isBif, parseBif } from "../../data/bif.ts";
import { isNpy, parseNpy, rowsOfNpy } from "../../data/npy.ts";
import { gunzipIfNeeded } from "../../data/read/archive.ts";
import { decodeText } from "../../data/read/encoding.ts";
import { openingOf, withoutFence } from "../../data/read/json.ts";
import { parseFile } from "../../data/read_table.ts";
import type { Graph } from "../graph.ts";
import { parseEdgeCsv, readMatrix } from "./csv.ts";
import { isDot, parseDot } from "./dot_reader.ts";
import { parseGraphml } from "./graphml.ts";
import { parseGraphJson } from "./json.ts";
import { parseTetrad } from "./tetrad.ts";
import { isText, parseText } from "./text.ts";

/**
 * Reads a graph from the contents of a file: any format that {@linkcode formatGraph} writes, an
 * adjacency matrix as CSV or `.npy`, or a BIF network. The contents decide which.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 *
 * const graph = await parseGraph("dag { rain -> mud; wind }");
 * deepStrictEqual(graph.variables, ["rain", "mud", "wind"]);
 * ```
 */
export async function parseGraph(source: Uint8Array | string): Promise<Graph> {
  const contents = typeof source === "string" ? source : await gunzipIfNeeded(source);
  if (typeof contents !== "string" && isNpy(contents)) {
    return readMatrix(rowsOfNpy(parseNpy(contents)) as Float64Array[]);
  }
  const text = withoutFence(decodeText(contents));
  if (text.trim() === "") throw new InputError("It is empty.");
  if (/^\s*(<\?xml[^>]*>\s*)?<(svg|html|!doctype html)/i.test(text)) {
    throw new InputError(
      "It is a picture or a page. Save the graph as JSON or another text format.",
    );
  }
  if (/^from,to\b/.test(text)) return parseEdgeCsv(text);
  if (/^\s*<[?!a-z]/i.test(text)) return await parseGraphml(text);
  if (/^[{[]/.test(openingOf(text))) return parseGraphJson(text);
  if (/^\s*Graph (Nodes|Edges):\s*$/im.test(text)) return parseTetrad(text);
  if (isDot(text)) return parseDot(text);
  if (isText(text)) return parseText(text);
  return isBif(text) ? await parseBif(text) : parseEdgeCsv(text);
}

/** Reads a graph from a file, or from standard input for `-`. See {@linkcode parseGraph}. */
export function readGraph(path: string | URL): Promise<Graph> {
  return parseFile(path, parseGraph);
}

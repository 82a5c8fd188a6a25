// The published figures for Sachs and SynTReN.
import type { Quotes } from "../../lib/runner/mod.ts";

export type DataName = "sachs" | "syntren";

type Four = readonly [shd: number, sid: number, f1: number, edges: number];

/** Tables 1 (Sachs) and 2 (SynTReN) of "DAG Learning on the Permutahedron". */
const DAGUERREOTYPE: Record<string, readonly [Four, Four]> = {
  "sparsemax linear": [[13.8, 51.6, 0.323, 7.7], [51.4, 171, 0.182, 44.5]],
  "sparsemap linear": [[13.8, 49.1, 0.309, 7.6], [51.1, 161, 0.211, 47.2]],
  "sparsemax lars": [[13.8, 51.7, 0.316, 9.5], [77.9, 103, 0.238, 86]],
  "sparsemap lars": [[14.4, 49.6, 0.275, 9.2], [78.7, 116, 0.212, 83.8]],
  "sparsemax mlp": [[13.5, 50.9, 0.348, 7.1], [62.8, 121, 0.245, 65.1]],
  "sparsemap mlp": [[14.1, 48.1, 0.32, 7.4], [61.9, 134, 0.255, 65.5]],
  "sparsemax linear joint": [[16.9, 44.9, 0.36, 16.1], [152, 138, 0.104, 161]],
  "sparsemap linear joint": [[14.1, 51.5, 0.244, 6.8], [122, 131, 0.139, 131]],
  "sparsemax mlp joint": [[14.7, 50.7, 0.265, 8.6], [154, 90.9, 0.149, 169]],
  "sparsemap mlp joint": [[14.4, 51.1, 0.236, 5], [138, 118, 0.143, 150]],
  "notears": [[16, 52, 0.095, 4], [32.4, 184, 0.157, 17.7]],
  "sortnregress": [[13.1, 50.8, 0.377, 9], [86.4, 156, 0.151, 89.8]],
  "cam": [[30, 47, 0.28, 33], [82.6, 116, 0.192, 86.6]],
  "NOTEARS (nonlinear)": [[14, 50, 0.32, 8], [40, 187.9, 0.165, 28.1]],
  "GOLEM": [[15, 51, 0.19, 4], [30.5, 191.7, 0.152, 15.4]],
  "VI-DP-DAG (SoftSort)": [[43, 37, 0.265, 51], [165.4, 114.8, 0.109, 175.7]],
  "VI-DP-DAG (Sinkhorn)": [[42, 38, 0.269, 50], [164, 121.4, 0.104, 173.6]],
  "BCD Nets": [[39, 46, 0.196, 34], [117.8, 148.6, 0.113, 119]],
  "NPVAR": [[13.2, 51.2, 0.344, 9.6], [36.1, 191, 0.184, 26]],
};

type Spread = readonly [mean: number, sd: number];
type Three = readonly [shd: Spread, sid: Spread, cbc?: Spread];

/** Table 1 of "Order-based Structure Learning with Normalizing Flows": Sachs, then SynTReN. */
// deno-fmt-ignore
const OSLOW: Record<string, readonly [Three, Three]> = {
  "oslow": [[[10.4, 0.89], [46.4, 6.77], [0.18, 0.11]], [[34.3, 3.4], [122.9, 57.1], [0.21, 0.17]]],
  "oslow with PC-KCI": [[[10.4, 0.89], [46.4, 6.77], [0.18, 0.11]], [[32, 2.9], [161, 58.9], [0.21, 0.17]]],
  "cam": [[[12, 0], [55, 0], [0.41, 0]], [[41.7, 7.1], [139.6, 36.1], [0.33, 0.14]]],
  "score": [[[12, 0], [45, 0], [0.47, 0]], [[37.5, 4.4], [197.1, 67.1], [0.38, 0.1]]],
  "varsort on raw scales": [[[12, 0], [45, 0], [0.47, 0]], [[46, 9.9], [187.4, 81.1], [0.51, 0.21]]],
  "daguerreotype": [[[20.4, 0.9], [48.8, 2.1], [0.13, 0.03]], [[74.1, 11.5], [159.4, 69.4], [0.4, 0.16]]],
  "VI-DP-DAG (Sinkhorn)": [[[29, 1.8], [46.2, 3.3], [0.34, 0.11]], [[142.1, 8.5], [147.1, 36.8], [0.6, 0.21]]],
  "VI-DP-DAG (top-k)": [[[33, 2.9], [41.6, 6.2], [0.48, 0.12]], [[137.2, 9.4], [152.6, 40.4], [0.58, 0.17]]],
  "bi-LSNM": [[[19, 0], [59, 0], [0.59, 0]], [[49.5, 7.6], [170.1, 75.6], [0.46, 0.17]]],
  "GraN-DAG": [[[13, 0], [47, 0]], [[34, 8.5], [161.7, 53.4]]],
};

function quotes(
  name: DataName,
  table: Record<string, readonly (Four | Three)[]>,
  metrics: readonly string[],
): Quotes {
  const methods = Object.entries(table).map(([method, both]) => [
    method,
    Object.fromEntries(both[name === "sachs" ? 0 : 1].map((figure, i) => [metrics[i], figure])),
  ]);
  return { [name]: Object.fromEntries(methods) };
}

export function daguerreotypeFigures(name: DataName): Quotes {
  return quotes(name, DAGUERREOTYPE, ["shd", "sid", "f1", "edges"]);
}

export function oslowFigures(name: DataName): Quotes {
  return quotes(name, OSLOW, ["shd", "sid", "cbc"]);
}

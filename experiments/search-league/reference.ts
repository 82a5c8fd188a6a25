// The fixed instances under $PERMUTA_REFERENCE, and what other tools scored on them.
import { existsSync } from "node:fs";
import { type Graph, readGraph, readTable, type Table } from "../../mod.ts";
import type { Quotes } from "../../lib/runner/mod.ts";
import { referencePath } from "../../testing/shared.ts";

export const HAS_REFERENCE: boolean = existsSync(referencePath("peers.csv"));

export const INSTANCES: readonly string[] = [
  "gauss-er-p50-deg4-n1000",
  "gauss-er-p100-deg8-n1000",
  "gauss-sf-p200-deg4-n1000",
  "laplace-p50-deg4-n1000",
  "laplace-p100-deg2-n1000",
];

export async function loadInstance(name: string): Promise<{ table: Table; truth: Graph }> {
  const path = (file: string): string => referencePath(`instances/${name}/${file}`);
  return { table: await readTable(path("data.csv")), truth: await readGraph(path("truth.csv")) };
}

/** The peers' figures on the given instances, and which runs were stopped without one. */
export async function readPeers(
  instances: readonly string[],
): Promise<{ figures: Quotes; stopped: string[] }> {
  const figures: Record<string, Record<string, Record<string, number>>> = {},
    stopped: string[] = [];
  for (const peer of (await readTable(referencePath("peers.csv"))).toRecords()) {
    const instance = `${peer.instance}`,
      method = `${peer.method}, ${peer.tool} ${`${peer.version}`.split(" ")[0]}`;
    if (!instances.includes(instance)) continue;
    const cells = Object.entries({
      SHD: peer.shd,
      "CPU seconds": peer.cpu_seconds,
      "BIC above truth": peer.bic_minus_truth,
    }).filter(([, value]) => value !== null).map(([metric, value]) => [metric, Number(value)]);
    if (cells.length > 0) (figures[instance] ??= {})[method] = Object.fromEntries(cells);
    else stopped.push(`${peer.method} (${peer.tool}) on ${instance}`);
  }
  return { figures, stopped };
}

import { compare, type Graph, loadDataSet, Random, type Simulation, Table } from "../../mod.ts";
import { standardise } from "../../lib/numeric/arrays.ts";
import type { DataName } from "./published.ts";

/** The table with its columns shuffled and, unless `isRaw`, standardised. */
export function disguise(table: Table, seed: number, isRaw: boolean = false): Table {
  const columns = new Random(seed, "columns").shuffle([...table.columns]);
  return new Table(
    columns.map((column) =>
      isRaw || column.kind !== "numeric"
        ? column
        : { ...column, values: standardise(column.values) }
    ),
  );
}

/** Sachs for every repeat, or the SynTReN network of that number. */
export async function loadRepeat(name: DataName, repeat: number): Promise<Simulation> {
  return name === "sachs" ? await loadDataSet(name) : (await loadDataSet(name))[repeat];
}

/** The papers' metrics. CBC is the share of true edges that point backwards in the order. */
export function measure(
  truth: Graph,
  estimate: Graph & { readonly order?: readonly string[] },
): Record<"shd" | "sid" | "f1" | "edges" | "cbc", number | null> {
  const { shd, sid, f1, estimatedEdges, reversedShare } = compare(truth, estimate);
  return { shd, sid, f1, edges: estimatedEdges, cbc: estimate.order ? reversedShare : null };
}

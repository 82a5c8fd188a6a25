// The kinds of data in the league.
import {
  loadNetwork,
  type NetworkName,
  sampleNetwork,
  simulate,
  type SimulateOptions,
  type Simulation,
  Table,
} from "../../mod.ts";
import { disguise, loadRepeat } from "../real-data/measure.ts";

/** A kind of data. `identifies` says whether a DAG can be recovered from it, or only its class. */
export type Kind =
  & { readonly identifies: "dag" | "class" }
  & (
    | { readonly model: SimulateOptions }
    | { readonly network: NetworkName }
    | { readonly dataSet: "sachs" | "syntren" }
  );

export const KINDS: Readonly<Record<string, Kind>> = {
  "linear Gaussian": { identifies: "class", model: {} },
  "linear Laplace": { identifies: "dag", model: { noise: "laplace" } },
  "linear uniform": { identifies: "dag", model: { noise: "uniform" } },
  "linear skewed": { identifies: "dag", model: { noise: "exponential" } },
  "nonlinear additive": { identifies: "dag", model: { mechanism: "additive" } },
  "location-scale": { identifies: "dag", model: { mechanism: "location-scale" } },
  "logistic": { identifies: "class", model: { mechanism: "logistic" } },
  "mixed": { identifies: "class", model: { mechanism: "mixed" } },
  "Asia": { identifies: "class", network: "asia" },
  "Child": { identifies: "class", network: "child" },
  "Insurance": { identifies: "class", network: "insurance" },
  "Alarm": { identifies: "class", network: "alarm" },
  "Sachs": { identifies: "dag", dataSet: "sachs" },
  "SynTReN": { identifies: "dag", dataSet: "syntren" },
};

/** The sizes of simulated data. */
export interface Size {
  readonly variables: number;
  readonly rows: number;
}

/** One data set of a kind, with shuffled and standardised columns. */
export async function draw(
  kind: Kind,
  { variables, rows }: Size,
  repeat: number,
  seed: number,
): Promise<Simulation> {
  const { table, truth } = "model" in kind
    ? simulate({ ...kind.model, variables, rows, degree: Math.min(3, variables / 2), seed })
    : "network" in kind
    ? sampleNetwork(await loadNetwork(kind.network), { rows: 2 * rows, seed })
    : await loadRepeat(kind.dataSet, repeat);
  return { table: disguise(table, seed), truth };
}

/** The table with categories as their codes, which is all that a method for numbers can take. */
export function asNumbers({ columns, names }: Table): Table {
  return Table.fromColumns(
    columns.map((column) => column.kind === "numeric" ? column.values : column.codes),
    names,
  );
}

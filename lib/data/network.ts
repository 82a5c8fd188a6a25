import { displayable } from "../base/display.ts";
import { checkNumber, indexOfName } from "../base/errors.ts";
import { topologicalOrder } from "../graph/dag.ts";
import { dagOf, type Graph } from "../graph/graph.ts";
import { Random } from "../numeric/random.ts";
import { checkShape } from "./read/limits.ts";
import type { Simulation } from "./simulate.ts";
import { type CategoricalColumn, Table } from "./table.ts";

/** A categorical variable and its law given its parents. */
export interface NetworkNode {
  /** The variable's name. */
  readonly name: string;
  /** Its categories. */
  readonly states: readonly string[];
  /** The names of its parents. */
  readonly parents: readonly string[];
  /** One row per combination of the parents' states, the last parent's changing fastest. */
  readonly probabilities: readonly (readonly number[])[];
}

/** A Bayesian network on categorical variables. It is also its own graph. */
export interface BayesianNetwork extends Graph {
  /** One per variable, in the same order. */
  readonly nodes: readonly NetworkNode[];
}

/** Options of {@linkcode sampleNetwork}. */
export interface SampleNetworkOptions {
  /** Default: 1000. */
  readonly rows?: number;
  /** For each variable, the rows (from 0) in which it is set at random. `discover` takes the same object. */
  readonly interventions?: Readonly<Record<string, readonly number[]>>;
  /** Default: 0. */
  readonly seed?: number;
}

/**
 * Draws rows from a Bayesian network. The columns come in random order, because network files
 * tend to list causes first.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { parseBif } from "@permuta/permuta";
 *
 * const network = await parseBif(`
 *   variable rain { type discrete [ 2 ] { yes, no }; }
 *   variable mud { type discrete [ 2 ] { yes, no }; }
 *   probability ( rain ) { table 1, 0; }
 *   probability ( mud | rain ) { (yes) 1, 0; (no) 0, 1; }`);
 * const { table, truth } = sampleNetwork(network, { rows: 1 });
 * deepStrictEqual(table.toRecords(), [{ rain: "yes", mud: "yes" }]);
 * deepStrictEqual(truth.edges, [{ from: "rain", to: "mud" }]);
 * ```
 */
export function sampleNetwork(
  network: BayesianNetwork,
  options: SampleNetworkOptions = {},
): Simulation {
  const { rows = 1000, interventions = {}, seed } = options, { nodes, variables, edges } = network;
  checkShape(checkNumber("rows", rows, { integer: true, min: 1 }), nodes.length);
  const random = new Random(seed, "network");
  const setRows = new Map(
    Object.entries(interventions).map((
      [name, list],
    ) => [indexOfName("variable", name, variables), list]),
  );
  const columns = nodes.map(({ name, states }): CategoricalColumn => (
    { kind: "categorical", name, labels: states, codes: new Int32Array(rows) }
  ));
  const byName = new Map(columns.map((column) => [column.name, column]));
  for (const node of topologicalOrder(dagOf(network))) {
    const { name, parents, probabilities, states } = nodes[node], { codes } = columns[node];
    const inputs = parents.map((parent) => byName.get(parent)!), draws = random.fork(name);
    for (let row = 0; row < rows; row++) {
      let combination = 0;
      for (const input of inputs) {
        combination = combination * input.labels.length + input.codes[row];
      }
      codes[row] = draws.categorical(probabilities[combination]);
    }
    for (const row of setRows.get(node) ?? []) {
      codes[checkNumber("An intervention's row", row, { integer: true, min: 0, max: rows - 1 })] =
        draws.integer(states.length);
    }
  }
  const table = new Table(random.fork("columns", 0).shuffle(columns));
  return { table, truth: displayable("graph", { variables: table.names, edges }) };
}

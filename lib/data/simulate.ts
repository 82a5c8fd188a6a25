import { displayable } from "../base/display.ts";
import { checkNumber, indexOfName, InputError } from "../base/errors.ts";
import { type Parents, topologicalOrder } from "../graph/dag.ts";
import { dagOf, type Edge, type Graph, numberedArcs } from "../graph/graph.ts";
import { centreAndSpread, positionsOf, range, standardise } from "../numeric/arrays.ts";
import { Random } from "../numeric/random.ts";
import { type Mechanism, MECHANISMS } from "./mechanisms.ts";
import { erdosRenyi, scaleFree } from "./random_graph.ts";
import { Table } from "./table.ts";

/** A law of noise. Each is drawn with mean 0 and variance 1; `t` has 5 degrees of freedom. */
export type Noise =
  | "gaussian"
  | "laplace"
  | "gumbel"
  | "logistic"
  | "t"
  | "uniform"
  | "exponential";

const EULER_GAMMA = 0.5772156649015329;

const NOISES: Record<Noise, (random: Random) => number> = {
  gaussian: (random) => random.normal(),
  laplace: (random) => random.laplace() * Math.SQRT1_2,
  gumbel: (random) => (random.gumbel() - EULER_GAMMA) * Math.sqrt(6) / Math.PI,
  logistic: (random) => random.logistic() * Math.sqrt(3) / Math.PI,
  t: (random) => random.studentT(5) * Math.sqrt(3 / 5),
  uniform: (random) => random.uniform(-1, 1) * Math.sqrt(3),
  exponential: (random) => random.exponential() - 1,
};

/** Options of {@linkcode simulate}. */
export interface SimulateOptions {
  /** A kind of random graph, or a given one, whose edges keep any weights. Default: `"erdos-renyi"`. */
  readonly graph?: "erdos-renyi" | "scale-free" | Graph;
  /** The size of a random graph. Default: 10. */
  readonly variables?: number;
  /** A random graph's average number of edges per variable, in plus out. Default: 2. */
  readonly degree?: number;
  /** Default: 1000. */
  readonly rows?: number;
  /** How a variable depends on its parents. Default: `"linear"`. */
  readonly mechanism?: Mechanism;
  /** Default: `"gaussian"`. */
  readonly noise?: Noise;
  /** The range of the weights' sizes; signs are random. Default: [0.25, 1]. */
  readonly weights?: readonly [number, number];
  /** The range of the noise variances. Default: [0.5, 2]. */
  readonly noiseVariance?: readonly [number, number];
  /** Whether to scale columns to variance 1, so that scale does not give the order away. Default: true. */
  readonly standardise?: boolean;
  /** Default: 0. */
  readonly seed?: number;
}

/** Simulated data and the graph behind them. */
export interface Simulation {
  /** The data, with columns in random order. */
  readonly table: Table;
  /** The true DAG. Linear mechanisms have weights, in the units of `table`. */
  readonly truth: Graph;
}

const MAX_CELLS = 5e8;

function checkRange(name: string, bounds: readonly [number, number]): readonly [number, number] {
  const low = checkNumber(`The lower end of ${name}`, bounds[0], { min: 0 });
  return [low, checkNumber(`The upper end of ${name}`, bounds[1], { min: low })];
}

function structureOf(options: SimulateOptions, random: Random): Parents {
  const { graph = "erdos-renyi", variables = 10 } = options;
  if (typeof graph !== "string") return dagOf(graph);
  const draw = [erdosRenyi, scaleFree][indexOfName("graph", graph, ["erdos-renyi", "scale-free"])];
  checkNumber("variables", variables, { integer: true, min: 1, max: 100_000 });
  return draw(variables, options.degree ?? Math.min(2, variables - 1), random);
}

function weightsOf(parents: Parents, options: SimulateOptions, random: Random): number[][] {
  const sizes = checkRange("weights", options.weights ?? [0.25, 1]);
  const weights = parents.map((family) =>
    family.map(() => random.sign() * random.uniform(...sizes))
  );
  const { graph } = options;
  if (typeof graph !== "object") return weights;
  numberedArcs(graph).forEach(([from, to], index) => {
    const { weight } = graph.edges[index], place = parents[to].indexOf(from);
    if (weight !== undefined && place >= 0) {
      weights[to][place] = checkNumber("An edge's weight", weight);
    }
  });
  return weights;
}

/**
 * Draws a table from a structural equation model.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 *
 * const { table, truth } = simulate({ variables: 20, degree: 4, rows: 500, noise: "laplace" });
 * strictEqual(table.rowCount, 500);
 * strictEqual(truth.edges.length, 40);
 * ```
 */
export function simulate(options: SimulateOptions = {}): Simulation {
  const { graph, rows = 1000, noise = "gaussian", mechanism = "linear" } = options;
  indexOfName("noise", noise, Object.keys(NOISES));
  indexOfName("mechanism", mechanism, Object.keys(MECHANISMS));
  checkNumber("rows", rows, { integer: true, min: 1 });
  const variances = checkRange("noiseVariance", options.noiseVariance ?? [0.5, 2]);
  const random = new Random(options.seed, "simulate");
  const parents = structureOf(options, random.fork("graph")), size = parents.length;
  if (size * rows > MAX_CELLS) {
    throw new InputError(
      `Cannot simulate ${rows} rows of ${size} variables: the limit is ${MAX_CELLS} cells.`,
    );
  }
  const weights = weightsOf(parents, options, random.fork("weights"));

  const values: Float64Array[] = new Array(size),
    labels: (string[] | undefined)[] = new Array(size);
  for (const node of topologicalOrder(parents)) {
    const model = random.fork("model", node), draws = random.fork("noise", node);
    const spread = Math.sqrt(model.uniform(...variances)), drawNoise = NOISES[noise];
    const errors = new Float64Array(rows);
    for (let row = 0; row < rows; row++) errors[row] = spread * drawNoise(draws);
    const inputs = parents[node].map((parent) => values[parent]);
    ({ values: values[node], labels: labels[node] } = MECHANISMS[mechanism](
      { inputs, weights: weights[node], errors, model, draws },
    ));
  }

  const shuffled = random.fork("columns").permutation(size), place = positionsOf(shuffled);
  const names = typeof graph === "object"
    ? graph.variables
    : range(size).map((node) => `x${place[node]}`);
  const rescales = options.standardise ?? true;
  const units = values.map((column) => rescales && centreAndSpread(column).spread || 1);
  const table = new Table(
    shuffled.map((node) =>
      labels[node]
        ? {
          kind: "categorical",
          name: names[node],
          codes: new Int32Array(values[node]),
          labels: labels[node],
        }
        : {
          kind: "numeric",
          name: names[node],
          values: rescales ? standardise(values[node]) : values[node],
        }
    ),
  );
  const edges = parents.flatMap((family, to) =>
    family.map((from, index): Edge => ({
      from: names[from],
      to: names[to],
      ...(mechanism === "linear" && { weight: weights[to][index] * units[from] / units[to] }),
    }))
  );
  return { table, truth: displayable("graph", { variables: table.names, edges }) };
}

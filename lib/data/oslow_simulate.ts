import { displayable } from "../base/display.ts";
import { checkNumber, indexOfName } from "../base/errors.ts";
import { namedGraph } from "../graph/graph.ts";
import { positionsOf, range, standardise } from "../numeric/arrays.ts";
import { Random } from "../numeric/random.ts";
import { erdosRenyi } from "./random_graph.ts";
import type { Simulation } from "./simulate.ts";
import { Table } from "./table.ts";

/** Options of {@linkcode simulateLocationScale}. */
export interface LocationScaleOptions {
  /** A path, a complete DAG or a random one. Default: `"erdos-renyi"`. */
  readonly graph?: "erdos-renyi" | "path" | "tournament";
  /** Default: 5. */
  readonly variables?: number;
  /** A random graph's average number of edges per variable, in plus out. Default: 65% of the most possible, up to 4. */
  readonly degree?: number;
  /** Default: 1000. */
  readonly rows?: number;
  /**
   * The location `t`. With `z` a weighted sum of the parents it is `z`, `z + sin z`, or the cube of
   * standardised `z`; a nonparametric one is drawn from a Gaussian process. Default: `"sinusoidal"`.
   */
  readonly link?: "linear" | "sinusoidal" | "polynomial" | "nonparametric";
  /** Whether the scale `s` depends on the parents (`"affine"`) or is 1. Default: `"affine"`. */
  readonly form?: "affine" | "additive";
  /** Default: `"gaussian"`. */
  readonly noise?: "gaussian" | "laplace";
  /** Default: 0. */
  readonly seed?: number;
}

type RandomFunction = (inputs: Float64Array[], rows: number, model: Random) => Float64Array;

const WAVES = 256;

const weightedSum: RandomFunction = (inputs, rows, model) => {
  const total = new Float64Array(rows).fill(model.uniform(0.5, 1.5));
  for (const input of inputs) {
    const weight = model.uniform(0.5, 1.5);
    for (let row = 0; row < rows; row++) total[row] += weight * input[row];
  }
  return total;
};

/** A draw with covariance exp(-|x - y|²) over all inputs jointly, by random Fourier features. */
const gaussianProcess: RandomFunction = (inputs, rows, model) => {
  const total = new Float64Array(rows), angles = new Float64Array(rows);
  for (let wave = 0; wave < WAVES && inputs.length > 0; wave++) {
    angles.fill(model.uniform(0, 2 * Math.PI));
    for (const input of inputs) {
      const frequency = Math.SQRT2 * model.normal();
      for (let row = 0; row < rows; row++) angles[row] += frequency * input[row];
    }
    const height = model.normal() * Math.sqrt(2 / WAVES);
    for (let row = 0; row < rows; row++) total[row] += height * Math.cos(angles[row]);
  }
  return total;
};

const LOCATIONS: Record<NonNullable<LocationScaleOptions["link"]>, RandomFunction> = {
  linear: weightedSum,
  sinusoidal: (...given) => weightedSum(...given).map((z) => z + Math.sin(z)),
  polynomial: (...given) => standardise(weightedSum(...given)).map((z) => z ** 3),
  nonparametric: gaussianProcess,
};

function softplus(x: number): number {
  return Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
}

function structureOf(options: LocationScaleOptions, random: Random): number[][] {
  const { graph = "erdos-renyi", variables: size = 5 } = options;
  indexOfName("graph", graph, ["erdos-renyi", "path", "tournament"]);
  checkNumber("variables", size, { integer: true, min: 1, max: 1000 });
  if (graph === "path") return range(size).map((node) => range(node).slice(-1));
  if (graph === "tournament") return range(size).map((node) => range(node));
  return erdosRenyi(size, options.degree ?? Math.min(4, 0.65 * (size - 1)), random);
}

/**
 * Draws a table from the benchmark of "Order-based Structure Learning with Normalizing Flows":
 * `x = t(parents) + s(parents) u`, where `s` is the softplus of a second weighted sum or Gaussian
 * process. Weights are uniform on [0.5, 1.5]. Each variable is standardised before its children
 * are drawn, and the columns are shuffled.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 *
 * const { table, truth } = simulateLocationScale({ graph: "path", variables: 4, rows: 200 });
 * strictEqual(table.rowCount, 200);
 * strictEqual(truth.edges.length, 3);
 * ```
 */
export function simulateLocationScale(options: LocationScaleOptions = {}): Simulation {
  const { rows = 1000, link = "sinusoidal", form = "affine", noise = "gaussian" } = options;
  indexOfName("link", link, Object.keys(LOCATIONS));
  indexOfName("form", form, ["affine", "additive"]);
  indexOfName("noise", noise, ["gaussian", "laplace"]);
  checkNumber("rows", rows, { integer: true, min: 2, max: 1e6 });
  const random = new Random(options.seed, "location-scale");
  const parents = structureOf(options, random.fork("graph"));
  const drawScale = link === "nonparametric" ? gaussianProcess : weightedSum;

  const values: Float64Array[] = [];
  parents.forEach((family, node) => {
    const model = random.fork("model", node), draws = random.fork("noise", node);
    const inputs = family.map((parent) => values[parent]);
    const location = LOCATIONS[link](inputs, rows, model);
    const scale = form === "affine" ? drawScale(inputs, rows, model).map(softplus) : undefined;
    values.push(
      standardise(
        location.map((centre, row) =>
          centre + (scale?.[row] ?? 1) * (noise === "laplace" ? draws.laplace() : draws.normal())
        ),
      ),
    );
  });

  const shuffled = random.fork("columns").permutation(parents.length);
  const place = positionsOf(shuffled);
  const table = Table.fromColumns(shuffled.map((node) => values[node]));
  const families = shuffled.map((node) => parents[node].map((parent) => place[parent]));
  return { table, truth: displayable("graph", namedGraph(table.names, families)) };
}

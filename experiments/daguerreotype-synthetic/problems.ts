// The simulations of "DAG Learning on the Permutahedron": scale-free graphs with two edges per
// variable and noise of equal variance, on their raw scales.
import { Random, simulate, type Simulation, Table } from "../../mod.ts";
import { dagOf } from "../../lib/graph/graph.ts";
import { topologicalOrder } from "../../lib/graph/dag.ts";

export interface Problem {
  readonly model: "gaussian" | "gumbel" | "mlp";
  readonly variables: number;
  readonly rows: number;
  readonly weights: readonly [number, number];
}

const HIDDEN = 100;

/** Each variable is a sigmoid network of its parents, plus standard normal noise. */
function drawMlp({ truth }: Simulation, { rows, weights }: Problem, random: Random): Table {
  const parents = dagOf(truth), columns: Float64Array[] = [];
  const weight = (): number => random.sign() * random.uniform(...weights);
  for (const node of topologicalOrder(parents)) {
    const values = columns[node] = new Float64Array(rows).map(() => random.normal());
    for (let unit = 0; unit < HIDDEN && parents[node].length > 0; unit++) {
      const inner = parents[node].map(weight), outer = weight();
      for (let row = 0; row < rows; row++) {
        const input = parents[node].reduce(
          (sum, parent, i) => sum + inner[i] * columns[parent][row],
          0,
        );
        values[row] += outer / (1 + Math.exp(-input));
      }
    }
  }
  return Table.fromColumns(columns, truth.variables);
}

/** The data, the true graph and one of its orders. */
export function drawProblem(problem: Problem, seed: number): Simulation & { order: string[] } {
  const { model, ...sizes } = problem;
  const linear = simulate({
    ...sizes,
    graph: "scale-free",
    degree: 4,
    noise: model === "gumbel" ? "gumbel" : "gaussian",
    noiseVariance: [1, 1],
    standardise: false,
    seed,
  });
  const { truth } = linear,
    order = topologicalOrder(dagOf(truth)).map((node) => truth.variables[node]);
  const table = model === "mlp" ? drawMlp(linear, problem, new Random(seed, "mlp")) : linear.table;
  return { table, truth, order };
}

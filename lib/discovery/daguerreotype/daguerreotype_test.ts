import { notStrictEqual, ok, rejects, strictEqual } from "node:assert";
import { Control } from "../../base/control.ts";
import { resolveSettings } from "../../base/settings.ts";
import { simulate } from "../../data/simulate.ts";
import { compare } from "../../graph/metrics.ts";
import { mean, range } from "../../numeric/arrays.ts";
import { regress } from "../../numeric/cholesky.ts";
import { gram } from "../../numeric/products.ts";
import { Random } from "../../numeric/random.ts";
import { discover } from "../discover.ts";
import { LinearEquations } from "./equations.ts";
import { fitFamilies } from "./gated_model.ts";
import { MlpEquations } from "./mlp_equations.ts";
import { bilevelObjective, familyKeys } from "./objectives.ts";
import { SETTINGS } from "./settings.ts";

const settingsWith = (given) => resolveSettings("daguerreotype", SETTINGS, given);
const columns = simulate({ variables: 4, degree: 3, rows: 50 }).table.columns.map(({ values }) =>
  values
);

Deno.test("linear equations get from the Gram matrix what the rows would give", () => {
  const parameters = Float64Array.of(1, 1, 1, 1, 0.3, -0.7, 0.5, 9);
  const direct = mean(
    columns[3].map((y, i) => (y - 0.3 * columns[0][i] - 0.5 * columns[2][i]) ** 2),
  );
  const value = new LinearEquations(gram(columns))
    .residual(3, [0, 1, 2], Uint8Array.of(1, 0, 1, 1), parameters, []);
  ok(Math.abs(value - direct) < 1e-12);
});

Deno.test("gradients in weights and in open and closed gates match finite differences", () => {
  const random = new Random(1);
  const network = (activation) =>
    new MlpEquations(columns, settingsWith({ hidden: 3, activation }), random);
  for (
    const equations of [
      new LinearEquations(gram(columns)),
      network("sigmoid"),
      network("leaky-relu"),
    ]
  ) {
    const parameters = equations.start(random).map(() => random.uniform(-1, 1));
    const open = Float64Array.of(1, 0, 1, 0),
      gradient = parameters.map(() => 0);
    const at = (gates, values, into = gradient.slice()) =>
      equations.residual(3, [0, 1, 2], gates, values, into);
    at(open, parameters, gradient);
    gradient.forEach((slope, i) => {
      const moved = (
        step,
      ) => (i < 4
        ? at(open.with(i, open[i] + step), parameters)
        : at(open, parameters.with(i, parameters[i] + step)));
      ok(Math.abs(slope - (moved(1e-3) - moved(-1e-3)) / 2e-3) < 0.01, `parameter ${i}`);
    });
  }
});

Deno.test("the gated fit keeps the true parent and reaches least squares on it", () => {
  const graph = { variables: ["a", "b", "c"], edges: [{ from: "a", to: "c", weight: 1 }] };
  const { table } = simulate({ graph });
  const covariance = gram(graph.variables.map((name) => table.column(name).values));
  const family = { node: 2, inputs: [0, 1] }, budget = { steps: 300, patience: 300, elsewhere: 2 };
  const [fit] = fitFamilies(
    [family],
    new LinearEquations(covariance),
    settingsWith(),
    budget,
    new Random(0),
  );
  strictEqual(fit.parentsAmong(family.inputs).join(), "0");
  ok(Math.abs(fit.misfit(family.inputs) - regress(covariance, 2, [0]).residualVariance) < 1e-4);
});

Deno.test("a family is fitted once, whatever the order of its predecessors", () => {
  let fits = 0;
  const objective = bilevelObjective(() => ++fits, new Control());
  objective({ orders: [[0, 1, 2, 3], [1, 0, 2, 3], [0, 1, 2, 3]] });
  strictEqual(fits, 6);
  const wide = range(40);
  notStrictEqual(familyKeys(wide)[35], familyKeys(wide.with(2, 39).with(39, 2))[35]);
});

// Equal noise variances on the raw scale, which is where the loss identifies the order.
const { table, truth } = simulate({
  variables: 3,
  rows: 500,
  weights: [0.7, 1],
  noiseVariance: [1, 1],
  standardise: false,
});

for (const operator of ["sparsemap", "sparsemax"]) {
  for (
    const variant of ["linear bilevel", "lars bilevel", "mlp bilevel", "linear joint", "mlp joint"]
  ) {
    Deno.test(`${operator} with ${variant} tends to find the order of an equal-variance model`, async () => {
      const [edges, training] = variant.split(" ");
      const settings = {
        operator,
        edges,
        training,
        scale: "raw",
        // Keeps the orders in play until shared edges have learned something.
        temperature: training === "joint" ? 10 : 1,
        hidden: 4,
        batchSize: 100,
        steps: 80,
        finalSteps: 10,
      };
      // Random orders reverse half of the edges. Joint training often ends in a local minimum
      // and reverses about 0.3, so it needs more seeds.
      const [seeds, most] = training === "joint" ? [60, 0.42] : [8, 0.25], shares = [];
      for (const seed of range(seeds)) {
        const result = await discover(table, { method: "daguerreotype", settings, seed });
        shares.push(compare(truth, result).reversedShare);
      }
      ok(mean(shares) < most, shares.join());
    });
  }
}

Deno.test("the variance start is the order of variances, and LARS cannot train jointly", async () => {
  const run = (settings) => discover(table, { method: "daguerreotype", settings });
  const sorted = await discover(table, { method: "varsort" });
  strictEqual((await run({ start: "variance", steps: 0 })).order.join(), sorted.order.join());
  await rejects(run({ edges: "lars", training: "joint" }), /needs differentiable edges/);
});

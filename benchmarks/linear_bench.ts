import { discover, Random, simulate } from "../mod.ts";
import { drawLinear, graphOf, orderError, rootedGraph } from "../experiments/linear/models.ts";
import { HAS_REFERENCE, loadInstance } from "../experiments/search-league/reference.ts";
import { proximalGradient } from "../lib/discovery/cholesky_factor/descent.ts";
import { RowSolver } from "../lib/discovery/cholesky_factor/rows.ts";
import { completeColumns } from "../lib/discovery/numeric_columns.ts";
import { markovBlankets, sortVariables } from "../lib/discovery/score_lingam/mod.ts";
import { range } from "../lib/numeric/arrays.ts";
import { lassoPath } from "../lib/numeric/lars.ts";
import { lasso } from "../lib/numeric/lasso.ts";
import { correlation } from "../lib/numeric/products.ts";
import { AssignmentSolver } from "../lib/permutation/assignment/solver.ts";
import { projectToBirkhoff } from "../lib/permutation/birkhoff/mod.ts";
import { bench, target } from "./harness.ts";

function correlationOf(variables: number): ReturnType<typeof correlation> {
  return correlation(completeColumns(simulate({ variables, degree: 4, rows: 500 }).table));
}

for (const isWhole of [false, true]) {
  const options = { group: "ARCS step, 200 variables", baseline: isWhole };
  bench(isWhole ? "all rows" : "the window's rows", options, () => {
    const samples = [{ correlation: correlationOf(200), rowCount: 500 }], order = range(200);
    const solver = new RowSolver({ samples, sampleOf: order.map(() => 0) }, proximalGradient);
    const mcp = { lambda: 0.15, gamma: 2 }, rows = solver.fitAll(order, mcp);
    let from = 0;
    return () => {
      from = (from + 37) % 197;
      const next = order.toSpliced(from, 4, from + 3, from + 2, from + 1, from);
      return isWhole
        ? solver.fitAll(next, mcp, rows)
        : solver.refit(next, from, from + 4, mcp, rows);
    };
  });
}

for (const update of ["least-squares", "partial-regression"] as const) {
  const options = { group: "ScoreLiNGAM, 500 variables", baseline: update !== "least-squares" };
  bench(update, options, () => {
    const truth = rootedGraph(500, 0), neighbourhoods = markovBlankets(truth);
    const table = drawLinear(truth, { rows: 250, weights: [0.4, 0.9], noise: "laplace" }, 0);
    return () => sortVariables(table, { neighbourhoods, update });
  });
}

bench("least angle regression", { group: "lasso path, 50 predictors" }, () => {
  const matrix = correlationOf(51);
  return () => lassoPath(matrix, 50, range(50));
});

bench("coordinate descent", { group: "lasso path, 50 predictors", baseline: true }, () => {
  const matrix = correlationOf(51), knots = lassoPath(matrix, 50, range(50));
  return () => knots.map(({ penalty }) => lasso(matrix, 50, range(50), penalty));
});

bench("assignment, 20 x 20", {}, () => {
  const random = new Random(), costs = new Float64Array(400).map(() => random.gumbel());
  const solver = new AssignmentSolver(20);
  return () => solver.solve(costs);
});

bench("Birkhoff projection, 100 x 100", {}, () => {
  const random = new Random(),
    matrix = range(100).map(() => range(100).map(() => random.uniform()));
  return () => projectToBirkhoff(matrix, { tolerance: 1e-6 });
});

target("ARCS, 10,000 steps on Pigs, with its GES start", { seconds: 15 }, async () => {
  const truth = await graphOf({ network: "pigs" }, 0);
  const table = drawLinear(truth, { rows: 600, weights: [0.5, 0.8] }, 0);
  return async () => `${(await discover(table, { method: "arcs" })).edges.length} edges`;
});

target("RRCF, 200 variables, with all tuning", { seconds: 30 }, () => {
  const { table } = simulate({ variables: 200, degree: 4, rows: 150, weights: [0.3, 1] });
  return async () => `${(await discover(table, { method: "rrcf" })).edges.length} edges`;
});

for (const update of ["least-squares", "partial-regression"] as const) {
  target(`ScoreLiNGAM sorts 10,000 x 2,500 by ${update}`, { seconds: 60, megabytes: 2000 }, () => {
    const truth = rootedGraph(10_000, 0), neighbourhoods = markovBlankets(truth);
    const table = drawLinear(
      truth,
      { rows: 2500, weights: [0.4, 0.9], noise: "laplace", scales: [0.25, 0.9] },
      0,
    );
    return async () => {
      const { order } = await sortVariables(table, { neighbourhoods, update });
      return `order error ${orderError(truth, order).toFixed(4)}`;
    };
  });
}

if (HAS_REFERENCE) {
  target("ScoreLiNGAM on laplace-p50-deg4-n1000", { seconds: 0.5 }, async () => {
    const { table } = await loadInstance("laplace-p50-deg4-n1000");
    return async () => `${(await discover(table, { method: "score-lingam" })).edges.length} edges`;
  });
}

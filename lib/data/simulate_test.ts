import { deepStrictEqual, notDeepStrictEqual, ok, strictEqual, throws } from "node:assert";
import { topologicalOrder } from "../graph/dag.ts";
import { dagOf } from "../graph/graph.ts";
import { mean, range, variance } from "../numeric/arrays.ts";
import { regress } from "../numeric/cholesky.ts";
import { correlation } from "../numeric/products.ts";
import { simulate } from "./simulate.ts";

Deno.test("regression on the true parents recovers the true weights", () => {
  const { table, truth } = simulate({ variables: 8, degree: 3, rows: 20_000, noise: "gumbel" });
  const matrix = correlation(table.columns.map(({ values }) => values));
  dagOf(truth).forEach((parents, node) => {
    regress(matrix, node, parents).coefficients.forEach((estimate, j) => {
      const edge = truth.edges.find(({ from, to }) =>
        from === table.names[parents[j]] && to === table.names[node]
      );
      ok(Math.abs(estimate - edge.weight) < 0.04);
    });
  });
});

Deno.test("every noise has mean 0 and the variance asked for", () => {
  for (
    const noise of ["gaussian", "laplace", "gumbel", "logistic", "t", "uniform", "exponential"]
  ) {
    const options = {
      variables: 1,
      rows: 30_000,
      noise,
      noiseVariance: [4, 4],
      standardise: false,
    };
    const { values } = simulate(options).table.columns[0];
    ok(Math.abs(mean(values)) < 0.05 && Math.abs(variance(values) - 4) < 0.25, noise);
  }
});

Deno.test("random graphs have the stated edges, and columns hide the order", () => {
  const { truth } = simulate({ graph: "scale-free", variables: 200, degree: 4, rows: 2 }),
    dag = dagOf(truth);
  strictEqual(truth.edges.length, 397);
  ok(dag.every(({ length }) => length <= 2));
  ok(
    Math.max(...[
      ...Map.groupBy(truth.edges, ({ from }) => from).values(),
    ].map(({ length }) => length)) > 15,
  );
  notDeepStrictEqual(topologicalOrder(dag), range(200));
});

Deno.test("a given graph keeps its names and weights", () => {
  const graph = { variables: ["a", "b", "c"], edges: [{ from: "a", to: "b", weight: 3 }] };
  const { table, truth } = simulate({ graph, standardise: false });
  deepStrictEqual([table.names.toSorted(), truth.edges], [graph.variables, graph.edges]);
});

Deno.test("impossible requests are refused by name", () => {
  throws(() => simulate({ variables: 4, degree: 5 }), /degree must be .* at most 3/);
  throws(() => simulate({ noise: "laplas" }), /Did you mean "laplace"/);
});

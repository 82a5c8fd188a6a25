import { discover, loadNetwork, type MethodName, sampleNetwork, simulate } from "../mod.ts";
import { bench, target } from "./harness.ts";

const METHODS: readonly MethodName[] = [
  "sortnregress",
  "ges",
  "pc",
  "hill-climbing",
  "notears",
  "direct-lingam",
];

for (const method of METHODS) {
  bench(method, { group: "20 variables", baseline: method === "sortnregress" }, () => {
    const { table } = simulate({ variables: 20, degree: 3, rows: 500, noise: "laplace" });
    return () => discover(table, { method, threads: 1 });
  });
}

for (const method of ["ges", "pc", "hill-climbing"] as const) {
  target(`${method} on Pigs, linear, 500 rows`, { seconds: 10 }, async () => {
    const { table } = simulate({
      graph: await loadNetwork("pigs"),
      rows: 500,
      weights: [0.5, 0.8],
    });
    return async () => `${(await discover(table, { method })).edges.length} edges`;
  });

  target(`${method} on Hepar2, categories, 10,000 rows`, { seconds: 10 }, async () => {
    const { table } = sampleNetwork(await loadNetwork("hepar2"), { rows: 10_000 });
    return async () => `${(await discover(table, { method })).edges.length} edges`;
  });
}

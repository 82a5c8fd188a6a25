// The worked example of docs/experiments.md: how many rows does the order search need?
import { compare, discover, simulate } from "../mod.ts";
import { curves } from "../lib/plot/mod.ts";
import { defineExperiment, runExperiment, sweep, timed } from "../lib/runner/mod.ts";

const TABLE = "Accuracy against rows";
const SIZES = {
  smoke: { variables: 6, rowCounts: [50, 200], repeats: 2 },
  standard: { variables: 20, rowCounts: [50, 100, 300, 1000, 3000, 10_000], repeats: 20 },
  paper: { variables: 20, rowCounts: [50, 100, 300, 1000, 3000, 10_000], repeats: 200 },
};

const byRows = sweep({
  grid(profile) {
    const { variables, rowCounts, repeats } = SIZES[profile];
    return rowCounts.flatMap((rows) =>
      ["search", "empty graph"].map((method) => ({
        table: TABLE,
        setting: `${rows} rows`,
        method,
        repeats,
        params: { variables, rows },
      }))
    );
  },
  async trial({ params, method, seed, dataSeed }) {
    const { table, truth } = simulate({ ...params, degree: 3, seed: dataSeed });
    const { value: estimate, cpuSeconds } = await timed(async () =>
      method === "search"
        ? await discover(table, { method, seed, threads: 1 })
        : { variables: table.names, edges: [] }
    );
    const { cpdagShd, skeleton } = compare(truth, estimate);
    return { metrics: { "cpdag shd": cpdagShd, "skeleton f1": skeleton.f1, seconds: cpuSeconds } };
  },
});

const experiment = defineExperiment(import.meta.url, {
  title: "How many rows the order search needs",
  tables: [{
    name: TABLE,
    caption: "Linear Gaussian data on random graphs with 3 edges per variable, in plus out.",
    metrics: { "cpdag shd": "lower", "skeleton f1": "higher", seconds: "lower" },
  }],
  sweeps: { byRows },
  figures: ({ trials }) => ({
    shd: curves(
      trials.map(({ params, method, metrics }) => ({
        x: (params as { rows: number }).rows,
        y: metrics["cpdag shd"],
        series: method,
      })),
      { title: TABLE, x: { title: "Rows", log: true }, y: "SHD between equivalence classes" },
    ),
  }),
});

export default experiment;
if (import.meta.main) await runExperiment(experiment);

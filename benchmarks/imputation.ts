/**
 * How well graphs are recovered from tables with gaps. Prints a Markdown table.
 * Run it with `deno run -A benchmarks/imputation.ts`.
 *
 * @module
 */
import { mean, range } from "../lib/numeric/arrays.ts";
import {
  type Column,
  compare,
  discover,
  Random,
  simulate,
  type SimulateOptions,
  Table,
} from "../mod.ts";

const SEEDS = 10;
const SETTINGS: readonly (SimulateOptions & { gaps: number })[] = [
  { variables: 10, degree: 2, rows: 1000, gaps: 0.3 },
  { variables: 20, degree: 4, rows: 1000, gaps: 0.1 },
  { variables: 20, degree: 0, rows: 1000, gaps: 0.3 },
  { variables: 40, degree: 2, rows: 300, gaps: 0.05 },
  { variables: 8, degree: 2, rows: 1000, gaps: 0.15, mechanism: "mixed" },
];

function withGaps(column: Column, share: number, random: Random): Column {
  return column.kind === "numeric"
    ? { ...column, values: column.values.map((value) => random.uniform() < share ? NaN : value) }
    : { ...column, codes: column.codes.map((code) => random.uniform() < share ? -1 : code) };
}

/** Numbers are standardised, so their mean is 0. */
function withMeans(column: Column): Column {
  return column.kind === "numeric"
    ? { ...column, values: column.values.map((value) => value || 0) }
    : { ...column, codes: column.codes.map((code) => Math.max(0, code)) };
}

console.log(
  "| Variables, degree, rows, gaps | No gaps | Filled (default) | Rows dropped | Column means |\n|-|-|-|-|-|",
);
for (const setting of SETTINGS) {
  const errors: number[][][] = [[], [], [], []], score = setting.mechanism ? "mixed" : "gaussian";
  for (const seed of range(SEEDS)) {
    const { table, truth } = simulate({ ...setting, seed }), random = new Random(seed, "gaps");
    const gappy = new Table(table.columns.map((column) => withGaps(column, setting.gaps, random)));
    for (
      const [way, data] of [table, gappy, gappy, new Table(gappy.columns.map(withMeans))].entries()
    ) {
      const found = await discover(data, {
        method: "search",
        score,
        threads: 1,
        missing: way === 2 ? "drop" : "auto",
      })
        .catch((error) =>
          way === 2 ? { variables: table.names, edges: [] } : Promise.reject(error)
        );
      const { falsePositives, missing } = compare(truth, found);
      errors[way].push([falsePositives, missing]);
    }
  }
  const cells = errors.map((runs) =>
    [0, 1].map((kind) => mean(runs.map((run) => run[kind])).toFixed(1)).join(" / ")
  );
  const { variables, degree, rows, gaps, mechanism } = setting;
  console.log(
    `| ${variables}${mechanism ? " mixed" : ""}, ${degree}, ${rows}, ${100 * gaps}% | ${
      cells.join(" | ")
    } |`,
  );
}

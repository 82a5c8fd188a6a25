// DAGuerreotype's Figures 7 to 11: the effect of K, the sample size, the pruning strength and the start.
import { discover, type MethodName, Random, type Simulation } from "../mod.ts";
import { pruneOrder } from "../lib/discovery/pruning/mod.ts";
import { type Chart, curves, scatter } from "../lib/plot/mod.ts";
import {
  type Cell,
  defineExperiment,
  type Findings,
  type Profile,
  runExperiment,
  sweep,
  timed,
} from "../lib/runner/mod.ts";
import { drawProblem, type Problem } from "./daguerreotype-synthetic/problems.ts";
import { disguise, loadRepeat, measure } from "./real-data/measure.ts";
import type { DataName } from "./real-data/published.ts";

interface Params {
  readonly data: Problem | DataName;
  readonly method: MethodName | "true order" | "random order" | "empty graph";
  readonly settings?: Readonly<Record<string, unknown>>;
  /** Where the cell stands in its figure. */
  readonly x?: number;
  readonly panel: string;
}

const [SEVEN, EIGHT, NINE, TEN, ELEVEN] = [7, 8, 9, 10, 11].map((n) => `DAGuerreotype Figure ${n}`);
const OPERATORS = ["sparsemap", "sparsemax"];

const SIZES = {
  smoke: {
    repeats: 1,
    steps: 3,
    sizes: [6],
    ks: [2, 5],
    size: 6,
    rows: [50, 100],
    fewKs: [5],
    strengths: [0.001, 0.1],
    jointSizes: [6],
  },
  standard: {
    repeats: 10,
    steps: 400,
    sizes: [10, 20],
    ks: [2, 5, 10, 35, 100],
    size: 20,
    rows: [100, 500, 5000],
    fewKs: [10, 100],
    strengths: [1e-4, 1e-3, 0.01, 0.1],
    jointSizes: [10, 20],
  },
  paper: {
    repeats: 10,
    steps: 5000,
    sizes: [10, 20, 30],
    ks: [2, 5, 10, 20, 35, 50, 100],
    size: 20,
    rows: [100, 200, 500, 1000, 2000, 5000],
    fewKs: [2, 10, 35, 100],
    strengths: [1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1],
    jointSizes: [10, 20, 50, 100],
  },
};

function grid(profile: Profile): Cell<Params>[] {
  const { repeats, steps, sizes, ks, size, rows, fewKs, strengths, jointSizes } = SIZES[profile];
  const cells: Cell<Params>[] = [];
  const add = (table: string, setting: string, method: string, params: Params): void =>
    void cells.push({
      table,
      setting,
      method,
      repeats,
      params,
      dataKey: JSON.stringify(params.data),
    });
  const addOrders = (
    table: string,
    setting: string,
    data: Problem,
    x: number,
    panel: string,
    k: number,
  ): void => {
    for (const operator of OPERATORS) {
      const settings = { operator, k, steps, edges: "lars", scale: "raw" };
      add(table, setting, operator, { data, method: "daguerreotype", settings, x, panel });
    }
    for (const method of ["true order", "random order"] as const) {
      add(table, setting, method, { data, method, x, panel });
    }
  };
  const gaussian = (variables: number, rows: number): Problem => ({
    model: "gaussian",
    variables,
    rows,
    weights: [0.5, 2],
  });

  for (const d of sizes) {
    for (const k of ks) {
      addOrders(SEVEN, `${d} variables, K = ${k}`, gaussian(d, 1000), k, `${d} variables`, k);
    }
  }
  for (const k of fewKs) {
    for (const n of rows) {
      addOrders(EIGHT, `${n} rows, K = ${k}`, gaussian(size, n), n, `K = ${k}`, k);
    }
  }
  for (const [table, data] of [[NINE, "sachs"], [TEN, "syntren"]] as const) {
    for (const x of strengths) {
      for (const operator of OPERATORS) {
        const settings = { operator, steps, training: "joint", lambda: x };
        add(table, `pruning ${x}`, operator, {
          data,
          method: "daguerreotype",
          settings,
          x,
          panel: data,
        });
      }
      add(table, `pruning ${x}`, "empty graph", { data, method: "empty graph", x, panel: data });
    }
  }
  for (const model of ["gaussian", "gumbel", "mlp"] as const) {
    for (const variables of jointSizes) {
      const data: Problem = { model, variables, rows: 1000, weights: [0.1, 0.5] };
      const panel = `${model}, ${variables} variables`;
      for (const operator of OPERATORS) {
        for (const start of ["zero", "variance"]) {
          const settings = { operator, start, steps, k: 10, training: "joint", scale: "raw" };
          add(ELEVEN, panel, `${operator} from ${start}`, {
            data,
            method: "daguerreotype",
            settings,
            panel,
          });
        }
      }
      for (const method of ["sortnregress", "notears", "cam", "empty graph"] as const) {
        add(ELEVEN, panel, method, { data, method, panel });
      }
    }
  }
  return cells;
}

const runs = sweep({
  grid,
  async trial({ params: { data, method, settings }, repeat, seed, dataSeed, shared }) {
    const { table, truth, order } = await shared(
      [data, repeat],
      async (): Promise<Simulation & { order?: string[] }> => {
        if (typeof data !== "string") return drawProblem(data, dataSeed);
        const { table, truth } = await loadRepeat(data, repeat);
        return { table: disguise(table, dataSeed), truth };
      },
    );
    if (method === "empty graph") {
      return { metrics: measure(truth, { variables: table.names, edges: [] }) };
    }
    if (method === "true order" || method === "random order") {
      const given = method === "true order"
        ? order!
        : new Random(dataSeed, "order").shuffle([...table.names]);
      return {
        metrics: measure(truth, await pruneOrder(table, given, { pruning: "adaptive-lasso" })),
      };
    }
    const { value, cpuSeconds } = await timed(() =>
      discover(table, { method, settings, seed, threads: 1 })
    );
    return {
      metrics: {
        ...measure(truth, value),
        seconds: cpuSeconds,
        orders: value.details?.support as number | undefined,
      },
    };
  },
});

function figures({ trials, rows }: Findings): Record<string, Chart> {
  const lines = (table: string, x: string, metrics: string[]): Chart =>
    curves(
      metrics.flatMap((metric) =>
        trials.filter((trial) => trial.table === table).map(({ params, method, metrics }) => {
          const { x, panel } = params as Params;
          return { x: x!, y: metrics[metric], series: method, panel: `${metric}, ${panel}` };
        })
      ),
      { title: table, x: { title: x, log: true }, y: "Mean", columns: 4, width: 200, height: 150 },
    );
  const all = ["shd", "sid", "f1", "edges"], withCost = [...all, "seconds", "orders"];
  const last = rows.filter(({ table, mean }) => table === ELEVEN && mean !== null);
  const points = last.filter(({ metric }) => metric === "shd").map(({ setting, method, mean }) => ({
    x: mean!,
    y: last.find((row) => row.setting === setting && row.method === method && row.metric === "sid")!
      .mean!,
    series: method,
    panel: setting,
  }));
  return {
    "figure-7": lines(SEVEN, "K", withCost),
    "figure-8": lines(EIGHT, "Rows", withCost),
    "figure-9": lines(NINE, "Pruning strength", all),
    "figure-10": lines(TEN, "Pruning strength", all),
    "figure-11": scatter(points, { title: ELEVEN, x: "SHD", y: "SID", front: true }),
  };
}

const METRICS = {
  shd: "lower",
  sid: "lower",
  f1: "higher",
  edges: "unscored",
  seconds: "unscored",
  orders: "unscored",
} as const;

const experiment = defineExperiment(import.meta.url, {
  title: "DAGuerreotype: K, rows, pruning and start",
  paper: "DAG Learning on the Permutahedron",
  tables: Object.entries({
    [SEVEN]:
      "Bi-level training with LARS edges, on 1000 rows of linear Gaussian data. Orders counts those with positive probability at the end.",
    [EIGHT]: "The same, against the number of rows.",
    [NINE]: "Joint training with linear edges on Sachs.",
    [TEN]: "Joint training with linear edges on SynTReN.",
    [ELEVEN]: "Joint training with linear edges and K = 10, on weak effects.",
  }).map(([name, caption]) => ({ name, caption, metrics: METRICS })),
  sweeps: { runs },
  deviations: (profile) => [
    ...profile === "paper" ? [] : [
      `At most ${SIZES[profile].steps} outer steps instead of 5000, at most ${
        SIZES[profile].size
      } variables, and coarser grids.`,
    ],
    "The paper gives these results as pictures only, so no figure is quoted, and the grids are ours.",
    "The simulations keep their raw scales, on which the noise variances are equal. That is what identifies the order.",
  ],
  figures,
});

export default experiment;
if (import.meta.main) await runExperiment(experiment);

// The order search beside other tools on fixed instances, and its time and error as problems grow.
import {
  compare,
  discover,
  type DiscoverOptions,
  type Graph,
  simulate,
  type Table,
} from "../mod.ts";
import { numbersOf } from "../lib/data/table.ts";
import { dagOf } from "../lib/graph/graph.ts";
import { sum } from "../lib/numeric/arrays.ts";
import { regress } from "../lib/numeric/cholesky.ts";
import { correlation } from "../lib/numeric/products.ts";
import { type Chart, curves, scatter } from "../lib/plot/mod.ts";
import {
  defineExperiment,
  type Findings,
  type Profile,
  runExperiment,
  sweep,
  type TableDefinition,
  timed,
} from "../lib/runner/mod.ts";
import { HAS_REFERENCE, INSTANCES, loadInstance, readPeers } from "./search-league/reference.ts";

const LEAGUE = "Reference instances";
const GROWTH = { variables: "More variables", rows: "More rows" };
const EMPTY = "empty graph";

const METHODS: Record<string, DiscoverOptions | null> = {
  "search": { method: "search" },
  "search, one descent": { method: "search", settings: { patience: 0, restarts: 0 } },
  "search, peers' score": { method: "search", settings: { penalty: 2 * Math.log(1000) } },
  "search, non-gaussian": { method: "search", score: "non-gaussian" },
  [EMPTY]: null,
};

const SIZES = {
  smoke: { repeats: 1, variables: [10, 20], rows: [100, 1000] },
  standard: {
    repeats: 3,
    variables: [25, 50, 100, 200, 500, 1000],
    rows: [100, 300, 1000, 10_000, 100_000],
  },
  paper: {
    repeats: 20,
    variables: [25, 50, 100, 200, 500, 1000, 2000],
    rows: [100, 300, 1000, 10_000, 100_000],
  },
};

function instancesOf(profile: Profile): readonly string[] {
  return INSTANCES.filter((name) =>
    HAS_REFERENCE && (profile !== "smoke" || name.includes("-p50-"))
  );
}

function learn(
  table: Table,
  options: DiscoverOptions | null,
  seed: number,
): Promise<Graph> | Graph {
  return options
    ? discover(table, { ...options, seed, threads: 1 })
    : { variables: table.names, edges: [] };
}

/** The score that the peers minimise: n ln(residual variance) + 2 ln(n) per parent, over all variables. */
function bic(table: Table, graph: Graph): number {
  const matrix = correlation(table.columns.map(numbersOf)), n = table.rowCount;
  return sum(
    dagOf(graph, table.names).map((parents, node) =>
      n * Math.log(regress(matrix, node, parents).residualVariance) +
      2 * Math.log(n) * parents.length
    ),
  );
}

const league = sweep({
  grid: (profile) =>
    instancesOf(profile).flatMap((setting) => {
      const isGaussian = setting.startsWith("gauss");
      const variants = isGaussian
        ? ["search, peers' score", "search, one descent"]
        : ["search, non-gaussian"];
      return ["search", ...variants, EMPTY].map((
        method,
      ) => ({
        table: LEAGUE,
        setting,
        method,
        repeats: method === EMPTY ? 1 : { smoke: 1, standard: 5, paper: 20 }[profile],
        params: { isGaussian, options: METHODS[method] },
      }));
    }),
  async trial({ setting, params: { isGaussian, options }, seed, shared }) {
    const { table, truth } = await shared(setting, () => loadInstance(setting));
    const { value: found, cpuSeconds } = await timed(() => learn(table, options, seed));
    const { shd, cpdagShd } = compare(truth, found);
    return {
      metrics: {
        SHD: isGaussian ? cpdagShd : shd,
        "CPU seconds": options && cpuSeconds,
        "BIC above truth": isGaussian
          ? Math.round(10 * (bic(table, found) - bic(table, truth))) / 10
          : null,
      },
    };
  },
});

const growth = sweep({
  grid: (profile) =>
    (["variables", "rows"] as const).flatMap((axis) =>
      SIZES[profile][axis].flatMap((size) =>
        ["search", "search, one descent", EMPTY].map((method) => ({
          table: GROWTH[axis],
          setting: `${size} ${axis}`,
          method,
          repeats: SIZES[profile].repeats,
          params: {
            problem: { variables: 50, rows: 1000, degree: 4, [axis]: size },
            options: METHODS[method],
          },
        }))
      )
    ),
  async trial({ params: { problem, options }, seed, dataSeed }) {
    const { table, truth } = simulate({ ...problem, seed: dataSeed });
    const { value: found, cpuSeconds } = await timed(() => learn(table, options, seed));
    return {
      metrics: { SHD: compare(truth, found).cpdagShd, "CPU seconds": options && cpuSeconds },
    };
  },
});

async function leagueTable(profile: Profile): Promise<TableDefinition> {
  const table = {
    name: LEAGUE,
    metrics: { SHD: "lower", "CPU seconds": "lower", "BIC above truth": "lower" },
  } as const;
  if (!HAS_REFERENCE) {
    return { ...table, notRun: "It needs the reference instances under $PERMUTA_REFERENCE." };
  }
  const { figures, stopped } = await readPeers(instancesOf(profile));
  return {
    ...table,
    caption:
      "Linear models with standardised, shuffled columns; `p` is the number of variables and `deg` " +
      "their average degree. SHD compares equivalence classes for Gaussian noise, and DAGs for Laplace " +
      "noise. Times run from the table in memory to the graph, on one thread. Our runs differ in their seed.",
    elsewhere: {
      source:
        "on an AMD EPYC virtual machine, most rows from one run. Times from the two machines " +
        "compare only to within a factor of about 2.",
      figures,
    },
    notes: [
      "`search` charges more for an edge than the peers do, which accounts for part of the gap in " +
      "SHD. `peers' score` uses their penalty, with our small-sample correction. `one descent` " +
      "has no kicks or restarts.",
      "BIC above truth is the peers' score (2 ln n per edge) less the true graph's. Below 0, a " +
      "better search for that score need not lower the SHD.",
      "Our trials share a process, so most times leave out the warm-up of the compiler.",
      ...stopped.length > 0 ? [`Stopped after 150 s without a result: ${stopped.join("; ")}.`] : [],
    ],
  };
}

function growthChart({ trials }: Findings, axis: keyof typeof GROWTH, metric: string): Chart {
  const points = trials.filter(({ table }) => table === GROWTH[axis]).map((trial) => ({
    x: parseInt(trial.setting),
    y: trial.metrics[metric],
    series: trial.method,
  }));
  const isTime = metric !== "SHD";
  return curves(points, {
    title: `${isTime ? "Time" : "Error"} against the number of ${axis}`,
    subtitle: `${
      axis === "rows" ? "50 variables" : "1,000 rows"
    }, average degree 4; mean and range`,
    x: { title: axis === "rows" ? "Rows" : "Variables", log: true },
    y: {
      title: isTime ? "CPU seconds" : "SHD between equivalence classes",
      log: isTime || axis === "variables",
    },
    band: "range",
  });
}

function leagueChart({ rows }: Findings): Chart {
  const lines = Map.groupBy(
    rows.filter(({ table }) => table === LEAGUE),
    (row) => `${row.setting}/${row.method}`,
  );
  const points = [...lines.values()].map((line) => {
    const [x, y] = ["CPU seconds", "SHD"].map((name) => line.find(({ metric }) => metric === name))
      .map((row) => row?.mean ?? row?.paper ?? NaN);
    const { setting, method, source } = line[0];
    const family = method.match(/^(FLOP|XGES|BOSS)/)?.[0] ?? "other tools";
    return { x, y, panel: setting, series: source ? family : method };
  });
  const rank = ({ series }: { series: string }): number =>
    Number(!series.startsWith("search")) + Number(series === "other tools");
  return scatter(points.sort((a, b) => rank(a) - rank(b)), {
    title: "Error against time",
    subtitle: "Lower left is better. The other tools were timed on another machine.",
    x: { title: "CPU seconds", log: true },
    y: { title: "SHD", zero: true },
  });
}

const experiment = defineExperiment(import.meta.url, {
  title: "The order search beside other tools, and as problems grow",
  tables: async (profile) => [
    await leagueTable(profile),
    ...Object.entries(GROWTH).map(([axis, name]): TableDefinition => ({
      name,
      caption: `Linear Gaussian data on random graphs of average degree 4, with ${
        axis === "rows" ? "50 variables" : "1,000 rows"
      }. SHD compares equivalence classes.`,
      metrics: { SHD: "lower", "CPU seconds": "lower" },
    })),
  ],
  sweeps: { league, growth },
  deviations: () =>
    HAS_REFERENCE ? ["The other tools' figures were measured on another machine."] : [],
  figures: (findings) => ({
    ...(HAS_REFERENCE && { league: leagueChart(findings) }),
    "time-variables": growthChart(findings, "variables", "CPU seconds"),
    "shd-variables": growthChart(findings, "variables", "SHD"),
    "time-rows": growthChart(findings, "rows", "CPU seconds"),
    "shd-rows": growthChart(findings, "rows", "SHD"),
  }),
});

export default experiment;
if (import.meta.main) await runExperiment(experiment);

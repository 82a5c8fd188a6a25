// ARCS on observational and experimental data: chapter 2 of Ye's thesis.
import {
  compare,
  discover,
  type DiscoverOptions,
  type EdgeCounts,
  type Graph,
  heldOutFit,
} from "../mod.ts";
import { refineGraph } from "../lib/discovery/arcs/mod.ts";
import { mean, range } from "../lib/numeric/arrays.ts";
import { boxPlot } from "../lib/plot/mod.ts";
import {
  defineExperiment,
  type Findings,
  type Metrics,
  type Outcome,
  runExperiment,
  sweep,
  type TableDefinition,
} from "../lib/runner/mod.ts";
import * as published from "./linear/arcs_published.ts";
import { drawLinear, graphOf, type GraphSpec, splitRows } from "./linear/models.ts";

const STARTS = "ARCS Table 2.1", OTHERS = "ARCS Table 2.2", LIKELIHOOD = "ARCS Figure 2.5";
const REFINEMENT = "ARCS Table 2.4", EXPERIMENTAL = "ARCS Table 2.5";
const WEIGHTS = [0.5, 0.8] as const, TEST_ROWS = 200;
const REPEATS = {
  smoke: { arcs: 1, others: 1, experimental: 1 },
  standard: { arcs: 20, others: 4, experimental: 20 },
  paper: { arcs: 20, others: 20, experimental: 20 },
};

/** Each graph with its rows for n < p and for n > p. */
const LARGE: Record<string, [GraphSpec, number, number]> = {
  Hailfinder: [{ network: "hailfinder", copies: 4 }, 200, 400],
  Andes: [{ network: "andes" }, 200, 400],
  Hepar2: [{ network: "hepar2", copies: 4 }, 200, 400],
  Win95pts: [{ network: "win95pts", copies: 4 }, 200, 500],
  Pigs: [{ network: "pigs" }, 200, 600],
  rDAG1: [{ variables: 300, edges: 300 }, 240, 450],
  rDAG2: [{ variables: 300, edges: 600 }, 240, 600],
};
const TINY: typeof LARGE = { tiny: [{ network: "child", copies: 2 }, 30, 100] };
const SMALL: Record<string, GraphSpec> = {
  Asia: { network: "asia" },
  Sachs: { network: "sachs" },
  Insurance: { network: "insurance" },
  Alarm: { network: "alarm" },
  Barley: { network: "barley" },
  rDAG5: { variables: 50, edges: 50 },
  rDAG6: { variables: 50, edges: 100 },
};

const GES: DiscoverOptions = { method: "ges", settings: { bicFactor: 4 } };
const OTHER_METHODS: Record<string, DiscoverOptions> = {
  HC: { method: "hill-climbing", settings: { bicFactor: 1, maxParents: 2 } },
  PC: { method: "pc", settings: { alpha: 0.01 } },
  search: { method: "search" },
};

function arcs(settings: DiscoverOptions["settings"]): DiscoverOptions {
  return { method: "arcs", settings: { shortestWindow: 4, longestWindow: 4, ...settings } };
}

function metricsOf({ truePositives, reversed, falsePositives, shd, jaccard }: EdgeCounts): Metrics {
  const P = truePositives + reversed + falsePositives;
  return { P, TP: truePositives, R: reversed, FP: falsePositives, SHD: shd, JI: jaccard };
}

const observational = sweep({
  grid: (profile) =>
    Object.entries(profile === "smoke" ? TINY : LARGE).flatMap(([name, [graph, ...rowCounts]]) =>
      rowCounts.flatMap((rows, regime) =>
        ["ARCS(GES)", ...Object.keys(OTHER_METHODS)].map((method) => ({
          table: OTHERS,
          setting: `${name}, ${published.REGIMES[regime]}`,
          method,
          repeats: REPEATS[profile][method === "ARCS(GES)" ? "arcs" : "others"],
          params: { graph, rows },
        }))
      )
    ),
  async trial({ params: { graph, rows }, method, seed, dataSeed }) {
    const truth = await graphOf(graph, dataSeed);
    const all = drawLinear(truth, { rows: rows + TEST_ROWS, weights: WEIGHTS }, dataSeed);
    const [train, test] = splitRows(all, [rows]), outcome: NonNullable<Outcome["rows"]>[0][] = [];
    const learn = (options: DiscoverOptions): Promise<Graph> =>
      discover(train, { ...options, seed, threads: 1 });
    const report = (method: string, estimate: Graph, tables: string[]): void => {
      const metrics = metricsOf(compare(truth, estimate).cpdag);
      const likelihood = mean(heldOutFit(train, test, estimate).map(({ gaussian }) => gaussian));
      outcome.push(...tables.map((table) => ({ table, method, metrics })));
      outcome.push({ table: LIKELIHOOD, method, metrics: { "log-likelihood": likelihood } });
    };
    const refine = (method: string, raw: Graph): Graph => {
      const refined = refineGraph(train, raw, { alpha: 1e-5 });
      const [before, after] = [raw, refined].map((estimate) => compare(truth, estimate).cpdagShd);
      outcome.push({ table: REFINEMENT, method, metrics: { before, after } });
      return refined;
    };

    if (method === "ARCS(GES)") {
      const start = await learn(GES);
      report(method, refine(method, await learn(arcs({ start, alpha: 1 }))), [STARTS, OTHERS]);
      report("GES", start, [STARTS]);
      refine("GES", start);
      const empty = { variables: truth.variables, edges: [] };
      report("empty graph", empty, [STARTS, OTHERS]);
      refine("empty graph", empty);
    } else {
      const raw = await learn(OTHER_METHODS[method]);
      const refined = method === "PC" ? raw : refine(method, raw);
      report(
        method,
        method === "HC" ? refined : raw,
        method === "search" ? [STARTS, OTHERS] : [OTHERS],
      );
    }
    return { rows: outcome };
  },
});

const experimental = sweep({
  grid: (profile) =>
    Object.entries(SMALL).slice(0, profile === "smoke" ? 1 : undefined).map(([setting, graph]) => ({
      table: EXPERIMENTAL,
      setting,
      method: "ARCS(GIES)",
      repeats: REPEATS[profile].experimental,
      params: { graph },
    })),
  async trial({ params, seed, dataSeed }) {
    const truth = await graphOf(params.graph, dataSeed), { variables } = truth;
    const interventions = Object.fromEntries(
      variables.map((name, block) => [name, range(5).map((row) => 5 * block + row)]),
    );
    const model = { rows: 5 * variables.length, weights: WEIGHTS };
    const table = drawLinear(truth, { ...model, interventions }, dataSeed);
    const learn = (options: DiscoverOptions): Promise<Graph> =>
      discover(table, { ...options, interventions, seed, threads: 1 });
    const start = await learn({ method: "ges" }), alpha = 1e-3;
    const estimates = {
      "ARCS(GIES)": await learn(arcs({ start, alpha })),
      "GIES": start,
      "ARCS(RND)": await learn(arcs({ start: "random", startTemperature: 100, alpha })),
      "ARCS(GES), no interventions": await discover(drawLinear(truth, model, dataSeed), {
        ...arcs({ alpha }),
        seed,
      }),
      "search": await learn({ method: "search" }),
      "empty graph": { variables, edges: [] },
    };
    return {
      rows: Object.entries(estimates)
        .map(([method, estimate]) => ({ method, metrics: metricsOf(compare(truth, estimate)) })),
    };
  },
});

/** One metric of a table from every trial, for a box plot. */
function valuesOf(
  { trials }: Findings,
  table: string,
  metric: string,
): { label: string; value: number; panel: string; repeat: number }[] {
  return trials.flatMap(({ rows, repeat }) =>
    rows.filter((row) => row.table === table && row.method !== "empty graph")
      .map((row) => ({ label: row.method, value: row.metrics[metric], panel: row.setting, repeat }))
  );
}

/** Each test log-likelihood minus that of ARCS on the same data, for n < p. */
function likelihoodGaps(findings: Findings): ReturnType<typeof valuesOf> {
  const values = valuesOf(findings, LIKELIHOOD, "log-likelihood");
  return values.filter(({ label, panel }) => label !== "ARCS(GES)" && panel.endsWith("n < p"))
    .flatMap((point) =>
      values.filter(({ label, panel, repeat }) =>
        label === "ARCS(GES)" && panel === point.panel && repeat === point.repeat
      ).map(({ value }) => ({ ...point, value: point.value - value }))
    );
}

const metrics = {
  TP: "unscored",
  R: "unscored",
  FP: "unscored",
  SHD: "lower",
  JI: "higher",
} as const;

const experiment = defineExperiment(import.meta.url, {
  title: "ARCS: annealing on the regularised Cholesky score",
  paper: "Order-based Learning of Bayesian Networks",
  tables: (profile): TableDefinition[] => {
    const quote = <T>(figures: T): T | undefined => profile === "smoke" ? undefined : figures;
    return [{
      name: STARTS,
      caption: "ARCS beside the estimates that it starts from. Counts compare equivalence classes.",
      metrics,
      published: quote(published.observational(["ARCS(GES)", "ARCS(CD)", "GES", "CD"])),
      notes: [
        "On Hailfinder with n > p, both GES and ARCS end above the thesis's means. On five other data sets, intervals of 2 to 12 lowered ARCS's SHD only from 52 to 50.",
      ],
    }, {
      name: OTHERS,
      caption: "ARCS beside other methods. HC is refined by the same tests as ARCS.",
      metrics,
      published: quote(published.observational(["ARCS(GES)", "HC", "PC", "GA", "MMHC"])),
    }, {
      name: LIKELIHOOD,
      caption: `Test log-likelihood per row and variable, on ${TEST_ROWS} new rows.`,
      metrics: { "log-likelihood": "higher" },
    }, {
      name: "ARCS Table 2.3",
      metrics: {},
      notRun:
        "Its rivals, the graphical lasso and a banded Cholesky estimator, are not in Permuta.",
    }, {
      name: REFINEMENT,
      caption: "SHD before and after the Fisher z tests at level 0.00001.",
      metrics: { before: "lower", after: "lower" },
      published: quote(published.refinement),
      notes: [
        "The thesis gives no spread here, so a gap of 5% counts, which is less than that between repeats.",
      ],
    }, {
      name: EXPERIMENTAL,
      caption: "Each variable is set in 5 of the 5p rows. Counts compare DAGs.",
      metrics: { P: "unscored", ...metrics },
      published: quote(published.experimental),
      notes: [
        "On Sachs, a start from a random order ends at the same SHD as one from GIES, so the start does not explain the gap.",
      ],
    }];
  },
  sweeps: { observational, experimental },
  deviations: (profile) => [
    "CD, ARCS(CD), GA and MMHC are quoted, not run.",
    "The thesis does not state the penalty of its GES. In Tables 2.1 to 2.4 a parameter costs 4 ln(n), since Permuta's default of 2 gives several times the false positives that the thesis reports.",
    "The penalty of ARCS is per row, as in the thesis's theory; see docs/arcs.md.",
    "Hepar2 is four copies: the thesis says two, but gives the size of four.",
    "The random graphs are uniform and drawn anew for each repeat. Set variables are standard normal.",
    ...profile === "standard"
      ? [
        `Methods other than ARCS and GES have ${REPEATS.standard.others} of the thesis's 20 repeats.`,
      ]
      : [],
  ],
  figures: (findings) => ({
    shd: boxPlot(
      valuesOf(findings, STARTS, "SHD").filter(({ panel }) => panel.endsWith("n > p")),
      { title: "ARCS beside its start", value: "SHD" },
    ),
    likelihood: boxPlot(likelihoodGaps(findings), {
      title: "Test log-likelihood per row and variable",
      value: "Gap to ARCS",
    }),
    interventions: boxPlot(valuesOf(findings, EXPERIMENTAL, "SHD"), {
      title: "Experimental data",
      value: "SHD between DAGs",
    }),
  }),
});

export default experiment;
if (import.meta.main) await runExperiment(experiment);

// Tables 1 to 3 and Figure 2 of "Distributed Learning of Generalized Linear Causal Networks".
import { bars, curves } from "../lib/plot/mod.ts";
import { type Chart, defineExperiment, type Findings, runExperiment } from "../lib/runner/mod.ts";
import { agreement, AGREEMENT_TABLE } from "./darls/agreement.ts";
import { gapsToBest, HELD_OUT_TABLE, heldOut } from "./darls/held_out.ts";
import { TABLE_1, TABLE_2 } from "./darls/published.ts";
import { LOGISTIC_TABLE, NETWORKS, OTHER_TABLE, REPEATS, structure } from "./darls/structure.ts";

const EDGE_METRICS = {
  shd: "lower",
  tp: "higher",
  r: "lower",
  fp: "lower",
  m: "lower",
  seconds: "unscored",
} as const;

function shdBars({ rows }: Findings, design: string): Chart {
  return bars(
    rows.filter(({ metric, setting, mean }) =>
      metric === "shd" && setting.endsWith(design) && mean !== null
    ).flatMap(({ setting, method: label, mean, paper }) => {
      const [panel] = setting.split(",");
      const here = { panel, label, value: mean!, series: "here" };
      return paper === null
        ? [here]
        : [here, { panel, label: `${label}, paper`, value: paper, series: "paper" }];
    }),
    { title: `Graphs from 20 sites: ${design}`, value: "SHD" },
  );
}

function bySites({ trials }: Findings, metric: string): { x: number; y: number; series: string }[] {
  return trials.filter(({ table }) => table === AGREEMENT_TABLE)
    .flatMap((trial) => [trial, ...trial.rows])
    .map(({ setting, method, metrics }) => ({
      x: parseInt(method),
      y: metrics[metric],
      series: setting,
    }));
}

const experiment = defineExperiment(import.meta.url, {
  title: "DARLS: one graph from many private sites",
  paper: "Distributed Learning of Generalized Linear Causal Networks",
  tables: [{
    name: LOGISTIC_TABLE,
    caption: "Logistic data: 100 rows per variable on 10 sites, and 10,000 rows on 20. As in the " +
      "paper, DARLS's DAG is held against the true DAG, and the votes over the sites' own graphs " +
      "against the true CPDAG; `cpdag shd` judges all alike.",
    metrics: { ...EDGE_METRICS, "cpdag shd": "lower" },
    published: TABLE_1,
  }, {
    name: OTHER_TABLE,
    caption: "Data that break DARLS's model: 10,000 rows on 20 sites, judged between CPDAGs.",
    metrics: EDGE_METRICS,
    published: TABLE_2,
    notes: [
      "Cutting Gaussian variables in two leaves real dependence between variables that the graph " +
      "does not join. The BIC keeps it, and DARLS misses the paper by extra edges. As printed, the " +
      "paper's BIC lacks the factor n on the loss, and would take the largest penalty of its grid: " +
      "the `lambda 0.1` rows show that reading.",
      "The paper's vote admits an edge that a single site found. Local GES graphs differ more here " +
      "than the paper's FGES graphs, so that vote has more extra edges, in both tables.",
    ],
  }, {
    name: AGREEMENT_TABLE,
    caption: "The score of one random order, against that of the pooled rows. The paper's gaps " +
      "are about 1e-13. Seconds per site are all CPU time divided by the sites, without a network.",
    metrics: { "score gap": "lower", "round trips": "unscored", "seconds per site": "unscored" },
  }, {
    name: "DARLS Table 3",
    metrics: {},
    notRun: "The paper's ChIP-Seq scores cannot be had. The next table follows its protocol.",
  }, {
    name: HELD_OUT_TABLE,
    caption: "All 7,466 cells of the Sachs set, each protein cut into low and high; 10 folds. " +
      "Graphs of about 17 and 29 edges from 20 sites, and each method's own graph on the combined " +
      "rows, judged as multinomial networks against the best of the fold.",
    metrics: {
      edges: "unscored",
      "log-likelihood gap": "higher",
      "bic gap": "lower",
      nlr: "higher",
    },
  }],
  sweeps: { structure, agreement, heldOut },
  derive: gapsToBest,
  deviations: (profile) => [
    "GES with the BIC stands in for FGES. MMHC and NOTEARS are only quoted.",
    "The paper does not give its longest reversed interval; here it is 16.",
    "The paper's altered probability tables are not published. Here neighbouring states are " +
    "merged, and the odds of a rare state are raised until its share is a tenth.",
    "`by majority` rows are not in the paper, which asks for a majority only of hill climbing.",
    ...profile !== "standard"
      ? []
      : Object.entries(REPEATS).map(([table, repeats]) =>
        `${table} has these numbers of data sets, where the paper has 20: ${
          NETWORKS.map((name, i) => `${name} ${repeats[i]}`).join(", ")
        }.`
      ),
    ...profile === "standard"
      ? [
        "In Table 2, from Child on, DARLS runs on 2 sites to save time; Figure 2 shows that its fits do not depend on their number. The votes keep 20 sites.",
        "Figure 2 has 2 data sets per network instead of 20.",
      ]
      : [],
    ...profile === "smoke" ? ["Asia alone, with few rows, sites and steps."] : [],
  ],
  figures: (findings) => ({
    "shd-logistic": shdBars(findings, "10,000 rows"),
    "shd-threshold": shdBars(findings, "threshold-Gaussian"),
    "shd-multinomial": shdBars(findings, "multinomial"),
    "score-gap": curves(bySites(findings, "score gap").filter(({ x }) => x > 1), {
      title: "The distributed score against the pooled one",
      subtitle: "Where the two agree to the last bit, no point is drawn.",
      x: "Sites",
      y: { title: "Absolute difference (nats per row)", log: true },
    }),
    "time": curves(
      bySites(findings, "seconds per site").filter(({ series }) => series === "insurance"),
      {
        title: "The work of one site in scoring an order",
        x: "Sites",
        y: { title: "CPU seconds per site", zero: true },
      },
    ),
  }),
});

export default experiment;
if (import.meta.main) await runExperiment(experiment);

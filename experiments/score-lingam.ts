// ScoreLiNGAM: Figures 2 to 6 of its paper.
import { boxPlot, type Chart, curves } from "../lib/plot/mod.ts";
import { defineExperiment, type Findings, runExperiment } from "../lib/runner/mod.ts";
import {
  EXPLAINED,
  explained,
  LIKELIHOOD,
  likelihood,
  PERCENTILES,
} from "./linear/lingam_cells.ts";
import { LARGE, large, type Size, SMALL, small } from "./linear/lingam_simulations.ts";

type Measured = Size & { setting: string; method: string; metrics: Record<string, number> };

/** Every trial's measurements for one table. */
function measured({ trials }: Findings, table: string): Measured[] {
  return trials.filter((trial) => trial.table === table).flatMap((trial) =>
    (trial.rows.length > 0 ? trial.rows : [trial]).map((row) => ({
      ...row,
      ...trial.params as Size,
    }))
  );
}

function againstRows(rows: Measured[], metric: string, title: string): Chart {
  return curves(
    rows.map(({ ratio, panel, method, metrics }) => ({
      x: ratio,
      y: metrics[metric],
      series: method,
      panel,
    })),
    {
      title,
      x: { title: "Rows per variable", log: true },
      y: { title: metric, log: metric === "CPU seconds" },
      band: "none",
    },
  );
}

const ORDER_METRICS = { "order error": "lower", "CPU seconds": "unscored" } as const;

const experiment = defineExperiment(import.meta.url, {
  title: "ScoreLiNGAM: sorting by likelihood ratios",
  paper:
    "Sequentially learning the topological ordering of directed acyclic graphs with likelihood ratio scores",
  tables: [{
    name: SMALL,
    caption: "The share of true edges that point backwards. ScoreLiNGAM is given the Markov " +
      "blankets; DirectLiNGAM and search are not, and their times include finding the edges. " +
      "Unless it says otherwise, ScoreLiNGAM has the Laplace score and the partial-regression update.",
    metrics: ORDER_METRICS,
  }, {
    name: LARGE,
    caption:
      "Given the Markov blankets, or the 10 most correlated variables in a fifth of the rows.",
    metrics: ORDER_METRICS,
  }, {
    name: LIKELIHOOD,
    caption: "Log-likelihood per held-out cell and gene, with Gaussian or Laplace noise.",
    metrics: { gaussian: "higher", laplace: "higher", edges: "unscored" },
  }, {
    name: EXPLAINED,
    caption: "Percentiles over genes. R² is refitted on the validation cells, as in the paper; " +
      "held-out R² keeps the weights of the sorting cells.",
    metrics: Object.fromEntries(PERCENTILES.map((p) => [`${p}th`, "higher" as const])),
    notes: [
      "The paper's order beats a random one at every percentile. On these few cells it does so at the median alone, with either update.",
    ],
  }],
  sweeps: { small, large, likelihood, explained },
  deviations: (profile) => [
    "The paper gives these results as plots, so no figure stands beside ours. HighDimLiNGAM and sparsebn are not run.",
    "Figures 5 and 6 are not on the paper's cells: they use 383 mouse dendritic cells and 656 genes, where the paper has 7,159 neurons and 10,012 genes. They use the least-squares update, unless a row says otherwise.",
    "Figure 4 runs search in the paper profile alone, and only at 5,000 variables, its limit.",
    ...profile === "standard"
      ? [
        "Figure 2 has 5 of 30 repeats, and 1 on Andes at n = 50p. DirectLiNGAM and search have 3 on Alarm, and elsewhere 1, with Laplace noise alone.",
        "Figure 4 has 1 repeat, and at p = 10,000 beyond n = 0.1p only the least-squares update with Markov blankets.",
        "Figure 5 has 3 of 50 repeats, and Figure 6 has 5 of 30.",
      ]
      : [],
  ],
  figures: (findings) => ({
    "order-error": againstRows(measured(findings, SMALL), "order error", "Published networks"),
    "time": againstRows(
      measured(findings, SMALL).filter(({ panel, method }) =>
        /^(alarm|win95pts), laplace/.test(panel) && method !== "random order"
      ),
      "CPU seconds",
      "Time to sort",
    ),
    "large": againstRows(measured(findings, LARGE), "order error", "Large networks"),
    "likelihood": boxPlot(
      measured(findings, LIKELIHOOD).flatMap(({ method, metrics }) =>
        ["gaussian", "laplace"].map((panel) => ({ label: method, value: metrics[panel], panel }))
      ),
      { title: "Held-out cells", value: "Log-likelihood per cell and gene" },
    ),
    "explained": curves(
      measured(findings, EXPLAINED).flatMap(({ setting, method, metrics }) =>
        PERCENTILES.map((x) => ({ x, y: metrics[`${x}th`], series: method, panel: setting }))
      ),
      { title: "Explained variance", x: "Percentile of genes", y: "R²" },
    ),
  }),
});

export default experiment;
if (import.meta.main) await runExperiment(experiment);

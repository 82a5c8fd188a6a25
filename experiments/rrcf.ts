// RRCF on simulated Gaussian data: Table 1 and Figure 3 of its paper.
import { compare, discover, type DiscoverOptions, type Graph, simulate } from "../mod.ts";
import { boxPlot } from "../lib/plot/mod.ts";
import { defineExperiment, type Quotes, runExperiment, sweep } from "../lib/runner/mod.ts";

const TABLE = "RRCF Table 1", ROWS = 150;
const SIZES = [[100, 100], [100, 200], [200, 200], [200, 400]];

const METHODS: Record<string, DiscoverOptions | undefined> = {
  "RRCF": { method: "rrcf" },
  "RRCF's factor in a random order": { method: "rrcf", settings: { iterations: 0 } },
  "ARCS": { method: "arcs" },
  "NOTEARS": { method: "notears" },
  "search": { method: "search" },
  "empty graph": undefined,
};

/** TPR, FPR and Frobenius norm for each of the sizes. */
const PUBLISHED: Record<string, number[][]> = {
  ARCS: [[0.601, 0.001, 7.052], [0.637, 0.003, 10.569], [0.611, 0.001, 12.883], [
    0.635,
    0.001,
    13.043,
  ]],
  CCDr: [[0.621, 0.001, 9.93], [0.636, 0.005, 14.305], [0.651, 0.007, 19.845], [
    0.658,
    0.001,
    17.679,
  ]],
  RRCF: [[0.603, 0.001, 6.868], [0.649, 0.009, 10.599], [0.623, 0.003, 12.509], [
    0.643,
    0.001,
    12.752,
  ]],
  NOTEARS: [[0.612, 0.001, 9.93], [0.645, 0.004, 11.349], [0.657, 0.001, 12.233], [
    0.655,
    0.002,
    14.617,
  ]],
};

const settingOf = ([variables, edges]: number[]): string => `p = ${variables}, s = ${edges}`;

const published: Quotes = Object.fromEntries(SIZES.map((size, index) => [
  settingOf(size),
  Object.fromEntries(
    Object.entries(PUBLISHED).map(([method, figures]) => {
      const [TPR, FPR, norm] = figures[index];
      return [method, { TPR, FPR, "Frobenius norm": norm }];
    }),
  ),
]));

function frobeniusDistance(truth: Graph, estimate: Graph): number {
  const gaps = new Map(truth.edges.map(({ from, to, weight }) => [`${from}>${to}`, weight!]));
  for (const { from, to, weight } of estimate.edges) {
    gaps.set(`${from}>${to}`, (gaps.get(`${from}>${to}`) ?? 0) - weight!);
  }
  return Math.hypot(...gaps.values());
}

function standardRepeats(method: string, variables: number): number {
  if (method === "NOTEARS") return variables > 100 ? 0 : 2;
  return variables > 100 ? 10 : 20;
}

const simulated = sweep({
  grid: (profile) =>
    (profile === "smoke" ? [[8, 8]] : SIZES).flatMap(([variables, edges]) =>
      Object.keys(METHODS).map((method) => ({
        table: TABLE,
        setting: settingOf([variables, edges]),
        method,
        repeats: { smoke: 1, standard: standardRepeats(method, variables), paper: 20 }[profile],
        params: { variables, degree: 2 * edges / variables },
      }))
    ).filter(({ repeats }) => repeats > 0),
  async trial({ params, method, seed, dataSeed }) {
    const { table, truth } = simulate({
      ...params,
      rows: ROWS,
      weights: [0.3, 1],
      noiseVariance: [1, 1],
      standardise: false,
      seed: dataSeed,
    });
    const estimate = METHODS[method]
      ? await discover(table, { ...METHODS[method], seed, threads: 1 })
      : { variables: table.names, edges: [] };
    const { recall, reversed, falsePositives, shd, skeleton } = compare(truth, estimate);
    const absent = params.variables * (params.variables - 1) - truth.edges.length;
    return {
      metrics: {
        "TPR": recall,
        "FPR": (reversed + falsePositives) / absent,
        "Frobenius norm": frobeniusDistance(truth, estimate),
        "SHD": shd,
        "skeleton TPR": skeleton.recall,
      },
    };
  },
});

const experiment = defineExperiment(import.meta.url, {
  title: "RRCF: orders through the Birkhoff polytope",
  paper: "Learning Bayesian Networks through Birkhoff Polytope",
  tables: (profile) => [{
    name: TABLE,
    caption: `p variables, s edges, ${ROWS} rows. TPR and FPR are over ordered pairs.`,
    metrics: {
      "TPR": "higher",
      "FPR": "lower",
      "Frobenius norm": "lower",
      "SHD": "lower",
      "skeleton TPR": "higher",
    },
    published: profile === "smoke" ? undefined : published,
    notes: [
      "RRCF's order is little better than a random one; see docs/rrcf.md. Tried on three other data sets with p = s = 100: one gradient step as in the authors' program, 40 steps, rounding by assignment, and mu = 1. All gave a TPR of 0.52 to 0.58 and an FPR of 0.007 to 0.009.",
      "The paper does not say whether a reversed edge counts as a false positive. Here it does.",
    ],
  }],
  sweeps: { simulated },
  deviations: (profile) => [
    "CCDr is quoted, not run.",
    "The data keep their raw scales, as in the paper. NOTEARS gains from that; the other methods standardise.",
    "The Frobenius norm is not divided by p. The paper says that it is, but its figures are as large as the undivided norm of the true weights.",
    ...profile === "standard"
      ? ["Of 20 repeats, p = 200 has 10. NOTEARS has 2, and is quoted at p = 200."]
      : [],
  ],
  figures: ({ trials }) => ({
    shd: boxPlot(
      trials.map(({ setting, method, metrics }) => ({
        label: method,
        value: metrics.SHD,
        panel: setting,
      })),
      { title: "RRCF Figure 3", value: "SHD between DAGs" },
    ),
  }),
});

export default experiment;
if (import.meta.main) await runExperiment(experiment);

// Do prices rise after the interest rate does? Figure 4 of the RRCF paper, on other series.
import { type DiscoverOptions, loadDataSet } from "../mod.ts";
import {
  fitStructuralVar,
  impulseResponse,
  type StructuralVarOptions,
} from "../lib/discovery/rrcf/mod.ts";
import { range } from "../lib/numeric/arrays.ts";
import { curves } from "../lib/plot/mod.ts";
import { defineExperiment, runExperiment, sweep } from "../lib/runner/mod.ts";

const TABLE = "RRCF Figure 4", RATE = "Fed. Funds Rate", PRICES = "GDP Deflator";
const LAGS = 4, HORIZON = 48, FIRST_YEAR = 1965;
const PERIODS = { "1965 to 2003": 1965, "1990 to 2003": 1990 };

const NO_EDGES: DiscoverOptions = { method: "rrcf", settings: { lambda: 1 } };
const METHODS: Record<string, StructuralVarOptions> = {
  "PC, least squares": { lambda: 0, discovery: { method: "pc" } },
  "RRCF, least squares": { lambda: 0 },
  "RRCF, lasso": {},
  "search, lasso": { discovery: { method: "search" } },
  "empty graph, lasso": { discovery: NO_EDGES },
};

const responses = sweep({
  grid: (profile) =>
    Object.entries(PERIODS).flatMap(([setting, firstYear]) =>
      Object.keys(METHODS).map((method) => ({
        table: TABLE,
        setting,
        method,
        repeats: profile === "smoke" ? 1 : 5,
        params: { firstYear },
      }))
    ),
  async trial({ params, method, seed, shared }) {
    const { uhlig } = await shared("macro", () => loadDataSet("macro"));
    const months = range(uhlig.rowCount).slice(12 * (params.firstYear - FIRST_YEAR));
    const model = await fitStructuralVar(uhlig.takeRows(months), {
      ...METHODS[method],
      lags: LAGS,
      discovery: { ...METHODS[method].discovery, seed, threads: 1 },
    });
    const logPrices = impulseResponse(model, RATE, { horizon: HORIZON, size: 1 })[PRICES];
    const percent = logPrices.map((value) => 100 * value);
    return {
      metrics: {
        "highest": Math.max(...percent),
        "after a year": percent[12],
        "after four years": percent[HORIZON],
        "edges": model.graph.edges.length,
      },
      data: percent,
    };
  },
});

const experiment = defineExperiment(import.meta.url, {
  title: "The price puzzle",
  paper: "Learning Bayesian Networks through Birkhoff Polytope",
  tables: [{
    name: TABLE,
    caption:
      "The price level's response, in percent, to a rise of one point in the federal funds " +
      "rate. A response above 0 is the puzzle. Repeats differ in the search's seed alone.",
    metrics: {
      "highest": "unscored",
      "after a year": "unscored",
      "after four years": "unscored",
      "edges": "unscored",
    },
    notes: [
      "The paper finds the puzzle with PC and none with RRCF on a sparse VAR. That contrast does not appear in these series: the period decides, not the graph. From 1965 every method has the puzzle; from 1990, where the paper starts, none has.",
    ],
  }],
  sweeps: { responses },
  deviations: () => [
    "These are not the paper's series. Uhlig's six monthly series for the United States stand in for its twelve, and the GDP deflator for the consumer price index.",
    "The lasso's penalty is chosen per equation by BIC; the paper uses BigVAR.",
  ],
  figures: ({ trials }) => ({
    responses: curves(
      trials.flatMap(({ setting, method, data }) =>
        (data as number[]).map((y, x) => ({ x, y, series: method, panel: setting }))
      ),
      { title: "Prices after a rate rise", x: "Months", y: "Price level, percent", band: "range" },
    ),
  }),
});

export default experiment;
if (import.meta.main) await runExperiment(experiment);

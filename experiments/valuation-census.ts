// Which features does a Census Income network rely on, once some are known to come before others?
import { bars, type CurvePoint, curves } from "../lib/plot/mod.ts";
import { linearExtensions } from "../lib/permutation/linear_extensions/mod.ts";
import { defineExperiment, type Outcome, runExperiment, sweep } from "../lib/runner/mod.ts";
import { cachedGame, type Game, prioritySweep, shapley } from "../lib/valuation/mod.ts";
import { DAGS, FEATURES, trainCensus } from "./valuation/census.ts";

const PLACES = "Priority-aware Shapley Table 3",
  VALUES = "Values of the features",
  MODEL = "The network";
const GENERAL = "general DAG", WITH_DAG = ["layered DAG", GENERAL];

/** By whether marital-status (2) and capital-loss (1) come before capital-gain. */
const PATTERNS = ["cg before both", "cl, cg, ms", "ms, cg, cl", "both before cg"];

const FULL = { rows: 45_222, hidden: 100, epochs: 200 };
const SIZES = {
  smoke: {
    census: { rows: 600, hidden: 4, epochs: 1 },
    neighbours: 2,
    runs: [{ tests: 2, dags: Object.keys(DAGS) }],
  },
  standard: {
    census: FULL,
    neighbours: 100,
    runs: [{ tests: 1000, dags: WITH_DAG }, { tests: 100, dags: Object.keys(DAGS) }],
  },
  paper: { census: FULL, neighbours: 100, runs: [{ tests: 1000, dags: Object.keys(DAGS) }] },
};

type Rows = NonNullable<Outcome["rows"]>[number][];

/** The chance of each place of capital-gain, and what it adds there, over all 9,648 orders. */
async function placesOfGain(game: Game): Promise<Rows> {
  const [gain, loss, marital] = ["capital-gain", "capital-loss", "marital-status"]
    .map((name) => FEATURES.indexOf(name));
  const totals = PATTERNS.map(() => ({ share: 0, added: 0 }));
  const worth = async (players: number[]): Promise<number> =>
    await game.utility(players.sort((a, b) => a - b));
  for (const { order, probability } of linearExtensions(FEATURES, { precedence: DAGS[GENERAL] })) {
    const before = order.slice(0, order.indexOf(gain));
    const total = totals[2 * Number(before.includes(marital)) + Number(before.includes(loss))];
    total.share += probability;
    total.added += probability * (await worth([...before, gain]) - await worth(before));
  }
  return totals.map(({ share, added }, pattern) => ({
    table: PLACES,
    setting: GENERAL,
    method: PATTERNS[pattern],
    metrics: { share, marginal: added / share },
  }));
}

async function sweepsOf(game: Game): Promise<CurvePoint[]> {
  const points: CurvePoint[] = [];
  for (const panel of FEATURES) {
    for (const series of WITH_DAG) {
      const swept = await prioritySweep(game, panel, { precedence: DAGS[series] });
      points.push(...swept.map(({ weight, value }) => ({ x: weight, y: value, series, panel })));
    }
  }
  return points;
}

const attribution = sweep({
  grid(profile) {
    const { runs, ...size } = SIZES[profile];
    return runs.map((run, index) => ({
      table: VALUES,
      setting: `${run.tests} test rows`,
      method: "all",
      dataKey: "census",
      params: { ...size, ...run, isMain: index === 0 },
    }));
  },
  async trial({ params, dataSeed, shared }) {
    const census = await shared(
      [params.census, dataSeed],
      () => trainCensus(params.census, dataSeed),
    );
    const game = cachedGame(census.explain(params.tests, params.neighbours)), rows: Rows = [];
    for (const method of params.dags) {
      const { values } = await shapley(game, { precedence: DAGS[method] });
      rows.push({
        method,
        metrics: Object.fromEntries(values.map(({ player, value }) => [player, value])),
      });
    }
    if (!params.isMain) return { rows };
    const metrics = {
      "test accuracy": census.accuracy,
      "utility of no feature": await game.utility([]),
      "utility of all": await game.utility([...FEATURES.keys()]),
    };
    rows.push({ table: MODEL, method: "network", metrics }, ...await placesOfGain(game));
    return { rows, data: await sweepsOf(game) };
  },
});

const experiment = defineExperiment(import.meta.url, {
  title: "Feature attribution on Census Income",
  paper: "Priority-Aware Shapley Value",
  tables: [{
    name: PLACES,
    caption: "Where capital-gain (cg) stands against marital-status (ms) and capital-loss (cl), " +
      "and what it adds there. The paper samples orders; these figures are exact.",
    metrics: { share: "neither", marginal: "neither" },
    notes: [
      "The marginals rank as in the paper, but their level depends on the test rows, since few have " +
      "a capital gain. On five other sets of 1,000 rows, one such marginal ran from 0.016 to 0.023.",
    ],
    published: {
      [GENERAL]: {
        "ms, cg, cl": { share: .3873, marginal: .01663 },
        "both before cg": { share: .4620, marginal: .01807 },
        "cg before both": { share: .1134, marginal: .01835 },
        "cl, cg, ms": { share: .0373, marginal: .02040 },
      },
    },
  }, {
    name: VALUES,
    caption:
      "Exact values in mean probability of the true class. No DAG, the Shapley value, is the baseline.",
    metrics: Object.fromEntries(FEATURES.map((name) => [name, "unscored"])),
  }, {
    name: MODEL,
    metrics: {
      "test accuracy": "higher",
      "utility of no feature": "unscored",
      "utility of all": "higher",
    },
  }],
  sweeps: { attribution },
  deviations: (profile) => [
    "All values are exact sums over down-sets, where the paper samples orders.",
    "The split, the test rows and the choice among equally near training rows are our own draws.",
    ...profile === "paper" ? [] : [
      `Without a DAG there are 4,096 coalitions, so that case explains ${
        SIZES[profile].runs.at(-1)!.tests
      } ` +
      "test rows instead of 1,000. Both DAGs are repeated on those rows for comparison.",
    ],
  ],
  figures: ({ trials, rows }) => ({
    values: bars(
      rows.filter(({ table, mean }) => table === VALUES && mean !== null)
        .map(({ metric, method, setting, mean }) => ({
          label: metric,
          series: method,
          panel: setting,
          value: mean!,
        })),
      {
        title: "What each feature adds",
        value: "Probability of the true class",
        width: 300,
        sharedScales: true,
      },
    ),
    sweeps: curves(trials.flatMap(({ data }) => data as CurvePoint[] ?? []), {
      title: "A feature's value against its own weight",
      x: { title: "Weight", log: true },
      y: "Value",
      columns: 4,
      width: 150,
      height: 110,
    }),
  }),
});

export default experiment;
if (import.meta.main) await runExperiment(experiment);

// How near do the samplers come to values that are known in closed form?
import { dot, mean } from "../lib/numeric/arrays.ts";
import { type Chart, curves } from "../lib/plot/mod.ts";
import { defineExperiment, runExperiment, sweep, timed } from "../lib/runner/mod.ts";
import { shapley, type ShapleyOptions } from "../lib/valuation/mod.ts";
import { Random } from "../mod.ts";
import {
  DETECTORS,
  flipLabels,
  LABELS,
  loadLabelled,
  shareFound,
} from "./valuation/flipped_labels.ts";
import { layeredGame } from "./valuation/layered_game.ts";

const TABLE = "Error against budget", FLIPS = "Finding flipped labels";
const FULL_FLIPS = { rows: 1000, tests: 300, samples: 5000 };
const SIZES = {
  smoke: { players: [32], budgets: [4, 8], repeats: 1, flips: { rows: 40, tests: 20, samples: 8 } },
  standard: {
    players: [128, 512, 2048, 8192],
    budgets: [64, 256, 1024],
    repeats: 3,
    flips: FULL_FLIPS,
  },
  paper: {
    players: [128, 256, 512, 1024, 2048, 4096, 8192],
    budgets: [64, 256, 1024, 4096, 16_384],
    repeats: 10,
    flips: FULL_FLIPS,
  },
};
const METHODS: Readonly<Record<string, ShapleyOptions>> = {
  "independent": {},
  "chain": { sampler: "chain", burnIn: 8 },
  "swaps": { sampler: "swaps" },
  "priorities ignored": { precedence: [], weights: {} },
};

const byBudget = sweep({
  grid(profile) {
    const { players: sizes, budgets, repeats } = SIZES[profile];
    return sizes.flatMap((players) =>
      budgets.flatMap((samples) =>
        Object.entries(METHODS).map(([method, options]) => ({
          table: TABLE,
          setting: `${players} players, ${samples} orders`,
          method,
          repeats,
          dataKey: `${players}`,
          params: { players, options: { ...options, samples, exactLimit: 0 } },
        }))
      )
    );
  },
  async trial({ params, seed, dataSeed }) {
    const { game, priorities, truth } = layeredGame(params.players, 16, new Random(dataSeed));
    const { value: { values }, cpuSeconds } = await timed(() =>
      shapley(game, { ...priorities, ...params.options, seed })
    );
    const misses = values.map(({ value }, player) => value - truth[player]);
    // The slack is for rounding, where a player's gain never varies.
    const covered = values.map(({ standardError }, i) =>
      Number(Math.abs(misses[i]) <= 2 * standardError! + 1e-9)
    );
    const error = Math.sqrt(dot(misses, misses) / dot(truth, truth));
    return { metrics: { "relative error": error, coverage: mean(covered), seconds: cpuSeconds } };
  },
});

const flipped = sweep({
  grid: (profile) =>
    Object.keys(LABELS).flatMap((setting) =>
      Object.keys(DETECTORS).map((method) => ({
        table: FLIPS,
        setting,
        method,
        repeats: SIZES[profile].repeats,
        params: SIZES[profile].flips,
      }))
    ),
  async trial({ params, setting, method, seed, dataSeed, shared }) {
    const table = await shared(setting, () => loadLabelled(setting));
    const problem = flipLabels(table, LABELS[setting], params, new Random(dataSeed));
    const { value, cpuSeconds } = await timed(() =>
      DETECTORS[method](problem, { samples: params.samples, seed })
    );
    return { metrics: { found: shareFound(value, problem), seconds: cpuSeconds } };
  },
});

const experiment = defineExperiment(import.meta.url, {
  title: "Accuracy of sampled priority-aware Shapley values",
  paper: "Priority-Aware Shapley Value",
  tables: [{
    name: TABLE,
    caption: "Layers of 16. The error is the Euclidean distance to the closed form, over its " +
      "length. Coverage is the share of players within two standard errors of it; 0.95 is right. " +
      "`swaps` is the paper's chain.",
    metrics: { "relative error": "lower", coverage: "unscored", seconds: "lower" },
    notes: [
      "At thousands of players `swaps` barely leaves its starts, and its coverage falls short.",
    ],
  }, {
    name: FLIPS,
    caption: "Not in the paper. A tenth of the training labels are flipped, and five nearest " +
      "neighbours are judged on clean test rows. `found` is the share of the flipped rows that " +
      "fall in the lowest tenth of the values.",
    metrics: { found: "higher", seconds: "lower" },
  }],
  sweeps: { byBudget, flipped },
  deviations: (profile) => [
    "The paper's prizes and weights are not known. Here each player brings four prizes for teams " +
    "of 2 to 6 nearby players, and weights are uniform on [1, 10].",
    "The paper's chain has the pace of its MNIST run: burn-in 100,000, thinning 10,000.",
    "The full chain has a burn-in of 8 rounds. Both run as 32 chains.",
    ...profile === "paper" ? [] : ["Every second size, 3 repeats and at most 1,024 orders."],
  ],
  figures({ trials }) {
    const figure = (metric: string, title: string, log: boolean): Chart =>
      curves(
        trials.filter(({ table }) => table === TABLE).map(({ params, method, metrics }) => {
          const { players, options } = params as { players: number; options: { samples: number } };
          return {
            x: options.samples,
            y: metrics[metric],
            series: method,
            panel: `${players} players`,
          };
        }),
        {
          title,
          x: { title: "Orders", log: true },
          y: { title: metric, log },
          columns: 4,
          width: 170,
          height: 200,
          sharedScales: true,
        },
      );
    return {
      error: figure("relative error", TABLE, true),
      coverage: figure("coverage", "How often two standard errors cover the truth", false),
    };
  },
});

export default experiment;
if (import.meta.main) await runExperiment(experiment);

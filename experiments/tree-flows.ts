// Tables 2, 3 and 6 of "Discrete Tree Flows via Tree-Structured Permutations".
import { fitFlow, type FitFlowOptions, sampleFlow, scoreFlow } from "../lib/flows/mod.ts";
import { range } from "../lib/numeric/arrays.ts";
import { bars, scatter } from "../lib/plot/mod.ts";
import { defineExperiment, runExperiment, sweep, timed } from "../lib/runner/mod.ts";
import { type Benchmark, foldOf, PAPER_OPTIONS, REAL, SYNTHETIC } from "./tree-flows/data.ts";
import { TABLE_3, TABLE_6 } from "./tree-flows/published.ts";

const SYNTHETIC_TABLE = "Tree flows Tables 2 and 6", REAL_TABLE = "Tree flows Table 3";
const METRICS = {
  nll: "lower",
  seconds: "unscored",
  parameters: "unscored",
  trees: "unscored",
  depth: "unscored",
} as const;
const SMOKE = { rows: 400, columns: 24 };
const SAMPLED = ["greedy", "random", "validated, sets"];

function methodsFor({ greedy, random, isBinary }: Benchmark): Record<string, FitFlowOptions> {
  return {
    "greedy": { ...PAPER_OPTIONS, trees: greedy[0], depth: greedy[1] },
    "random": { ...PAPER_OPTIONS, split: "random", trees: random[0], depth: random[1] },
    "independent": { trees: 0 },
    "Chow-Liu": { trees: 0, base: "chow-liu" },
    "validated": { sets: false },
    ...(!isBinary && { "validated, sets": {} }),
    "validated, Chow-Liu base": { base: "chow-liu" },
  };
}

const folds = sweep({
  grid: (profile) =>
    Object.entries({ ...SYNTHETIC, ...REAL }).flatMap(([setting, benchmark]) =>
      Object.entries(methodsFor(benchmark)).map(([method, options]) => ({
        table: setting in SYNTHETIC ? SYNTHETIC_TABLE : REAL_TABLE,
        setting,
        method,
        repeats: profile === "smoke" ||
            profile === "standard" && setting === "MNIST" && method.startsWith("validated")
          ? 1
          : benchmark.folds,
        params: { options, isTiny: profile === "smoke" },
      }))
    ),
  async trial({ setting, method, params, repeat, seed, shared }) {
    const benchmark = SYNTHETIC[setting] ?? REAL[setting];
    const whole = await shared(setting, () => benchmark.load());
    const middle = Math.max(0, (whole.names.length - SMOKE.columns) >> 1);
    const table = params.isTiny
      ? whole.select(whole.names.slice(middle, middle + SMOKE.columns)).takeRows(range(SMOKE.rows))
      : whole;
    const { train, test } = foldOf(table, repeat, benchmark.folds);
    const { value: flow, cpuSeconds } = await timed(() =>
      fitFlow(train, { ...params.options, seed })
    );
    const { parameters, depth } = flow.training, { nll } = scoreFlow(flow, test);
    const isSampled = setting === "8-Gaussian" && repeat === 0 && SAMPLED.includes(method);
    return {
      metrics: { nll, seconds: cpuSeconds, parameters, trees: flow.trees.length, depth },
      data: isSampled ? sampleFlow(flow, 500, { seed }).toRecords() : undefined,
    };
  },
});

const experiment = defineExperiment(import.meta.url, {
  title: "Discrete tree flows: test likelihood, time and size",
  paper: "Discrete Tree Flows via Tree-Structured Permutations",
  tables: [{
    name: SYNTHETIC_TABLE,
    caption:
      "Test NLL in nats over 5 folds, and CPU seconds per fit. `greedy` (GLP) and `random` " +
      "use the paper's sizes; `validated` rows choose theirs on a fifth of the training rows. " +
      "Those rows also use the library's pseudo-count of 0.5 and split from 20 rows on, and on Mushroom that, not validation, gives the gain. " +
      "`sets` changes nothing on binary data. AF, BF and DDF are the paper's neural flows.",
    metrics: METRICS,
    published: TABLE_6,
  }, {
    name: REAL_TABLE,
    caption: "The same on real data: 5 folds for Mushroom, 3 for SNP and MNIST.",
    metrics: METRICS,
    published: TABLE_3,
    notes: [
      "The SNP file is sorted by population, so its contiguous folds differ by about 10 nats, " +
      "where the paper's differ by 1. `SNP` therefore shuffles the people first; " +
      "`SNP, in file order` does not.",
      "Mushroom is also in file order, and its folds differ by several nats. Held-out rows are drawn at random, so they cannot foresee that shift.",
    ],
  }],
  sweeps: { folds },
  deviations: (profile) => [
    "A greedy split is scored on all of a node's rows; on MNIST and SNP the paper uses 1,000.",
    "A random split draws among the categories that occur in the node.",
    "MNIST is all 70,000 digits of the fixed binarisation; the paper does not say which it uses.",
    ...profile === "standard" ? ["The validated MNIST rows use the first fold only."] : [],
    ...profile === "smoke"
      ? [`One fold of ${SMOKE.rows} rows and at most ${SMOKE.columns} columns.`]
      : [],
  ],
  figures: ({ rows, trials }) => ({
    nll: bars(
      rows.filter(({ metric, setting }) => metric === "nll" && !setting.includes(",")).flatMap((
        { setting, method, mean, paper },
      ) => [
        ...mean === null ? [] : [{ panel: setting, label: method, value: mean, series: "here" }],
        ...paper === null
          ? []
          : [{ panel: setting, label: `${method}, paper`, value: paper, series: "paper" }],
      ]),
      { title: "Test likelihood", value: "NLL (nats)" },
    ),
    samples: scatter(
      trials.flatMap(({ method, data }) =>
        (data as { x: string; y: string }[] | undefined ?? [])
          .map(({ x, y }) => ({ x: Number(x), y: Number(y), panel: method }))
      ),
      { title: "Samples of flows fitted to 8-Gaussian", x: "x", y: "y" },
    ),
  }),
});

export default experiment;
if (import.meta.main) await runExperiment(experiment);

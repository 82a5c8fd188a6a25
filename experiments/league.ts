// Every method against every kind of data, and `auto` against the best of them.
import { compare, discover, METHOD_NAMES, type MethodName } from "../mod.ts";
import {
  defineExperiment,
  type FinishedTrial,
  type Metrics,
  type Place,
  type Profile,
  runExperiment,
  sweep,
  timed,
} from "../lib/runner/mod.ts";
import { leagueFigures } from "./league/figures.ts";
import { asNumbers, draw, KINDS } from "./league/kinds.ts";
import { ownGround, ownGroundTables } from "./league/own_ground.ts";

const LEAGUE = "League", MARGIN = "Auto against the best other method";
const EMPTY = "empty graph";

const TAKES_CATEGORIES: readonly string[] = [
  "auto",
  "search",
  "exact",
  "darls",
  "ges",
  "pc",
  "hill-climbing",
];
const SLOW: readonly string[] = [
  "oslow",
  "daguerreotype",
  "cam",
  "score",
  "varsort",
  "notears",
  "darls",
];
/** Kinds with more variables than `exact` takes. */
const TOO_WIDE = ["Insurance", "Alarm"];

const SHORT_TRAINING: Record<string, object> = {
  oslow: { epochs: 60, flowEpochs: 20, orderEpochs: 10, width: 0.3, pruning: "adaptive-lasso" },
  daguerreotype: { steps: 30, innerSteps: 100, finalSteps: 300 },
};

const SIZES = {
  smoke: { variables: 5, rows: 150, repeats: 1, slowRepeats: 0, settings: {} },
  standard: { variables: 12, rows: 1000, repeats: 10, slowRepeats: 2, settings: SHORT_TRAINING },
  paper: { variables: 12, rows: 1000, repeats: 10, slowRepeats: 10, settings: {} },
} satisfies Record<Profile, unknown>;

const league = sweep({
  grid(profile) {
    const { variables, rows, repeats, slowRepeats, settings } = SIZES[profile];
    const methods = profile === "smoke"
      ? ["auto", "search", "sortnregress", EMPTY]
      : [...METHOD_NAMES, EMPTY];
    return Object.entries(KINDS).flatMap(([setting, kind]) =>
      methods.filter((method) => method !== "exact" || !TOO_WIDE.includes(setting)).map((
        method,
      ) => ({
        table: LEAGUE,
        setting,
        method,
        repeats: !SLOW.includes(method)
          ? repeats
          : "model" in kind || profile === "paper"
          ? slowRepeats
          : 1,
        params: {
          kind,
          size: { variables, rows },
          settings: (settings as Record<string, object>)[method] ?? {},
        },
      }))
    );
  },
  async trial({ params: { kind, size, settings }, method, repeat, seed, dataSeed, shared }) {
    const { table, truth } = await shared(
      [kind, size, repeat, dataSeed],
      () => draw(kind, size, repeat, dataSeed),
    );
    const isGaussianOnly = method === "search" || method === "exact";
    const isMixed = new Set(table.columns.map((column) => column.kind)).size > 1;
    const takesTable = TAKES_CATEGORIES.includes(method) && !isGaussianOnly &&
      (!isMixed || method === "auto" || method === "darls");
    const { value: estimate, cpuSeconds } = await timed(async () =>
      method === EMPTY
        ? { variables: table.names, edges: [] }
        : await discover(takesTable ? table : asNumbers(table), {
          method: method as MethodName,
          settings: { ...settings },
          seed,
          threads: 1,
        })
    );
    const { cpdagShd, sid, trueEdges, ...counts } = compare(truth, estimate);
    const shd = kind.identifies === "dag" ? counts.shd : cpdagShd;
    return { metrics: { shd, "shd per true edge": shd / trueEdges, sid, seconds: cpuSeconds } };
  },
});

/** Per kind, the method that does best against `auto` on the data sets that both ran on. */
function margins(trials: readonly FinishedTrial[]): (Place & { metrics: Metrics })[] {
  const mean = (some: readonly FinishedTrial[]): number =>
    some.reduce((total, { metrics }) => total + metrics.shd!, 0) / some.length;
  return [...Map.groupBy(trials.filter(({ table }) => table === LEAGUE), ({ setting }) => setting)]
    .flatMap(([setting, all]) => {
      const byMethod = Map.groupBy(all, ({ method }) => method), auto = byMethod.get("auto") ?? [];
      const duels = [...byMethod].filter(([method]) => method !== "auto").map(([method, own]) => ({
        method,
        theirs: mean(own),
        ours: mean(auto.filter(({ repeat }) => own.some((trial) => trial.repeat === repeat))),
        count: own.length,
      })).filter(({ ours }) => Number.isFinite(ours));
      return duels.sort((a, b) => (a.theirs - a.ours) - (b.theirs - b.ours)).slice(0, 1).map((
        { method, theirs, ours, count },
      ) => ({
        table: MARGIN,
        setting,
        method,
        metrics: {
          "its shd": theirs,
          "auto's shd": ours,
          "data sets": count,
          "auto is close or better": Number(ours <= Math.max(1.1 * theirs, theirs + 1)),
        },
      }));
    });
}

const experiment = defineExperiment(import.meta.url, {
  title: "Every method against every kind of data",
  tables: [
    {
      name: MARGIN,
      caption:
        "Close means within 10% or one edge. Both are averaged over the data sets that the other method ran on.",
      metrics: {
        "its shd": "lower",
        "auto's shd": "lower",
        "data sets": "unscored",
        "auto is close or better": "higher",
      },
    },
    ...ownGroundTables,
    {
      name: LEAGUE,
      caption:
        "Simulated kinds have 12 variables, 18 edges and 1,000 rows; networks are sampled for 2,000 rows. " +
        "SHD is between equivalence classes for Gaussian, logistic, mixed and network data, and between DAGs otherwise. " +
        "Methods run at their defaults, so `search` and `exact` use the Gaussian score; a method for numbers gets categories as codes. Seconds are CPU time.",
      metrics: { shd: "lower", "shd per true edge": "lower", sid: "lower", seconds: "unscored" },
    },
  ],
  sweeps: { league, ownGround },
  derive: margins,
  deviations: (profile) =>
    profile === "paper" ? [] : [
      `Slow methods (${SLOW.join(", ")}) run on ${
        SIZES[profile].slowRepeats
      } data sets of each simulated kind and one of the others.`,
      `Training is cut short: ${
        JSON.stringify(SIZES[profile].settings)
      }. The sachs and syntren experiments train these methods for longer.`,
    ],
  figures: ({ rows }) => leagueFigures(rows.filter(({ table }) => table === LEAGUE)),
});

export default experiment;
if (import.meta.main) await runExperiment(experiment);

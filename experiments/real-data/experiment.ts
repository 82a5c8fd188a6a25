// What the Sachs and SynTReN experiments share: both papers' tables, and all other methods.
import { discover, METHOD_NAMES, type MethodName, Random } from "../../mod.ts";
import { pruneOrder } from "../../lib/discovery/pruning/mod.ts";
import { type ExperimentDefinition, type Profile, sweep, timed } from "../../lib/runner/mod.ts";
import { disguise, loadRepeat, measure } from "./measure.ts";
import { paretoOf } from "./pareto.ts";
import { daguerreotypeFigures, type DataName, oslowFigures } from "./published.ts";

type Settings = Readonly<Record<string, unknown>>;

/** Repeats, and the settings that differ from the defaults. */
export interface Effort {
  readonly repeats: number;
  readonly settings?: Settings;
}

/** What one profile spends on each kind of row. */
export interface Plan {
  readonly oslow: Effort;
  /** DAGuerreotype with linear or LARS edges. */
  readonly linear: Effort;
  readonly mlp: Effort;
  readonly mlpJoint: Effort;
  readonly others: Effort;
  /** Repeats of the random order, if more than the others'. */
  readonly randomOrders?: number;
  /** Keeps only the first rows and columns, and the methods that this experiment is about. */
  readonly isTiny?: boolean;
  readonly deviations: readonly string[];
}

interface Entry extends Effort {
  readonly method: MethodName | "empty graph" | "random order";
  /** The entry's name in each table that shows it. */
  readonly rows: Readonly<Record<string, string>>;
  readonly isRaw?: boolean;
}

const ALL = "All methods", OSLOW = "OSLow Table 1";
const VARIANTS = ["linear", "lars", "mlp", "linear joint", "mlp joint"];

const TINY = { steps: 3, k: 5, innerSteps: 10, finalSteps: 30, hidden: 4 };

export const SMOKE: Plan = {
  oslow: { repeats: 1, settings: { epochs: 2, flowEpochs: 1, samples: 8, width: 0.1 } },
  linear: { repeats: 1, settings: TINY },
  mlp: { repeats: 1, settings: TINY },
  mlpJoint: { repeats: 1, settings: TINY },
  others: { repeats: 1 },
  isTiny: true,
  deviations: ["A smoke test: 100 rows of 6 variables, and hardly any training."],
};

/** The papers' own sizes. */
export function paperPlan(oslowRepeats: number): Plan {
  const full = { repeats: 10 };
  const oslow = { repeats: oslowRepeats, settings: { rowsPerOrder: 128 } };
  return { oslow, linear: full, mlp: full, mlpJoint: full, others: full, deviations: [] };
}

function entriesOf(plan: Plan, daguerreotype: string): Entry[] {
  const shownIn = (label: string, ...tables: string[]): Record<string, string> =>
    Object.fromEntries([ALL, ...tables].map((table) => [table, label]));
  const variants = ["sparsemap", "sparsemax"].flatMap((operator) =>
    VARIANTS.map((variant): Entry => {
      const [edges, training = "bilevel"] = variant.split(" "), label = `${operator} ${variant}`;
      const effort = edges !== "mlp"
        ? plan.linear
        : training === "joint"
        ? plan.mlpJoint
        : plan.mlp;
      return {
        method: "daguerreotype",
        repeats: effort.repeats,
        settings: { ...effort.settings, operator, edges, training },
        rows: {
          [daguerreotype]: label,
          ...(label === "sparsemap linear" && shownIn("daguerreotype", OSLOW)),
        },
      };
    })
  );
  const inPapers: Record<string, string[]> = {
    "cam": [daguerreotype, OSLOW],
    "score": [OSLOW],
    "varsort": [OSLOW],
    "sortnregress": [daguerreotype],
    "notears": [daguerreotype],
    "empty graph": [daguerreotype, OSLOW],
    "random order": [OSLOW],
  };
  const others = [...METHOD_NAMES, "random order" as const, "empty graph" as const]
    .filter((name) =>
      name !== "oslow" && name !== "daguerreotype" && (!plan.isTiny || name in inPapers)
    )
    .map((method): Entry => ({
      method,
      ...plan.others,
      ...(method === "random order" && plan.randomOrders && { repeats: plan.randomOrders }),
      rows: shownIn(method, ...inPapers[method] ?? []),
    }));
  const onRawScales = (method: MethodName, settings?: Settings): Entry => (
    { method, ...plan.others, settings, isRaw: true, rows: { [OSLOW]: `${method} on raw scales` } }
  );
  return [
    { method: "oslow", ...plan.oslow, rows: shownIn("oslow", OSLOW) },
    ...variants,
    ...others,
    onRawScales("varsort"),
    onRawScales("score", { standardise: false }),
  ];
}

/** The experiment on one data set. `notes` go under DAGuerreotype's and OSLow's tables. */
export function realDataExperiment(
  name: DataName,
  title: string,
  plans: Readonly<Record<Profile, Plan>>,
  notes: { readonly daguerreotype: readonly string[]; readonly oslow: readonly string[] },
): ExperimentDefinition {
  const daguerreotype = `DAGuerreotype Table ${name === "sachs" ? 1 : 2}`;
  const methods = sweep({
    grid: (profile) =>
      entriesOf(plans[profile], daguerreotype).map(({ repeats, ...entry }) => {
        const [[table, method]] = Object.entries(entry.rows);
        const params = { ...entry, name, isTiny: plans[profile].isTiny };
        return { table, setting: name, method, repeats, params };
      }),
    async trial({ params, repeat, seed, dataSeed, shared }) {
      const { method, settings, rows, isRaw, isTiny } = params;
      const whole = await shared([params.name, repeat], () => loadRepeat(params.name, repeat));
      const part = isTiny
        ? whole.table.select(whole.table.names.slice(0, 6)).takeRows([...Array(100).keys()])
        : whole.table;
      const table = disguise(part, dataSeed, isRaw), { truth } = whole;
      const { value: estimate, cpuSeconds } = await timed(async () => {
        if (method === "empty graph") {
          return { variables: table.names, edges: [], order: undefined };
        }
        if (method !== "random order") {
          return await discover(table, { method, settings, seed, threads: 1 });
        }
        return await pruneOrder(table, new Random(seed).shuffle([...table.names]));
      });
      const metrics = { ...measure(truth, estimate), seconds: cpuSeconds };
      const copies = Object.entries(rows).slice(1).map(([table, method]) => ({
        table,
        method,
        metrics,
      }));
      if (method !== "oslow") return { metrics, rows: copies };
      const kci = measure(
        truth,
        await pruneOrder(table, estimate.order!, { pruning: "pc-kci", seed }),
      );
      return {
        metrics,
        rows: [...copies, { table: OSLOW, method: "oslow with PC-KCI", metrics: kci }],
        data: { order: estimate.order },
      };
    },
  });
  return {
    title,
    paper:
      "DAG Learning on the Permutahedron; Order-based Structure Learning with Normalizing Flows",
    tables: [{
      name: daguerreotype,
      caption: "DAGuerreotype's variants go by operator and edges, and are bi-level unless joint.",
      metrics: { shd: "lower", sid: "lower", f1: "higher", edges: "unscored" },
      published: daguerreotypeFigures(name),
      notes: notes.daguerreotype,
    }, {
      name: OSLOW,
      caption: "CBC is the share of true edges that point backwards in the order. " +
        "Orders are pruned as CAM does, except DAGuerreotype's and where PC-KCI is named.",
      metrics: { cbc: "lower", shd: "lower", sid: "lower" },
      published: oslowFigures(name),
      notes: notes.oslow,
    }, {
      name: ALL,
      caption:
        "Each method on standardised columns, at its defaults apart from the deviations. Seconds are CPU time.",
      metrics: {
        shd: "lower",
        sid: "lower",
        f1: "higher",
        cbc: "lower",
        edges: "unscored",
        seconds: "unscored",
      },
    }],
    sweeps: { methods },
    deviations: (profile) => [
      ...plans[profile].deviations,
      "DAGuerreotype fits each variable to each predecessor set once, and OSLow's training is sampled; " +
      "docs/daguerreotype.md and docs/oslow.md list these differences.",
    ],
    figures: (findings) => ({
      pareto: paretoOf(findings, ALL, `${title}: all methods`),
      "pareto-daguerreotype": paretoOf(findings, daguerreotype, `${title}: ${daguerreotype}`),
    }),
  };
}

import { bars } from "../lib/plot/mod.ts";
import { defineExperiment, runExperiment, sweep, timed } from "../lib/runner/mod.ts";
import { compare, discover, type MethodName, readTable } from "../mod.ts";
import { referencePath } from "../testing/shared.ts";
import { INSTANCES, loadInstance } from "./search-league/reference.ts";

const TABLE = "Classic baselines against their reference implementations";

const METHODS: readonly MethodName[] = [
  "ges",
  "pc",
  "hill-climbing",
  "notears",
  "direct-lingam",
  "sortnregress",
  "search",
];

/** Our name for each method of `peers.csv` that is compared. FGES is a variant, so it stands apart. */
const OUR_NAMES: Record<string, string> = {
  "GES": "ges",
  "PC": "pc",
  "NOTEARS linear": "notears",
  "DirectLiNGAM": "direct-lingam",
  "FGES": "FGES (Tetrad)",
};

async function peerFigures(): Promise<Record<string, Record<string, Record<string, number>>>> {
  const figures: Awaited<ReturnType<typeof peerFigures>> = {};
  for (const peer of (await readTable(referencePath("peers.csv"))).toRecords()) {
    const method = OUR_NAMES[peer.method!];
    if (!method || peer.shd === null) continue;
    (figures[peer.instance!] ??= {})[method] = {
      [peer.metric === "cpdag_shd" ? "CPDAG SHD" : "DAG SHD"]: Number(peer.shd),
      "CPU seconds": Number(peer.cpu_seconds),
    };
  }
  return figures;
}

const instances = sweep({
  grid: (profile) =>
    INSTANCES.slice(0, profile === "smoke" ? 1 : undefined).flatMap((setting) =>
      [...METHODS, "empty graph"].map((method) => ({ table: TABLE, setting, method, params: {} }))
    ),
  async trial({ setting, method, seed, shared }) {
    const { table, truth } = await shared(setting, () => loadInstance(setting)),
      variables = table.names;
    const { value: found, cpuSeconds } = await timed(async () =>
      method === "empty graph"
        ? { edges: [] }
        : await discover(table, { method: method as MethodName, seed, threads: 1 })
    );
    const dag = { variables, edges: found.edges.map(({ from, to }) => ({ from, to })) };
    const { shd, cpdagShd } = compare(truth, dag);
    return { metrics: { "CPDAG SHD": cpdagShd, "DAG SHD": shd, "CPU seconds": cpuSeconds } };
  },
});

const experiment = defineExperiment(import.meta.url, {
  title: "GES, PC, hill climbing, NOTEARS, DirectLiNGAM and sortnregress on fixed instances",
  tables: async () => [{
    name: TABLE,
    caption: "Standardised linear models with shuffled columns; every method at its defaults.",
    metrics: { "CPDAG SHD": "lower", "DAG SHD": "lower", "CPU seconds": "unscored" },
    elsewhere: {
      source:
        "causal-learn 0.1.4.7, Tetrad 7.6.5, notears 4a9ab19 and lingam 1.12.2 on an AMD EPYC",
      figures: await peerFigures(),
    },
    notes: [
      "PC's skeleton does not depend on the order of the columns, but its arrows do where tests " +
      "contradict each other, so two correct programs differ by a few edges.",
      "Standardising removes what sortnregress and NOTEARS rely on, and Gaussian noise what " +
      "DirectLiNGAM relies on. Those rows show how they fare outside their assumptions.",
    ],
  }],
  sweeps: { instances },
  deviations: (profile) => profile === "smoke" ? ["Only the first instance."] : [],
  figures: ({ rows }) => ({
    shd: bars(
      rows.filter(({ metric, mean, paper }) =>
        metric.endsWith("SHD") && mean !== null && paper !== null
      )
        .flatMap(({ setting, method, mean, paper }) =>
          Object.entries({ Permuta: mean!, reference: paper! })
            .map(([series, value]) => ({
              label: `${method}, ${setting.replace(/-deg.*/, "")}`,
              series,
              value,
            }))
        ),
      { title: "The same method on the same data", value: "Structural Hamming distance" },
    ),
  }),
});

export default experiment;
if (import.meta.main) await runExperiment(experiment);

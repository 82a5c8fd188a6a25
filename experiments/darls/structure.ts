// Tables 1 and 2: how well the graph is recovered.
import { compare, loadNetwork, type NetworkName, sampleNetwork } from "../../mod.ts";
import { darls } from "../../lib/discovery/darls/mod.ts";
import { dagOf } from "../../lib/graph/graph.ts";
import { countEdges, type EdgeCounts } from "../../lib/graph/metrics.ts";
import { cpdagOf } from "../../lib/graph/pdag.ts";
import { type Metrics, type Profile, type Sweep, sweep, timed } from "../../lib/runner/mod.ts";
import { logisticData, simplifiedNetwork, splitRows, thresholdData } from "./generators.ts";
import { LEARNERS, localGraphs, vote } from "./voting.ts";

export const LOGISTIC_TABLE = "DARLS Table 1", OTHER_TABLE = "DARLS Table 2";
export const NETWORKS: readonly NetworkName[] = [
  "asia",
  "sachs",
  "child",
  "insurance",
  "alarm",
  "hailfinder",
  "hepar2",
];

/** The top of the paper's grid. */
const LARGEST_PENALTY = "DARLS, lambda 0.1";

const DESIGNS = {
  "100p rows": { table: LOGISTIC_TABLE, model: "logistic", rows: null, sites: 10 },
  "10,000 rows": { table: LOGISTIC_TABLE, model: "logistic", rows: 10_000, sites: 20 },
  "threshold-Gaussian": { table: OTHER_TABLE, model: "threshold", rows: 10_000, sites: 20 },
  "multinomial": { table: OTHER_TABLE, model: "multinomial", rows: 10_000, sites: 20 },
};

/** The standard profile's data sets per cell, in the order of the networks. */
export const REPEATS: Readonly<Record<string, readonly number[]>> = {
  [LOGISTIC_TABLE]: [20, 20, 10, 10, 10, 5, 5],
  [OTHER_TABLE]: [20, 10, 4, 2, 2, 2, 2],
};

function repeatsOf(profile: Profile, table: string, network: number): number {
  return profile === "standard" ? REPEATS[table][network] : profile === "paper" ? 20 : 1;
}

function countsOf({ truePositives, reversed, falsePositives, missing, shd }: EdgeCounts): Metrics {
  return { shd, tp: truePositives, r: reversed, fp: falsePositives, m: missing };
}

export const structure: Sweep = sweep({
  grid: (profile) =>
    Object.entries(DESIGNS).flatMap(([design, { table, ...params }]) =>
      NETWORKS.slice(0, profile === "smoke" ? 1 : undefined).flatMap((network, i) =>
        [
          "DARLS",
          ...params.model === "threshold" ? [LARGEST_PENALTY] : [],
          ...Object.keys(LEARNERS),
          "empty graph",
        ].map((method) => ({
          table,
          setting: `${network}, ${design}`,
          method,
          repeats: repeatsOf(profile, table, i),
          params: {
            ...params,
            network,
            steps: 1000,
            ...(profile === "standard" && method.startsWith("DARLS") && table === OTHER_TABLE &&
              i > 1 &&
              { sites: 2 }),
            ...(profile === "smoke" && { rows: 600, sites: 3, steps: 50 }),
          },
        }))
      )
    ),
  async trial({ params, method, seed, dataSeed, shared }) {
    const network = await shared(params.network, () => loadNetwork(params.network));
    const { variables, edges } = network, rows = params.rows ?? 100 * variables.length;
    if (method === "empty graph") return { metrics: { shd: edges.length } };
    const table = params.model === "multinomial"
      ? sampleNetwork(
        await shared(["simplified", params.network], () => simplifiedNetwork(network)),
        { rows, seed: dataSeed },
      ).table
      : (params.model === "logistic" ? logisticData : thresholdData)(network, rows, dataSeed);
    const sites = splitRows(table, params.sites);
    if (method.startsWith("DARLS")) {
      const lambda = method === LARGEST_PENALTY ? 0.1 : null;
      const { value, cpuSeconds } = await timed(() =>
        darls(sites, { steps: params.steps, lambda, seed })
      );
      const scores = compare(network, value);
      const counts = countsOf(params.model === "logistic" ? scores : scores.cpdag);
      return { metrics: { ...counts, "cpdag shd": scores.cpdagShd, seconds: cpuSeconds } };
    }
    const { value: graphs, cpuSeconds } = await timed(() => localGraphs(sites, method));
    // The columns' shuffled order, so that no tie in the vote is broken by the true order.
    const truth = cpdagOf(dagOf(network, table.names));
    const judge = (needsMajority: boolean): Metrics => {
      const counts = countEdges(truth, vote(graphs, table.names, { needsMajority }));
      return { ...countsOf(counts), "cpdag shd": counts.shd, seconds: cpuSeconds };
    };
    return method === "hill climbing" ? { metrics: judge(true) } : {
      metrics: judge(false),
      rows: [{ method: `${method}, by majority`, metrics: judge(true) }],
    };
  },
});

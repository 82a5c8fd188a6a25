// Figure 2: the score of one order, on more and more sites.
import { loadNetwork, Random } from "../../mod.ts";
import { darlsScore } from "../../lib/discovery/darls/mod.ts";
import { type Sweep, sweep, timed } from "../../lib/runner/mod.ts";
import { logisticData, splitRows } from "./generators.ts";
import { NETWORKS } from "./structure.ts";

export const AGREEMENT_TABLE = "DARLS Figure 2";

const SIZES = {
  smoke: { networks: 1, rows: 1000, repeats: 1 },
  standard: { networks: 7, rows: 10_000, repeats: 2 },
  paper: { networks: 7, rows: 10_000, repeats: 20 },
};

export const agreement: Sweep = sweep({
  grid(profile) {
    const { networks, rows, repeats } = SIZES[profile];
    return NETWORKS.slice(0, networks).map((network) => ({
      table: AGREEMENT_TABLE,
      setting: network,
      method: "1 site",
      repeats,
      params: {
        network,
        rows,
        sites: network === "insurance" ? [2, 3, 5, 7, 10, 15, 20] : [2, 5, 10],
      },
    }));
  },
  async trial({ params, dataSeed }) {
    const table = logisticData(await loadNetwork(params.network), params.rows, dataSeed);
    const order = new Random(dataSeed).shuffle([...table.names]), runs = [];
    for (const count of [1, ...params.sites]) {
      const sites = splitRows(table, count);
      runs.push({ count, ...await timed(() => darlsScore(sites, order, { tolerance: 1e-6 })) });
    }
    const pooled = runs[0].value.score;
    const [first, ...rows] = runs.map(({ count, value, cpuSeconds }) => ({
      method: `${count} sites`,
      metrics: {
        "score gap": Math.abs(value.score - pooled),
        "round trips": value.roundTrips,
        "seconds per site": cpuSeconds / count,
      },
    }));
    return { metrics: first.metrics, rows };
  },
});

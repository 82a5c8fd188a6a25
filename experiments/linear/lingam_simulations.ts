// ScoreLiNGAM's simulations: published networks (Figures 2 and 3) and large random ones (Figure 4).
import { discover, type Graph, type NetworkName, Random, type Table } from "../../mod.ts";
import {
  estimateNeighbourhoods,
  markovBlankets,
  type NoiseFamily,
  type SortOptions,
  sortVariables,
} from "../../lib/discovery/score_lingam/mod.ts";
import { type Outcome, type Profile, type Sweep, sweep, timed } from "../../lib/runner/mod.ts";
import { drawLinear, graphOf, orderError, rootedGraph, splitRows } from "./models.ts";

export const SMALL = "ScoreLiNGAM Figures 2 and 3", LARGE = "ScoreLiNGAM Figure 4";

/** What the figures need of a trial's parameters. */
export interface Size {
  /** The figure's panel. */
  readonly panel: string;
  /** Rows per variable. */
  readonly ratio: number;
}

const WEIGHTS = [0.4, 0.9] as const;
const NETWORKS: readonly NetworkName[] = ["alarm", "hepar2", "win95pts", "andes"];
const NOISES: readonly NoiseFamily[] = ["laplace", "logistic", "t"];
const SLOW = ["DirectLiNGAM", "search"];

type Sorter = (
  table: Table,
  truth: Graph,
  seed: number,
  noise: NoiseFamily,
) => Promise<readonly string[]>;

async function sort(table: Table, truth: Graph, options: SortOptions): Promise<readonly string[]> {
  return (await sortVariables(table, { neighbourhoods: markovBlankets(truth), ...options })).order;
}

async function sortCorrelated(table: Table, options: SortOptions): Promise<readonly string[]> {
  const [fifth, rest] = splitRows(table, [Math.round(table.rowCount / 5)]);
  const { neighbourhoods } = await estimateNeighbourhoods(fifth, { neighbours: 10 });
  return (await sortVariables(rest, { neighbourhoods, ...options })).order;
}

const PAPER: SortOptions = { update: "partial-regression" };

const SORTERS: Record<string, Sorter> = {
  "ScoreLiNGAM": (table, truth) => sort(table, truth, PAPER),
  "ScoreLiNGAM, true family": (table, truth, _, noise) => sort(table, truth, { ...PAPER, noise }),
  "ScoreLiNGAM, least squares": (table, truth) => sort(table, truth, {}),
  "10 most correlated": (table) => sortCorrelated(table, PAPER),
  "10 most correlated, least squares": (table) => sortCorrelated(table, {}),
  "DirectLiNGAM": async (table) => (await discover(table, { method: "direct-lingam" })).order,
  "search": async (table, _, seed) =>
    (await discover(table, { method: "search", seed, threads: 1 })).order,
  "random order": (table, _, seed) => Promise.resolve(new Random(seed).shuffle([...table.names])),
};

async function measure(truth: Graph, work: () => Promise<readonly string[]>): Promise<Outcome> {
  const { value, cpuSeconds } = await timed(work);
  return { metrics: { "order error": orderError(truth, value), "CPU seconds": cpuSeconds } };
}

function smallRepeats(
  profile: Profile,
  method: string,
  { network, noise, ratio }: { network: NetworkName; noise: NoiseFamily; ratio: number },
): number {
  if (method === "ScoreLiNGAM, true family" && noise === "laplace") return 0;
  if (method === "DirectLiNGAM" && (ratio <= 1 || network === "andes")) return 0;
  if (profile === "paper") return 30;
  if (profile === "smoke") return Number(network === "alarm" && ratio <= 2);
  if (network === "andes" && ratio === 50) return SLOW.includes(method) ? 0 : 1;
  if (!SLOW.includes(method)) return 5;
  return network === "alarm" ? 3 : Number(noise === "laplace");
}

export const small: Sweep = sweep({
  grid: (profile) =>
    NETWORKS.flatMap((network) =>
      NOISES.flatMap((noise) =>
        [0.5, 1, 2, 10, 50].flatMap((ratio) =>
          Object.keys(SORTERS).filter((method) => !method.includes("correlated")).map((method) => ({
            table: SMALL,
            setting: `${network}, ${noise}, n = ${ratio}p`,
            method,
            repeats: smallRepeats(profile, method, { network, noise, ratio }),
            params: { network, noise, ratio, panel: `${network}, ${noise}` },
          }))
        )
      )
    ).filter(({ repeats }) => repeats > 0),
  async trial({ params, method, seed, dataSeed, shared }) {
    const { network, noise, ratio } = params;
    const truth = await shared(network, () => graphOf({ network }, 0));
    const rows = Math.round(ratio * truth.variables.length);
    const model = { rows, weights: WEIGHTS, noise, scales: [0.4, 0.7] } as const;
    const table = await shared([params, dataSeed], () => drawLinear(truth, model, dataSeed));
    return await measure(truth, () => SORTERS[method](table, truth, seed, noise));
  },
});

const LARGE_SIZES = {
  smoke: { widths: [100], ratios: [0.5], repeats: 1 },
  standard: { widths: [5000, 10_000], ratios: [0.1, 0.25, 0.5], repeats: 1 },
  paper: { widths: [5000, 10_000], ratios: [0.1, 0.25, 0.5], repeats: 30 },
};

/** One trial runs all methods, since drawing the data costs as much as sorting them. */
export const large: Sweep = sweep({
  grid(profile) {
    const { widths, ratios, repeats } = LARGE_SIZES[profile];
    return widths.flatMap((variables) =>
      ratios.map((ratio) => {
        const methods = ["ScoreLiNGAM, least squares", "random order"];
        if (profile !== "standard" || variables === 5000 || ratio === 0.1) {
          methods.push("ScoreLiNGAM", "10 most correlated", "10 most correlated, least squares");
        }
        if (profile !== "standard" && variables <= 5000) methods.push("search");
        return {
          table: LARGE,
          setting: `p = ${variables}, n = ${ratio}p`,
          method: "ScoreLiNGAM",
          repeats,
          params: { variables, ratio, methods, panel: `p = ${variables}` },
        };
      })
    );
  },
  async trial({ params: { variables, ratio, methods }, seed, dataSeed }) {
    const truth = rootedGraph(variables, dataSeed), rows = [];
    const table = drawLinear(
      truth,
      { rows: ratio * variables, weights: WEIGHTS, noise: "laplace", scales: [0.25, 0.9] },
      dataSeed,
    );
    for (const method of methods) {
      const { metrics } = await measure(
        truth,
        () => SORTERS[method](table, truth, seed, "laplace"),
      );
      rows.push({ method, metrics: metrics! });
    }
    return { rows };
  },
});

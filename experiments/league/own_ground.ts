// `auto` on the data of the papers and peers that it is meant to pass.
import { compare, discover, loadNetwork, sampleNetwork, type Simulation } from "../../mod.ts";
import { simulateLocationScale } from "../../lib/discovery/oslow/mod.ts";
import { type Quotes, sweep, type TableDefinition, timed } from "../../lib/runner/mod.ts";
import { SMALL, TABLE_2 } from "../oslow-synthetic/published.ts";
import { disguise, loadRepeat } from "../real-data/measure.ts";
import { HAS_REFERENCE, INSTANCES, loadInstance } from "../search-league/reference.ts";

const SYNTHETIC = "Auto on OSLow's generators",
  REAL = "Auto on Sachs and SynTReN",
  LARGER = "Auto on larger tables";
const ALARM = "Alarm, 10,000 rows";

async function load(
  table: string,
  setting: string,
  repeat: number,
  seed: number,
): Promise<Simulation> {
  if (table === REAL) return await loadRepeat(setting as "sachs" | "syntren", repeat);
  if (setting === ALARM) return sampleNetwork(await loadNetwork("alarm"), { rows: 10_000, seed });
  if (table === LARGER) return await loadInstance(setting);
  const { link, ...family } = SMALL[setting];
  // 24 repeats meet each of the paper's 4 sizes with each of its 3 graphs and both parametric links.
  return simulateLocationScale({
    ...family,
    variables: 3 + repeat % 4,
    graph: (["erdos-renyi", "tournament", "path"] as const)[repeat % 3],
    link: link !== "parametric" ? link : Math.floor(repeat / 12) % 2 ? "polynomial" : "sinusoidal",
    seed,
  });
}

export const ownGround = sweep({
  grid(profile) {
    const cells = (table: string, settings: readonly string[], repeats: number) =>
      settings.map((setting) => ({
        table,
        setting,
        method: "auto",
        repeats: profile === "smoke" ? 1 : repeats,
        params: { table },
      }));
    return [
      ...cells(SYNTHETIC, Object.keys(SMALL), 72),
      ...cells(REAL, ["sachs", "syntren"], 10),
      ...cells(LARGER, [ALARM], 10),
      ...cells(LARGER, HAS_REFERENCE && profile !== "smoke" ? INSTANCES : [], 3),
    ];
  },
  async trial({ params, setting, repeat, seed, dataSeed }) {
    const { table, truth } = await load(params.table, setting, repeat, dataSeed),
      data = disguise(table, dataSeed);
    const { value, cpuSeconds } = await timed(() => discover(data, { seed, threads: 1 }));
    const { shd, cpdagShd, sid, reversedShare } = compare(truth, value);
    return {
      metrics: { shd, "cpdag shd": cpdagShd, sid, cbc: reversedShare, seconds: cpuSeconds },
    };
  },
});

/** OSLow's means without their spreads, so that `auto` counts as matching only within 5%. */
const OSLOW_MEANS: Quotes = Object.fromEntries(
  Object.entries(TABLE_2).map((
    [setting, { oslow }],
  ) => [setting, { auto: { cbc: [oslow.cbc].flat()[0] } }]),
);

export const ownGroundTables: readonly TableDefinition[] = [{
  name: SYNTHETIC,
  caption:
    "CBC is the share of true edges that point backwards in the order. The paper's figure is OSLow's. " +
    "On linear Gaussian data no method can do better than chance.",
  metrics: { cbc: "lower", seconds: "unscored" },
  published: OSLOW_MEANS,
}, {
  name: REAL,
  caption: "The paper's figure is OSLow's. The empty graph has SHD 17 and 23.5.",
  notes: [
    "Every default was set on simulated data, but these two are not wholly unseen. Without logarithms and the raised spline " +
    "penalty, `auto` had SHD 13 and 44.8 here; that prompted both, which were then designed on simulated log-normal and Hill-kinetics data.",
  ],
  metrics: { shd: "lower", sid: "lower", seconds: "unscored" },
  published: {
    sachs: { auto: { shd: 10.4, sid: 46.4 } },
    syntren: { auto: { shd: 34.3, sid: 122.9 } },
  },
}, {
  name: LARGER,
  metrics: { shd: "lower", "cpdag shd": "lower", seconds: "unscored" },
}];

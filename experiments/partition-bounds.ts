// Figure 5: the bounds of Lemma 4.2 beside the exact probability of every partition of 5 into 5.
import { mean, range, sum } from "../lib/numeric/arrays.ts";
import {
  partitionBounds,
  partitionLogProbability,
  Random,
  samplePartition,
} from "../lib/partitions/mod.ts";
import { scatter, type ScatterPoint } from "../lib/plot/mod.ts";
import { defineExperiment, runExperiment, sweep } from "../lib/runner/mod.ts";
import { PAPER } from "./partitions/common.ts";

const TABLE = "Random partitions Figure 5";
const SIZES = {
  smoke: { size: 3, samples: 2000 },
  standard: { size: 5, samples: 100_000 },
  paper: { size: 5, samples: 100_000_000 },
};
/** Points closer than this on both logarithmic axes would be drawn on top of each other. */
const GRAIN = 0.15;

const bounds = sweep({
  grid: (profile) =>
    ["equal", "unequal"].flatMap((scores) =>
      ["equal", "unequal"].map((weights) => ({
        table: TABLE,
        setting: `${weights} weights, ${scores} scores`,
        method: "exact",
        params: { ...SIZES[profile], weights, scores },
      }))
    ),
  trial({ params: { size, samples, weights, scores }, setting, seed }) {
    const spread = (kind: string): number[] =>
      range(size).map((i) => kind === "equal" ? 0 : Math.log(i + 1));
    const model = { logWeights: spread(weights), logScores: spread(scores) },
      random = new Random(seed);
    const counts = new Float64Array(size ** size);
    for (let i = 0; i < samples; i++) {
      counts[
        samplePartition(model, { seed: random }).reduceRight((code, label) => code * size + label)
      ]++;
    }
    const all = range(counts.length).map((code) => {
      const labels = range(size).map((i) => Math.floor(code / size ** i) % size);
      return { exact: partitionLogProbability(model, labels), ...partitionBounds(model, labels) };
    });
    const expected = all.map(({ exact }) => samples * Math.exp(exact));
    const points = new Map<string, ScatterPoint>();
    const rows = (["upper", "lower"] as const).map((side) => {
      const series = `${side} bound`,
        gaps = all.map((each) => (side === "upper" ? 1 : -1) * (each[side] - each.exact));
      for (const { exact, [side]: bound } of all) {
        const key = `${side} ${Math.round(exact / GRAIN)} ${Math.round(bound / GRAIN)}`;
        points.set(key, { x: Math.exp(exact), y: Math.exp(bound), series, panel: setting });
      }
      return {
        method: series,
        metrics: {
          "total mass": sum(all.map((each) => Math.exp(each[side]))),
          "mean gap in nats": mean(gaps.map((gap) => Math.abs(gap) < 1e-12 ? 0 : gap)),
          violations: gaps.filter((gap) => gap < -1e-12).length,
        },
      };
    });
    const chiSquare = sum(expected.map((count, code) => (counts[code] - count) ** 2 / count));
    return {
      metrics: {
        "total mass": sum(expected) / samples,
        "chi-square per degree": chiSquare / (counts.length - 1),
      },
      rows,
      data: [...points.values()],
    };
  },
});

const experiment = defineExperiment(import.meta.url, {
  title: "Bounds on the probability of a partition",
  paper: PAPER,
  tables: [{
    name: TABLE,
    caption:
      "Every partition. The chi-square compares sampled frequencies with the exact law, and is near 1 if they agree.",
    metrics: {
      "total mass": "unscored",
      "mean gap in nats": "lower",
      violations: "lower",
      "chi-square per degree": "unscored",
    },
  }],
  sweeps: { bounds },
  deviations: (profile) => [
    `Probabilities are exact, where the paper estimates them from 10^8 samples; ${
      SIZES[profile].samples
    } samples check them.`,
    "The paper does not list its unequal weights and scores. Here they are 1, 2, 3 and so on.",
  ],
  figures: ({ trials }) => ({
    bounds: scatter(trials.flatMap(({ data }) => data as ScatterPoint[]), {
      title: "The bounds of every partition against its exact probability",
      x: { title: "Exact probability", log: true },
      y: { title: "Bound", log: true },
      diagonal: true,
      columns: 2,
    }),
  }),
});

export default experiment;
if (import.meta.main) await runExperiment(experiment);

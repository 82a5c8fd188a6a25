// Figures 2, 4 and 5: the mean of each variable under do(x1), estimated from observations alone.
import { Random, Table } from "../../mod.ts";
import { fitOslow } from "../../lib/discovery/oslow/mod.ts";
import { mean, quantile, range, sum } from "../../lib/numeric/arrays.ts";
import { type Chart, type CurvePoint, curves } from "../../lib/plot/mod.ts";
import { type FinishedTrial, type Sweep, sweep } from "../../lib/runner/mod.ts";

export const INTERVENTIONS = "OSLow Figures 2, 4 and 5";

const MODELS = {
  "tournament, x + sin x": { size: 5, isPath: false, location: (z: number) => z + Math.sin(z) },
  "path, sin x + sin 2x": {
    size: 3,
    isPath: true,
    location: (z: number) => Math.sin(z) + Math.sin(2 * z),
  },
};
type ModelName = keyof typeof MODELS;

const DOSES = range(21).map((step) => (step - 10) / 2);
/** The paper's 99% interval of the observed x1. */
const OBSERVED = 2.5;

/** Columns x1, x2, ...; each equation takes the mean of the parents. With a `dose`, x1 is held at it. */
function draw(name: ModelName, rows: number, random: Random, dose?: number): Float64Array[] {
  const { size, isPath, location } = MODELS[name];
  const columns = [new Float64Array(rows).map(() => dose ?? random.normal())];
  while (columns.length < size) {
    const parents = isPath ? columns.slice(-1) : columns;
    columns.push(columns[0].map((_, row) => {
      const z = sum(parents.map((parent) => parent[row])) / parents.length;
      return location(z) + (1 - 0.5 * Math.exp(-Math.abs(z) / 2)) * random.normal();
    }));
  }
  return columns;
}

export const interventions: Sweep<{ rows: number; finalEpochs: number; draws: number }> = sweep({
  grid: (profile) =>
    Object.keys(MODELS).map((setting) => ({
      table: INTERVENTIONS,
      setting,
      method: "oslow",
      params: profile === "smoke"
        ? { rows: 200, finalEpochs: 2, draws: 16 }
        : { rows: 4000, finalEpochs: 100, draws: 2000 },
    })),
  async trial({ params: { rows, finalEpochs, draws }, setting, seed, dataSeed }) {
    const name = setting as ModelName,
      random = new Random(dataSeed),
      observed = draw(name, rows, random);
    const order = observed.map((_, node) => `x${node + 1}`);
    const flow = await fitOslow(Table.fromColumns(observed, order), { order, finalEpochs, seed });
    const errors: number[] = [], trivial: number[] = [];
    const points = DOSES.flatMap((x) => {
      const truths = draw(name, 10 * draws, random, x),
        drawn = flow.sample(draws, { do: { x1: x }, seed });
      return order.slice(1).flatMap((panel, index): CurvePoint[] => {
        const values = drawn.toRecords().map((record) => Number(record[panel]));
        const y = mean(values), truth = mean(truths[index + 1]);
        if (Math.abs(x) <= OBSERVED) {
          errors.push(Math.abs(y - truth));
          trivial.push(Math.abs(mean(observed[index + 1]) - truth));
        }
        const [low, high] = [0.05, 0.95].map((share) => quantile(values, share));
        return [{ x, y, low, high, panel, series: "OSLow, with 90% of its draws" }, {
          x,
          y: truth,
          panel,
          series: "truth",
        }];
      });
    });
    return {
      metrics: { error: mean(errors) },
      rows: [{ method: "observed mean", metrics: { error: mean(trivial) } }],
      data: points,
    };
  },
});

export function interventionFigures(trials: readonly FinishedTrial[]): Record<string, Chart> {
  return Object.fromEntries(
    trials.filter(({ table }) => table === INTERVENTIONS).map(({ setting, data }) => [
      `interventions-${setting.split(",")[0]}`,
      curves(data as CurvePoint[], {
        title: `Means under do(x1): ${setting}. 99% of the observed x1 lie within ±${OBSERVED}.`,
        x: "x1 is held at",
        y: "Mean",
      }),
    ]),
  );
}

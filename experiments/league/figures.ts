import { type Chart, heatMap, scatter } from "../../lib/plot/mod.ts";
import type { ResultRow } from "../../lib/runner/mod.ts";

/** The heat maps of error and time, and the Pareto plot of their averages. */
export function leagueFigures(rows: readonly ResultRow[]): Record<string, Chart> {
  const kinds = [...new Set(rows.map(({ setting }) => setting))];
  const along = (method: string, metric: string): number[] =>
    kinds.map((kind) =>
      rows.find((row) => row.setting === kind && row.method === method && row.metric === metric)
        ?.mean ?? NaN
    );
  const average = (values: number[]): number => {
    const known = values.filter(Number.isFinite);
    return known.reduce((a, b) => a + b, 0) / known.length;
  };
  const error = (method: string): number => average(along(method, "shd per true edge"));
  const methods = [...new Set(rows.map(({ method }) => method))].sort((a, b) =>
    error(a) - error(b)
  );
  const frame = {
    x: "Kind of data",
    y: "Method",
    rowLabels: methods,
    columnLabels: kinds,
    numbers: true,
  };
  const rounded = (values: number[], digits: number): number[] =>
    values.map((value) => Number(value.toFixed(digits)));
  // The clock ticks in hundredths of a second, so a faster run counts as half a tick.
  const logSeconds = (method: string): number[] =>
    along(method, "seconds").map((seconds) => Math.log10(Math.max(seconds, 0.005)));
  return {
    accuracy: heatMap(methods.map((method) => rounded(along(method, "shd per true edge"), 2)), {
      ...frame,
      title: "Errors per true edge (0 is perfect; the empty graph has 1)",
      value: "SHD per true edge",
      domain: [0, 1.5],
    }),
    time: heatMap(methods.map((method) => rounded(logSeconds(method), 1)), {
      ...frame,
      title: "Time",
      value: "log10 CPU seconds",
    }),
    pareto: scatter(
      methods.filter((method) => method !== "empty graph")
        .map((method) => ({
          x: 10 ** average(logSeconds(method)),
          y: error(method),
          label: method,
        })),
      {
        title: "Accuracy against time, over the kinds that each method ran on",
        x: { title: "CPU seconds (geometric mean)", log: true },
        y: "SHD per true edge (mean)",
        front: true,
      },
    ),
  };
}

import { deepStrictEqual, doesNotMatch, match, ok, strictEqual, throws } from "node:assert";
import { Buffer } from "node:buffer";
import { inflateSync } from "node:zlib";
import * as plot from "./mod.ts";

const valuesOf = (chart) => JSON.parse(JSON.stringify(chart.data.values));
const PLANE = { x: "Across", y: "Up" };

Deno.test("curves average repeats, and leave out what a logarithmic axis cannot show", () => {
  const points = [1, 3, 5, NaN].map((y) => ({ x: 2, y })).concat({ x: 0, y: 1 });
  const options = { x: { title: "x", log: true }, y: "y" };
  deepStrictEqual(valuesOf(plot.curves(points, options)), [{ x: 2, y: 3, low: 1, high: 5 }]);
  strictEqual(
    valuesOf(plot.curves(points, { ...options, band: "standard-error" }))[0].high,
    4.1547,
  );
});

Deno.test("the Pareto front holds the methods that no other of their panel dominates", () => {
  const methods = [[1, 5], [2, 2], [2, 3], [5, 1], [2, 2], [6, 6, "apart"]]
    .map(([shd, sid, panel = "main"], i) => ({ method: `m${i}`, shd, sid, panel }));
  deepStrictEqual(valuesOf(plot.paretoPlot(methods)).map(({ front }) => front), [
    true,
    true,
    false,
    true,
    true,
    true,
  ]);
});

Deno.test("a box has Tukey's quartiles, whiskers and outliers", () => {
  const values = [100, 1, 2, 3, 4, 5, 6, 7, 8].map((value) => ({ label: "a", value }));
  deepStrictEqual(valuesOf(plot.boxPlot(values, { value: "v" })), [
    { label: "a", low: 1, q1: 3, median: 5, q3: 7, high: 8 },
    { label: "a", outlier: 100 },
  ]);
});

Deno.test("an image grid holds its pixels, and wrong shapes are refused", () => {
  const grid = plot.imageGrid([{ images: [[0, 1], [0.2, 9]] }], { shape: [2, 1], zoom: 1 });
  const png = Buffer.from(grid.layer[0].data.values[0].url.split(",")[1], "base64");
  deepStrictEqual([...inflateSync(png.subarray(41, -16))], [0, 0, 255, 255, 255, 255, 51, 255]);
  throws(() => plot.imageGrid([{ images: [[0]] }], { shape: [2, 1] }), /1 values as 2 x 1/);
  throws(() => plot.heatMap([[1, 2], [3]], { ...PLANE, value: "v" }), /2 rows of 2 values/);
});

Deno.test("every chart renders, with titled axes and its labels as text", async () => {
  const name = `<b>'".x\u0001`, grouping = { series: name, panel: name, label: name };
  const points = [1, 2, 2].map((x, i) => ({ x, y: i, value: i, error: 1, ...grouping }));
  const graph = { variables: [name, "b"], edges: [{ from: name, to: "b", weight: -1 }] };
  const charts = [
    [plot.curves(points, PLANE), "Across"],
    [plot.scatter(points, { ...PLANE, diagonal: true, front: true }), "Up"],
    [plot.bars(points, { value: "Length" }), "Length"],
    [plot.boxPlot(points, { value: "Spread" }), "Spread"],
    [plot.heatMap([[1]], { ...PLANE, value: "Heat", rowLabels: [name], numbers: true }), "Heat"],
    [plot.adjacencyHeatMap(graph), "Cause"],
    [
      plot.imageGrid([{ label: name, images: [[1]] }], { shape: [1, 1], title: "Pixels" }),
      "Pixels",
    ],
    [await plot.graphChart(graph, { truth: graph }), "correct"],
  ];
  for (const [chart, title] of charts) {
    const svg = await plot.toSvg(chart);
    ok(svg.includes(`>${title}<`) && svg.includes(`>&lt;b&gt;'".x␁<`), title);
    doesNotMatch(svg, /<b>|NaN/);
  }
  for (const empty of [plot.curves([], PLANE), plot.bars([], { value: "v" })]) {
    match(await plot.toSvg(empty), /^<svg/);
  }
});

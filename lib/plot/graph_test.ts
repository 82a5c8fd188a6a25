import { deepStrictEqual, doesNotMatch, match, ok, rejects, strictEqual } from "node:assert";
import { compare, simulate, Table } from "../../mod.ts";
import { drawGraph } from "./drawing.ts";
import "./jupyter.ts";
import { BOX_HEIGHT } from "./layout.ts";
import { graphSvg } from "./mod.ts";

const graph = (text, variables = [..."abcde"]) => ({
  variables,
  edges: text.split(" ").filter(Boolean).map(([from, to, open]) => ({ from, to, directed: !open })),
});

Deno.test("both layouts put causes above effects, keep boxes apart and join the right ones", async () => {
  for (const variables of [2, 30, 400]) {
    const { truth } = simulate({ variables, degree: Math.min(3, variables - 1), rows: 5 });
    const { boxes, edges, width, height } = await drawGraph(truth, {});
    const named = new Map(boxes.map((box) => [box.name, box]));
    const touches = ([x, y], { centre, width }) =>
      Math.abs(x - centre[0]) < width / 2 + 2 && Math.abs(y - centre[1]) < BOX_HEIGHT / 2 + 2;
    for (const { from, to, route, head } of edges) {
      ok(named.get(from).centre[1] < named.get(to).centre[1]);
      ok(touches(route[0], named.get(from)) && touches(head[0], named.get(to)));
    }
    for (const one of boxes) {
      const [x, y] = one.centre;
      ok(x > 0 && x < width && y > 0 && y < height);
      const overlaps = ({ centre, width }) =>
        centre[1] === y && Math.abs(centre[0] - x) < (width + one.width) / 2;
      strictEqual(boxes.filter(overlaps).length, 1);
    }
  }
});

Deno.test("empty, edgeless and cyclic graphs are drawn; unknown names are refused", async () => {
  const names = Array.from({ length: 300 }, (_, i) => `${i}`);
  const ring = {
    variables: names,
    edges: names.map((from, i) => ({ from, to: names[(i + 1) % 300] })),
  };
  for (const one of [graph("", []), graph(""), graph("ab bc ca"), ring]) {
    const svg = await graphSvg(one);
    strictEqual(svg.split('class="node"').length - 1, one.variables.length);
    doesNotMatch(svg, /NaN|undefined|Infinity/);
  }
  await rejects(graphSvg(graph("az")), /unknown variable "z"/);
});

Deno.test("edges are marked against the truth as the metrics count them", async () => {
  const marks = async (estimate, truth) => (await drawGraph(estimate, { truth })).edges;
  deepStrictEqual(
    (await marks(graph("ab cb ae dc-"), graph("ab bc cd de"))).map(({ from, to, kind }) =>
      `${from}${to} ${kind}`
    ),
    ["de missing", "ab correct", "cb reversed", "ae extra", "dc undirected"],
  );
  const [estimate, truth] = [1, 2].map((seed) => simulate({ degree: 5, rows: 5, seed }).truth);
  const kinds = Object.groupBy(await marks(estimate, truth), ({ kind }) => kind);
  const { truePositives, reversed, falsePositives, missing } = compare(truth, estimate);
  deepStrictEqual(
    ["correct", "reversed", "extra", "missing"].map((kind) => kinds[kind].length),
    [truePositives, reversed, falsePositives, missing],
  );
});

Deno.test("names stay text in pictures and tables", async () => {
  const names = [
    "<script>alert(1)</script>",
    '"]; a -> b',
    "a&b\0\ud800",
    "__proto__",
    "\\N",
    "体重",
  ];
  const hostile = { variables: names, edges: names.slice(1).map((to) => ({ from: names[0], to })) };
  const svg = await graphSvg(hostile, { title: names[0] });
  const { "text/html": html } = await Table.fromColumns(names.map(() => [1]), names)
    [Symbol.for("Jupyter.display")]();
  for (const text of [svg, html]) {
    ok(text.isWellFormed() && !text.includes("<script") && !text.includes("\0"));
    for (
      const shown of [
        "&lt;script&gt;alert(1)&lt;/script&gt;",
        "&quot;]; a -&gt; b",
        "a&amp;b␀�",
        ...names.slice(3),
      ]
    ) {
      ok(text.includes(`>${shown}</`), shown);
    }
  }
  strictEqual(svg.match(/class="edge/g).length, 5);
});

Deno.test("a graph shows itself in Jupyter as a chart and a picture, unless it is huge", async () => {
  const show = (variables) =>
    simulate({ variables, rows: 5 }).truth[Symbol.for("Jupyter.display")]();
  const bundle = await show(4);
  match(bundle["image/svg+xml"], /^<svg/);
  ok(bundle["application/vnd.vegalite.v5+json"].layer.length > 0);
  deepStrictEqual(Object.keys(await show(300)), ["text/plain"]);
});

import { deepStrictEqual, ok, rejects, strictEqual } from "node:assert";
import { instance } from "@viz-js/viz";
import * as fc from "fast-check";
import { cpdag, formatGraph, mathjsWeightMatrix, parseGraph } from "../mod.ts";
import { GRAPH_FORMATS } from "./write.ts";

const NAMES = [
  'say "hi"',
  "a:b",
  "<script>alert(1)</script>",
  "=1+1",
  "'=x",
  "-x",
  "温度",
  "Größe 😀",
  "a,b;c",
  "back\\",
  "\\n",
  "two\nlines",
  "a -> b",
  "--",
  "&amp;",
  "%20",
  "_x0041_",
  "node",
  "# x",
  " padded ",
  "\x1b[31m",
  "Edges:",
  "from",
  "1",
  "__proto__",
];

function chain(variables) {
  const edges = variables.slice(1, -1).map((to, i) => ({
    from: variables[i],
    to,
    directed: i % 3 > 0,
    ...(i % 4 > 0 && { weight: [-0.25, 1.5e-7, 120][i % 3] }),
    confidence: 0.75,
    directionConfidence: 0.5,
  }));
  return { variables, edges };
}

async function checkRoundTrip(graph, format) {
  const { variables, edges } = await parseGraph(formatGraph(graph, format));
  deepStrictEqual(variables.toSorted(), graph.variables.toSorted());
  deepStrictEqual(
    edges,
    format === "tetrad"
      ? graph.edges.map(({ from, to, directed }) => ({ from, to, directed }))
      : graph.edges,
  );
}

for (const format of GRAPH_FORMATS) {
  Deno.test(`${format} reads back with odd names, marks and isolated variables`, async () => {
    await checkRoundTrip(chain(NAMES), format);
    await checkRoundTrip({ variables: NAMES, edges: [] }, format);
    const name = fc.oneof(
      fc.constantFrom(...NAMES),
      fc.string({ minLength: 1 }),
      fc.string({ minLength: 1, unit: "binary" }),
    )
      .map((text) => text.normalize());
    await fc.assert(
      fc.asyncProperty(
        fc.uniqueArray(name, { minLength: 1, maxLength: 5 }),
        (names) => checkRoundTrip(chain(names), format),
      ),
      { seed: 1, numRuns: 300 },
    );
  });
}

Deno.test("Graphviz draws each name of the DOT as it is", async () => {
  const names = NAMES.filter((name) => !name.includes("\x1b"));
  const { objects, edges } = (await instance()).renderJSON(formatGraph(chain(names), "dot"));
  // Its JSON output doubles the backslashes that it draws.
  const drawn = objects.map((node) => node._ldraw_.flatMap(({ text }) => text ?? []).join("\n"));
  deepStrictEqual(drawn, names.map((name) => name.replaceAll("\\", "\\\\")));
  strictEqual(edges.length, names.length - 2);
});

Deno.test("no name starts a formula in the CSV", () => {
  ok(!/(^|,)"?(=|-x)/m.test(formatGraph(chain(NAMES), "csv")));
});

Deno.test("other tools' files are read", async () => {
  for (
    const text of [
      "from,to\na,b\nb,c\nc,b\n",
      '\ufeff"";"From";"To"\r\n"1";"a";"b"\r\n"2";"b";"c"\r\n"3";"c";"b"\r\n',
      "My graph\n\nSource\tTarget\tweight\tdirected\na\tb\t0,5\tTRUE\nb\tc\t\tFALSE\n",
      "a b\nb c\nc b\n",
      "a,b,c\n0,1,0\n0,0,1\n0,1,0\n",
      ",a,b,c\nc,0,1,0\na,0,1,0\nb,0,0,1\n",
      "# mine\nb <- a\nb -- c\n",
      "a->b\nb--c\n",
      "/* x */ strict digraph G { rankdir=LR; node [shape=box]; a:e->b [label=<<b>x</b>>, weight=2]\n subgraph s { edge [dir=none] b -> c } }",
      'dag { bb="0,0,1,1" a [exposure,pos="-1.2,0"] b <- a; b -- {c} }',
      "Graph Nodes:\na,b,c\n\nGraph Edges:\n1. a --> b dd nl\n2. b --- c\n\nGraph Attributes:\nBIC: -3\n",
      '{"directed": true, "nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}], "links": [{"source": "a", "target": "b"}, {"source": "b", "target": "c", "directed": false}]}',
      '[["a", "b"], ["b", "c"], ["c", "b"]]',
      `<graphml><key id="k" attr.name="name"/><graph edgedefault="undirected"><node id="n0"><data key="k">a</data></node>
        <node id="b"/><node id="c"/><edge source="n0" target="b" directed="true"/><edge source="b" target="c"/></graph></graphml>`,
    ]
  ) {
    const { edges } = await parseGraph(text);
    deepStrictEqual(edges.map(({ from, to, directed = true }) => [from, to, directed]), [[
      "a",
      "b",
      true,
    ], ["b", "c", false]], text);
  }
});

Deno.test("what is no graph is refused with its cause", async () => {
  for (
    const [text, message] of [
      ["", /empty/],
      ["height,mass\n1,2\n3,4\n5,6\n7,8\n", /header from,to/],
      ["from,to\na,a\n", /"a" to itself/],
      ["from,to\na,b,c\n", /Line 2 has 3 fields/],
      ["from,to,weight\na,b,1\nTotal,,1\n", /line 3 has a weight but no "to"/],
      ["from,to,weight\na,b,heavy\n", /must be a number/],
      ["0,1\n-1,0\n", /for the reverse/],
      ["dag { a <-> b }", /hidden cause/],
      ["Graph Nodes:\na;b\nGraph Edges:\n1. a o-> b", /hidden cause/],
      ["digraph {\n a -> ;\n}", /line 2/],
      ["digraph { a -> b", /ends too early/],
      ['{"schemaVersion": 2, "edges": []}', /Update Permuta/],
      ['{"variables": ["rain", "mud"], "edges": [["rian", "mud"]]}', /Did you mean "rain"/],
      ["<graphml><graph>", /not valid XML/],
      ["<svg></svg>", /picture/],
    ]
  ) await rejects(parseGraph(text), { name: "InputError", message });
});

Deno.test("a graph keeps its weights in its class and in mathjs", async () => {
  const graph = { variables: ["a", "b"], edges: [{ from: "b", to: "a", weight: 2 }] };
  deepStrictEqual(cpdag(graph).edges, [{ ...graph.edges[0], directed: false }]);
  strictEqual((await mathjsWeightMatrix(graph)).get([1, 0]), 2);
});

Deno.test("a damaged file gives a graph or a clear refusal", async () => {
  const texts = GRAPH_FORMATS.map((format) => formatGraph(chain(["a", "b c", "d", "e"]), format));
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...texts),
      fc.nat(900),
      fc.nat(12),
      fc.string({ maxLength: 2 }),
      async (text, at, cut, patch) => {
        const damaged = text.slice(0, at % text.length) + patch +
          text.slice(at % text.length + cut);
        await parseGraph(damaged).catch((error) =>
          strictEqual(error.name, "InputError", error.stack)
        );
      },
    ),
    { seed: 1, numRuns: 1500 },
  );
});

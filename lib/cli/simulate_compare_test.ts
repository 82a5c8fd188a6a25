import { deepStrictEqual, match, ok, strictEqual } from "node:assert";
import { runCli, scratchFolder } from "../../testing/cli.ts";
import { parseTable, readTable, simulate } from "../data/mod.ts";
import { formatGraph } from "../graph/mod.ts";

Deno.test("simulate writes the library's table and truth, which compare reads", async () => {
  using scratch = scratchFolder();
  const [data, file] = [scratch.path("data.csv"), scratch.path("truth.dot")];
  await runCli([
    "simulate",
    "--variables",
    "6",
    "-n",
    "30",
    "--noise",
    "t",
    "--weight-range",
    "1,2",
    "--seed",
    "4",
    "-o",
    data,
    "--truth",
    file,
  ]);
  const { table, truth } = simulate({
    variables: 6,
    rows: 30,
    noise: "t",
    weights: [1, 2],
    seed: 4,
  });
  deepStrictEqual((await readTable(data)).toRecords(), table.toRecords());
  const stdin = formatGraph({ ...truth, edges: truth.edges.slice(1) }, "tetrad");
  const { shd, precision, recall } = JSON.parse(
    (await runCli(["compare", file, "-", "--format", "json"], { stdin })).stdout,
  );
  deepStrictEqual([shd, precision, recall], [1, 1, 5 / 6]);
  match((await runCli(["compare", file, file])).stdout, /SHD +0 +0 +0/);
});

Deno.test("simulate takes a graph's weights, or a network with interventions", async () => {
  const linear = [
    "simulate",
    "--graph",
    "-",
    "--noise-variance",
    "1e-6",
    "--no-standardise",
    "-n",
    "5",
  ];
  const table = await parseTable(
    (await runCli(linear, { stdin: "from,to,weight\na,b,1000\n" })).stdout,
  );
  for (const { a, b } of table.toRecords()) ok(Math.abs(b - 1000 * a) < 0.01);
  const stdin = "variable a { type discrete [2] { y, n }; } probability ( a ) { table 1, 0; }";
  const { stdout } = await runCli(
    ["simulate", "--network", "-", "-n", "20", "--add-intervention", "a=20"],
    { stdin },
  );
  match(stdout, /^a,intervention\n(y,none\n){20}([yn],a\n){20}$/);
  match(stdout, /n,a/);
});

Deno.test("bad graphs and clashing files end with one message", async () => {
  using scratch = scratchFolder();
  const file = scratch.path("loop.csv"), loop = "from,to\na,b\nb,c\nc,a\n";
  Deno.writeTextFileSync(file, loop);
  for (
    const [args, message] of [
      [["compare", file, file], /^error: .*loop\.csv.*cycle.*\n$/],
      [["simulate", "--graph", file, "--truth", file], /^error: Will not write over.*\n$/],
    ]
  ) {
    const { code, stderr } = await runCli(args);
    strictEqual(code, 2);
    match(stderr, message);
  }
  strictEqual(Deno.readTextFileSync(file), loop);
});

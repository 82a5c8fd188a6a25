import { deepStrictEqual, match, ok, strictEqual } from "node:assert";
import { finish, runCli, scratchFolder, spawnScript } from "../../testing/cli.ts";
import { formatCsv } from "../data/format_csv.ts";
import { farmExample } from "../data/example.ts";
import { simulate } from "../data/simulate.ts";
import { compare } from "../graph/metrics.ts";
import { commandLine } from "./command_line.ts";

const farms = formatCsv(farmExample().table);

Deno.test("the example prints the order, weighted edges and the open direction, and nothing else", async () => {
  const { code, stdout, stderr } = await runCli(["discover", "--example"]);
  deepStrictEqual([code, stderr], [0, ""]);
  match(stdout, /Causal order/);
  match(stdout, /rainfall +-> +soil_moisture +0\.9/);
  match(stdout, /(farm_budget +-- +fertiliser|fertiliser +-- +farm_budget)/);
});

Deno.test("JSON output keeps the contract, with knowledge, interventions and the bootstrap", async () => {
  using folder = scratchFolder();
  Deno.writeTextFileSync(
    folder.path("k.json"),
    JSON.stringify({ tiers: [["farm_budget"], ["fertiliser"]] }),
  );
  const flags = [
    "--knowledge",
    folder.path("k.json"),
    "--intervene",
    "rainfall=1-50,70",
    "--bootstrap",
    "3",
  ];
  const { code } = await runCli([
    "discover",
    "-",
    ...flags,
    "--seed",
    "4",
    "-o",
    folder.path("g.json"),
  ], { stdin: farms });
  const result = JSON.parse(Deno.readTextFileSync(folder.path("g.json")));
  deepStrictEqual([code, result.schemaVersion, result.method, result.seed, result.warnings], [
    0,
    1,
    "auto",
    4,
    [],
  ]);
  strictEqual(compare(farmExample().truth, result).shd, 0);
  ok(
    result.seconds > 0 &&
      result.edges.every(({ directed, confidence }) => directed && confidence === 1),
  );
});

Deno.test("bad input and usage exit with 2 and one message, and lose nothing", async () => {
  using folder = scratchFolder();
  const data = folder.path("farms.csv"), link = folder.path("link.csv");
  Deno.writeTextFileSync(data, farms);
  Deno.symlinkSync(data, link);
  const cases = [
    [[folder.path("absent.csv")], /absent\.csv.*no such file/],
    [[data, "--method", "serch"], /Did you mean "search"/],
    [[data, "--bootstrp", "5"], /Did you mean --bootstrap/],
    [[data, "--seed", "x"], /--seed must be a whole number/],
    [[data, "-o", link], /Will not write over/],
    [[data, "--intervene", "pests=0-3"], /rows from 1 to 2000/],
    [[data, "--columns", "pests"], /farms\.csv.*at least 2 usable columns/],
  ];
  for (const [args, message] of cases) {
    const { code, stdout, stderr } = await runCli(["discover", ...args]);
    deepStrictEqual([code, stdout], [2, ""]);
    match(stderr, message);
    ok(!/\n\s+at /.test(stderr));
  }
  strictEqual(Deno.readTextFileSync(data), farms);
});

Deno.test("Ctrl-C gives the best graph so far", async () => {
  const stdin = formatCsv(simulate({ variables: 30, rows: 500 }).table);
  // Nothing shows from outside when the handler is in place, so an early signal is retried later.
  for (let wait = 700; wait < 60_000; wait *= 2) {
    const child = spawnScript("cli.ts", [
      "discover",
      "-",
      "--set",
      "patience=1000000000",
      "--format",
      "json",
    ]);
    setTimeout(() => child.kill("SIGINT"), wait);
    const { code, stdout } = await finish(child, stdin);
    if (code !== 0) continue;
    return deepStrictEqual([JSON.parse(stdout).stopped, JSON.parse(stdout).order.length], [
      "signal",
      30,
    ]);
  }
  ok(false, "the signal always killed the process");
});

Deno.test("the reproducing command is quoted and holds no secret", () => {
  strictEqual(
    commandLine([
      "discover",
      "it's.csv",
      "--token",
      "s1",
      "--password=s2",
      "--server",
      "nats://me:s3@127.0.0.1:4222",
    ]),
    "permuta discover 'it'\\''s.csv' --token REDACTED --password=REDACTED --server nats://REDACTED@127.0.0.1:4222",
  );
});

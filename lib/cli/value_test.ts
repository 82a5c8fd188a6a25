import { deepStrictEqual, match, ok, strictEqual } from "node:assert";
import { runCli, scratchFolder } from "../../testing/cli.ts";
import { range, sum } from "../numeric/arrays.ts";
import { Random } from "../numeric/random.ts";
import type { ValueReport } from "./value_output.ts";

function rowsOf(count: number, seed: number, isFlipped = (_row: number) => false): string[] {
  const random = new Random(seed);
  return range(count).map((row) => {
    const sign = random.sign(), label = (sign > 0) !== isFlipped(row) ? "ill" : "well";
    return `${2 * sign + random.normal()},${500 * (sign + random.normal())},${label}`;
  });
}

/** A market in which "=copier" resells the owner's rows and "007" has wrong labels. */
function market() {
  const folder = scratchFolder();
  const write = (name: string, ...lines: string[]) => {
    Deno.writeTextFileSync(folder.path(name), lines.join("\n"));
    return folder.path(name);
  };
  const test = write("test.csv", "a,b,state", ...rowsOf(100, 1));
  const offers = [["owner", rowsOf(30, 2)], ["=copier", rowsOf(30, 2)], [
    "007",
    rowsOf(30, 3, () => true),
  ]] as const;
  const train = write(
    "train.csv",
    "a,b,state,source",
    ...offers.flatMap(([name, rows]) => rows.map((row) => `${row},${name}`)),
  );
  const judged = ["--test", test, "--label", "state"];
  return { ...folder, write, judged, byProvider: ["value", train, ...judged, "--group", "source"] };
}

async function reportOf(...args: string[]): Promise<ValueReport> {
  const { code, stdout, stderr } = await runCli([...args, "--format", "json"]);
  strictEqual(code, 0, stderr);
  return JSON.parse(stdout);
}

Deno.test("value puts flipped labels at the bottom, and its values add up", async () => {
  using files = market();
  const train = files.write("rows.csv", "a,b,state", ...rowsOf(200, 4, (row) => row % 10 === 0));
  const { values } = await reportOf("value", train, ...files.judged);
  const lowest = values.filter(({ rank }) => rank > 180);
  ok(lowest.filter(({ player }) => Number(player) % 10 === 1).length >= 16);
  const sampled = await reportOf(
    "value",
    train,
    ...files.judged,
    "--model",
    "knn-accuracy",
    "--relative-error",
    "0.3",
  );
  strictEqual(sampled.stopped, "target-error");
  ok(Math.abs(sum(sampled.values.map(({ value }) => value)) - sampled.utility.total) < 1e-9);
  ok(sampled.values.every(({ standardError }) => standardError! > 0));
});

Deno.test("precedence takes the copier's share away, and weights move it", async () => {
  using files = market();
  const precedence = files.write("precedence.csv", "from,to", "owner,=copier", "owner,007");
  const weights = files.write("weights.csv", "player;weight", "=copier;0,001");
  const plain = await reportOf(...files.byProvider), [owner, copier, poisoner] = plain.values;
  deepStrictEqual(plain.values.map(({ player }) => player), ["owner", "=copier", "007"]);
  ok(
    Math.abs(owner.value - copier.value) < 1e-9 && poisoner.value < 0 && owner.standardError === 0,
  );
  for (const mode of [[], ["--sum-rows", "--samples", "200"]]) {
    const { values } = await reportOf(...files.byProvider, ...mode, "--precedence", precedence);
    ok(values[0].value > 0.9 && values[1].value < copier.value / 2);
  }
  ok((await reportOf(...files.byProvider, "--weights", weights)).values[1].value > 0.9);
});

Deno.test("value writes a ranked table that a spreadsheet will not run, and a chart", async () => {
  using files = market();
  const [table, chart] = [files.path("values.csv"), files.path("values.svg")];
  await runCli([...files.byProvider, "--model", "logistic", "-o", table, "--chart", chart]);
  match(
    Deno.readTextFileSync(table),
    /^player,value,.*\n(.*\n)?'=copier,.*\n(.*\n)?007,-.*,3,30\n$/,
  );
  match(Deno.readTextFileSync(chart), /^<svg.*>=copier</s);
  match(
    (await runCli([...files.byProvider, "--sum-rows"])).stdout,
    /3 +007 +30 +-?0\./,
  );
});

Deno.test("value refuses bad priorities and clashing flags by name", async () => {
  using files = market();
  const refusals: [string[], RegExp][] = [
    [["--precedence", files.write("a.csv", "from,to", "owner,007", "007,owner")], /cycle/],
    [["--precedence", files.write("b.csv", "from,to", "ower,007")], /b\.csv.*Did you mean "owner"/],
    [["--weights", files.write("c.json", '{"owner": -1}')], /weight of "owner".*found -1/],
    [["--weights", files.path("c.json"), "--method", "banzhaf"], /need --method shapley/],
    [["-o", files.path("test.csv")], /Will not write over/],
  ];
  for (const [args, message] of refusals) {
    const { code, stderr } = await runCli([...files.byProvider, ...args]);
    strictEqual(code, 2);
    match(stderr, message);
  }
});

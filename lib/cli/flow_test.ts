import { deepStrictEqual, match, ok, strictEqual } from "node:assert";
import { Buffer } from "node:buffer";
import { runCli, scratchFolder } from "../../testing/cli.ts";

const ROWS = ['"a,b",01,x', "=1+1,1,", '"a,b",01,x', "雨,1.0,y"];
const CSV = `first,second,third\n${`${ROWS.join("\n")}\n`.repeat(100)}`;

Deno.test("flow fits, samples its own labels, and finds the unusual rows", async () => {
  using folder = scratchFolder();
  const model = folder.path("model.json");
  strictEqual((await runCli(["flow", "fit", "-", "-o", model], { stdin: CSV })).code, 0);
  const { stdout: sample } = await runCli(["flow", "sample", model, "-n", "50"]);
  // PowerShell's redirection saves UTF-16.
  Deno.writeFileSync(model, Buffer.from(`\ufeff${Deno.readTextFileSync(model)}`, "utf16le"));
  const stdin = `${sample}雨,01,x\n雨,new,y\n`;
  const { stdout, stderr } = await runCli(["flow", "score", model, "-", "--format", "json"], {
    stdin,
  });
  const { nll, perRow, unseenRows } = JSON.parse(stdout);
  strictEqual(perRow.length, 52);
  ok(Math.abs(nll - perRow.reduce((a, b) => a + b) / 52) < 1e-12);
  ok(Math.min(...perRow.slice(50)) > 5 && perRow.slice(0, 50).filter((x) => x < 2.5).length > 45);
  deepStrictEqual(unseenRows, [51]);
  match(stderr, /"second" holds values not seen in training \("new"\) in row 52/);
});

Deno.test("flow refuses swapped arguments, and will not write over its data", async () => {
  using folder = scratchFolder();
  const data = folder.path("data.csv");
  Deno.writeTextFileSync(data, CSV);
  for (
    const [args, message] of [
      [["score", data, data], /data\.csv" as a flow model: it is not complete JSON/],
      [["fit", data, "-o", data], /Will not write over/],
    ]
  ) {
    const { code, stderr } = await runCli(["flow", ...args]);
    strictEqual(code, 2);
    match(stderr, message);
  }
  strictEqual(Deno.readTextFileSync(data), CSV);
});

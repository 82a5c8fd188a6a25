import { deepStrictEqual, ok, rejects } from "node:assert";
import { range } from "../numeric/arrays.ts";
import { parseBif, sampleNetwork } from "./mod.ts";

const BIF = `network toy { property "by hand"; }
variable age { type discrete [ 2 ] { <5, 5-12 }; property position = (1, 2); }
variable "flu shot" { type discrete[2] { "y", "n" }; } // a comment
variable ill { type discrete [ 2 ] { yes, Asy/Patch }; }
probability ( age ) { table 0.2, 0.8; }
probability ( "flu shot" | age ) { table 0.9 0.3 0.1 0.7; }
probability ( ill | age, "flu shot" ) { (5-12, y) 0.1, 0.9; (<5, n) 0.7, 0.3; default 0.5, 0.5; }`;

function shareIll(table) {
  return table.toRecords().filter(({ ill }) => ill === "yes").length / table.rowCount;
}

Deno.test("samples follow the tables, with and without an intervention", async () => {
  const network = await parseBif(BIF), rows = 20_000;
  deepStrictEqual(network.nodes[1].probabilities, [[0.9, 0.1], [0.3, 0.7]]);
  const seen = 0.2 * (0.9 * 0.5 + 0.1 * 0.7) + 0.8 * (0.3 * 0.1 + 0.7 * 0.5);
  ok(Math.abs(shareIll(sampleNetwork(network, { rows }).table) - seen) < 0.012);
  const { table } = sampleNetwork(network, { rows, interventions: { "flu shot": range(rows) } });
  ok(Math.abs(shareIll(table) - (0.2 * 0.6 + 0.8 * 0.3)) < 0.012);
  deepStrictEqual(...[0, 1].map(() => sampleNetwork(network, { seed: 3 }).table.toRecords()));
});

Deno.test("broken networks are refused with their line", async () => {
  for (
    const [old, next, message] of [
      ["0.2, 0.8", "0.2, 0.9", /line 5.*adds up to 1.1/],
      ["0.2, 0.8", "0.2", /line 5.*needs 2/],
      ["default 0.5, 0.5;", "", /lacks a row/],
      ["( ill | age", "( ill | old", /line 7.*"old" is not declared/],
      ["(<5, n)", "(<6, n)", /Unknown state of "age": "<6"/],
      ["( age ) { table 0.2, 0.8;", "( age | ill ) { default 0.2, 0.8;", /cycle/],
      ["0.5, 0.5; }", "0.5", /ends too early/],
    ]
  ) await rejects(parseBif(BIF.replace(old, next)), { name: "InputError", message });
});

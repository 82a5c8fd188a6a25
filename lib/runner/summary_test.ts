import { deepStrictEqual, match, strictEqual, throws } from "node:assert";
import { scoreboardMarkdown, scoreTables } from "./scoreboard.ts";
import { summarise, verdictOf } from "./summary.ts";

Deno.test("a cell is matched within two standard deviations, or else 5%", () => {
  const cases = [
    [12, 10, 1, "lower", "matched"],
    [12.1, 10, 1, "lower", "missed"],
    [12.1, 10, 1, "higher", "beaten"],
    [7.9, 10, 1, "lower", "beaten"],
    [7.9, 10, 1, "neither", "missed"],
    [-10.5, -10, undefined, "higher", "matched"],
    [-10.6, -10, 0, "higher", "missed"],
    [0, 0, undefined, "lower", "matched"],
    [1, 10, 1, "unscored", "quoted"],
    [null, 10, 1, "lower", "quoted"],
  ];
  for (const one of cases) strictEqual(verdictOf(...one), one.at(-1), one.join());
});

Deno.test("the scoreboard counts published cells only, and lists what was not run", () => {
  const tables = [
    {
      name: "T|1",
      metrics: { shd: "lower" },
      published: { s: { a: { shd: 10 }, b: { shd: 10 }, c: { shd: 10 }, d: { shd: 10 } } },
      elsewhere: { source: "another machine", figures: { s: { peer: { shd: 1 } } } },
    },
    { name: "T2", metrics: {}, notRun: "No data." },
    { name: "Ours", metrics: { shd: "lower" } },
  ];
  const rows = summarise(
    tables,
    Object.entries({ a: 10, b: 5, c: 20, own: 1 })
      .map(([method, shd]) => ({
        table: "T|1",
        setting: "s",
        method,
        metrics: { shd, hidden: 0 },
      })),
  );
  strictEqual(rows.length, 6);
  const result = {
    experiment: "e",
    title: "E",
    cpuSeconds: 1,
    tables,
    rows,
    deviations: ["Fewer runs."],
    failures: [],
  };
  deepStrictEqual(scoreTables(result).map(Object.values), [
    ["e", "T|1", 1, 1, 1, 1],
    ["e", "T2", 0, 0, 0, 0, "No data."],
  ]);
  const page = scoreboardMarkdown([result], ["later"]);
  match(page, /\| T\\\|1 \| \[e\]\(e\/table\.md\) \| 1 \| 1 \| 1 \| 1 \|/);
  match(page, /Without a result: later[^]*- Fewer runs\.\n- T2 is not run\. No data\./);
});

Deno.test("a mistyped table or metric is named", () => {
  const table = { name: "Table 1", metrics: { shd: "lower" } };
  throws(() => summarise([table], [{ table: "Table l", metrics: {} }]), /Did you mean "Table 1"/);
  throws(
    () => summarise([{ ...table, published: { s: { m: { sdh: 1 } } } }], []),
    /Did you mean "shd"/,
  );
});

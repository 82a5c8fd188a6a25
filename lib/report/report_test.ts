import { deepStrictEqual, match, ok } from "node:assert";
import { parseGraph } from "../graph/mod.ts";
import { htmlReport, textReport } from "./mod.ts";

const SCRIPT = "<script>alert(1)</script>";
const RESULT = {
  schemaVersion: 1,
  method: "search",
  options: { note: SCRIPT },
  seed: 0,
  variables: ["alone", SCRIPT, "温度", "dose"],
  order: ["dose", "温度", SCRIPT, "alone"],
  edges: [
    { from: "dose", to: "温度", directed: false, weight: -1.25, confidence: 0.97 },
    { from: "温度", to: SCRIPT, directed: true, confidence: 1 },
  ],
  warnings: [`Column ${SCRIPT} is odd.`],
  seconds: 0,
  rows: 1200,
  assumptions: "Effects are linear.",
  explanation: "Chose a -> b.",
  bootstrap: { resamples: 100, frequencies: [{ from: "alone", to: "dose", adjacent: 0.3 }] },
};

Deno.test("the text explains its marks and reads back", async () => {
  const text = textReport(RESULT), { order, edges } = await parseGraph(text);
  deepStrictEqual({ order, edges }, { order: RESULT.order, edges: RESULT.edges });
  match(text, /1,200 rows[^]*dose +-- +温度 +-1.25 +97%[^]*cannot tell[^]*Effects are linear/);
});

Deno.test("the page holds everything, fetches nothing and keeps text as text", async () => {
  const page = await htmlReport(RESULT, { command: `permuta discover '${SCRIPT}'` });
  ok(!/<script|\b(src|href)=|url\(/.test(page));
  for (
    const part of [
      "<svg",
      "97%",
      "30%",
      "is odd",
      "Effects are linear",
      "permuta discover",
      "&lt;script&gt;",
    ]
  ) {
    ok(page.includes(part), part);
  }
});

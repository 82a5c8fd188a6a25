import { deepStrictEqual, throws } from "node:assert";
import { Buffer } from "node:buffer";
import { parseKnowledge } from "./knowledge_file.ts";

const NAMES = ["age", "sex", "x1", "x2", "heart rate", "größe"];

Deno.test("Tetrad's tiers, stars, wildcards and groups are read", () => {
  const text = `/knowledge
addtemporal
// the earliest
1*- age sex
3 heart.rate
2 x*

forbiddirect
*2 x1
requiredirect
x1 "heart rate"
requiredgroup
age sex
größe
`;
  deepStrictEqual(
    parseKnowledge(Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"), NAMES),
    {
      tiers: [["age", "sex"], ["x1", "x2"], ["heart rate"]],
      required: [["x1", "heart rate"], ["age", "größe"], ["sex", "größe"]],
      forbidden: [["x2", "x1"], ["age", "sex"], ["sex", "age"], ["age", "heart rate"], [
        "sex",
        "heart rate",
      ]],
    },
  );
});

Deno.test("JSON is read however its accents are stored", () => {
  const knowledge = { tiers: [["age"], ["größe"]], required: [{ from: "age", to: "x1" }] };
  deepStrictEqual(parseKnowledge(JSON.stringify(knowledge).normalize("NFD"), NAMES), knowledge);
});

Deno.test("mistakes are refused with their line, nearest name or cycle", () => {
  for (
    const [text, message] of [
      ["addtemporal\n1 aeg", /line 2.*Did you mean "age"/],
      ["addtemporal\n1 z*", /"z\*" matches no variable/],
      ["addtemporal\nage", /starts with its number/],
      ["forbidirect\nage sex", /Did you mean "forbiddirect"/],
      ["requiredirect\nage heart rate", /two names/],
      ["requiredirect\nage sex\nsex age", /cycle/],
      ["requiredgroup\nage", /no line of effects/],
      ['{"require": []}', /Did you mean "required"/],
      ['{"tiers": [', /not valid JSON/],
      ["", /empty/],
    ]
  ) throws(() => parseKnowledge(text, NAMES), { name: "InputError", message });
});

import { deepStrictEqual, ok, throws } from "node:assert";
import { Table } from "../data/table.ts";
import { formatFlow, parseFlow, scoreFlow } from "./mod.ts";

const STORED = Deno.readTextFileSync(new URL("../../testing/stored/flow-1.json", import.meta.url));

Deno.test("a model of format 1 opens to the likelihoods that it always had", () => {
  const flow = parseFlow(STORED),
    cells = [
      ["red", "grün", "=x", "blue"],
      ["S", "L", "S", "M"],
      ["flat", null, "round", "flat"],
      ["01", "2", "1", "2"],
    ];
  const table = new Table(flow.columns.map(({ name }, j) => {
    const labels = [...new Set(cells[j].filter(Boolean))];
    const codes = Int32Array.from(cells[j], (cell) => labels.indexOf(cell));
    return { kind: "categorical", name, labels, codes };
  }));
  // Worked out from the file by a separate program.
  const expected = [2.1028625426613434, 3.6380926126234407, 11.692234183849454, 5.124036487655405];
  scoreFlow(flow, table).perRow.forEach((nll, row) => ok(Math.abs(nll - expected[row]) < 1e-12));
  deepStrictEqual(parseFlow(formatFlow(flow)), flow);
});

Deno.test("a damaged, foreign or newer model is refused with the reason", () => {
  const edited = (edit) => {
    const model = JSON.parse(STORED);
    edit(model);
    return JSON.stringify(model);
  };
  const stray = { column: 0, images: [4, 3, 2, 1, 0] };
  const deep = '{"permutations":[],"split":{"column":0,"codes":[],"left":'.repeat(20000) + "0" +
    "}}".repeat(20000);
  for (
    const [text, message] of [
      [STORED.slice(0, 500), /not complete JSON/],
      ["null", /lacks the field "format"/],
      [edited((model) => model.schemaVersion = 2), /version 2, from a newer Permuta/],
      [edited((model) => delete model.base), /base is missing/],
      [edited((model) => model.base[1].counts[0][0] = -1), /base\.1\.counts\.0\.0 is not valid/],
      [edited((model) => model.base[1].counts[0][0]++), /counts of column "size"/],
      [edited((model) => model.trees[1].split.column = 9), /tree 2 is not a permutation/],
      [
        edited((model) => model.trees[0].permutations = [{ column: 1, images: [0, 0, 1] }]),
        /tree 1/,
      ],
      [
        edited(({ trees: [tree] }) =>
          tree.split = {
            column: 0,
            codes: [0],
            left: { permutations: [stray] },
            right: { permutations: [] },
          }
        ),
        /tree 1 is not a permutation/,
      ],
      [edited((model) => model.columns[0].categories.reverse()), /checksum/],
      [edited((model) => model.trees = "deep").replace('"deep"', `[${deep}]`), /nests too deeply/],
    ]
  ) throws(() => parseFlow(text), { name: "InputError", message });
});

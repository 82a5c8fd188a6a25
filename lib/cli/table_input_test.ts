import { deepStrictEqual } from "node:assert";
import { Command } from "commander";
import { scratchFolder } from "../../testing/cli.ts";
import { addTableFlags, loadTable } from "./table_input.ts";

async function read(text, ...args) {
  using scratch = scratchFolder();
  Deno.writeTextFileSync(scratch.path("data"), text);
  const flags = addTableFlags(new Command()).exitOverride().parse(args, { from: "user" }).opts();
  return (await loadTable(scratch.path("data"), flags)).toRecords();
}

Deno.test("the flags reach the reader", async () => {
  const text = 'a;"b, kg";c\n1,250;2;-9\n';
  deepStrictEqual(
    await read(
      text,
      "--delimiter",
      "semicolon",
      "--decimal",
      "comma",
      "--columns",
      '"b, kg",c',
      "--columns",
      "a",
      "--na",
      "-9",
    ),
    [{ "b, kg": 2, c: null, a: 1.25 }],
  );
  deepStrictEqual(await read(text, "--categorical", "all", "--exclude", "c"), [{
    a: "1,250",
    "b, kg": "2",
  }]);
  deepStrictEqual(await read("1,2\n3,4\n"), [{ x0: 1, x1: 2 }, { x0: 3, x1: 4 }]);
  deepStrictEqual(await read("1,2\n3,4\n", "--header"), [{ 1: 3, 2: 4 }]);
  deepStrictEqual(await read("t\na,NA\n", "--skip", "1", "--no-header", "--keep-na"), [{
    x0: "a",
    x1: "NA",
  }]);
});

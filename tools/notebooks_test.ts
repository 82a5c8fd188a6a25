import { deepStrictEqual, match, strictEqual } from "node:assert";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { finish, scratchFolder, spawnScript } from "../testing/cli.ts";
import { testIf } from "../testing/shared.ts";
import { notebookFromText, notebookToText } from "./notebook_text.ts";

Deno.test("a notebook goes to text and back", () => {
  const text = "// %% [markdown]\n// # Title\n//\n// Prose.\n\n// %%\n// A comment\n1 + 1;\n";
  const notebook = notebookFromText(text);
  deepStrictEqual(notebook.cells.map(({ source }) => source.join("")), [
    "# Title\n\nProse.",
    "// A comment\n1 + 1;",
  ]);
  strictEqual(notebookToText(notebook), text);
});

const hasJupyter = (Deno.env.get("PATH") ?? "").split(delimiter).some((folder) =>
  existsSync(join(folder, "jupyter-nbconvert"))
);

testIf(
  hasJupyter,
  "jupyter-nbconvert",
  "a cell that throws, or cannot be shown, fails its notebook",
  async () => {
    using folder = scratchFolder();
    const cells = {
      throws: 'throw new Error("broken cell")',
      shows: '({ [Symbol.for("Jupyter.display")]() { throw new Error("broken view"); } })',
    };
    const paths = Object.entries(cells).map(([name, code]) => {
      Deno.writeTextFileSync(folder.path(`${name}.ipynb`), JSON.stringify(notebookFromText(code)));
      return folder.path(`${name}.ipynb`);
    });
    // The test must not register a kernel for whoever runs it.
    const env = { XDG_DATA_HOME: folder.path() };
    const { code, stderr } = await finish(spawnScript("tools/notebooks.ts", paths, env));
    strictEqual(code, 1);
    match(stderr, /FAILED throws[^]*Error: broken cell[^]*FAILED shows[^]*\n\nbroken view/);
    deepStrictEqual(JSON.parse(Deno.readTextFileSync(paths[1])), notebookFromText(cells.shows));
  },
);

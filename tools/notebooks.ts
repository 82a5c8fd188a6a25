// Executes the notebooks through Jupyter on the Deno kernel. See docs/notebooks.md.
import { basename, delimiter, dirname, join, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { Command } from "commander";
import { indexOfName, InputError } from "../lib/base/errors.ts";
import { quotePath, readBytes, writeWhole } from "../lib/base/files.ts";
import { runCommand } from "../lib/runner/run_command.ts";
import { type Notebook, notebookFromText, notebookToText } from "./notebook_text.ts";

const FOLDER = join(dirname(import.meta.dirname!), "notebooks");
const CONFIG = join(import.meta.dirname!, "notebooks_config.py");

interface Flags {
  readonly check?: boolean;
  readonly from?: string;
  readonly print?: boolean;
}

function textOf(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes);
}

async function readNotebook(path: string): Promise<Notebook> {
  const text = textOf(await readBytes(path));
  try {
    return JSON.parse(text);
  } catch {
    throw new InputError(`Cannot read ${quotePath(path)}: it is not a notebook.`);
  }
}

/** A name stands for a notebook of the project; anything that ends in `.ipynb` is a path. */
function pathsOf(names: readonly string[], mayBeNew: boolean): string[] {
  const known = [...Deno.readDirSync(FOLDER)].filter(({ name }) => name.endsWith(".ipynb"))
    .map(({ name }) => basename(name, ".ipynb")).sort();
  return (names.length > 0 ? names : known).map((name) => {
    if (name.endsWith(".ipynb")) return resolve(name);
    if (!mayBeNew) indexOfName("notebook", name, known);
    return join(FOLDER, `${name}.ipynb`);
  });
}

/**
 * Registers the kernel for the user, which Deno declines if there is one. That one may start
 * another Deno, so this run uses a registration of its own, in the folder that is returned.
 */
async function registerKernel(): Promise<string> {
  const folder = await Deno.makeTempDir({ prefix: "permuta-kernel-" });
  await new Deno.Command(Deno.execPath(), { args: ["jupyter", "--install"] }).output();
  const argv = [Deno.execPath(), "jupyter", "--kernel", "--conn", "{connection_file}"];
  await Deno.mkdir(join(folder, "kernels", "deno"), { recursive: true });
  await writeWhole(
    join(folder, "kernels", "deno", "kernel.json"),
    JSON.stringify({ argv, display_name: "Deno", language: "typescript" }),
  );
  return folder;
}

/** The kernel calls a cell a success even if its value threw while drawing itself. */
function checkOutputs(notebook: Notebook): Notebook {
  for (const cell of notebook.cells) {
    const failure = cell.outputs?.find(({ output_type }) => output_type === "error");
    if (failure) throw new Error(`${[cell.source].flat().join("")}\n\n${failure.evalue}`);
    // A cell that ends in an import would show the module.
    cell.outputs &&= cell.outputs.filter(({ data }) =>
      !`${data?.["text/plain"]}`.startsWith("[Module:")
    );
  }
  return notebook;
}

/** Cells run in the notebook's folder, where a relative path would mean something else. */
function absoluteFolders(): Record<string, string> {
  return Object.fromEntries(
    ["PERMUTA_DATA", "PERMUTA_REFERENCE", "PERMUTA_CACHE"].flatMap((name) => {
      const folder = Deno.env.get(name);
      return folder ? [[name, resolve(folder)]] : [];
    }),
  );
}

async function execute(notebook: Notebook, cwd: string, kernelFolder: string): Promise<Notebook> {
  const draft = join(kernelFolder, "draft.ipynb");
  const searched = [kernelFolder, Deno.env.get("JUPYTER_PATH")].filter(Boolean).join(delimiter);
  const command = new Deno.Command("jupyter", {
    args: [
      ..."nbconvert --stdin --to notebook --log-level ERROR --output".split(" "),
      draft,
      `--config=${CONFIG}`,
    ],
    cwd,
    env: { ...absoluteFolders(), JUPYTER_PATH: searched, NO_COLOR: "1" },
    stdin: "piped",
    stdout: "null",
    stderr: "piped",
  });
  const child = command.spawn();
  new Blob([JSON.stringify(notebook)]).stream().pipeTo(child.stdin).catch(() => {});
  const { success, stderr } = await child.output();
  if (success) return checkOutputs(await readNotebook(draft));
  // Python's own traceback, before the cell's, tells the reader nothing.
  throw new Error(stripVTControlCharacters(textOf(stderr)).split("CellExecutionError: ").at(-1));
}

async function requireJupyter(): Promise<void> {
  const isThere = await Promise.try(() =>
    new Deno.Command("jupyter", { args: ["nbconvert", "--version"] }).output()
  ).then(({ success }) => success, () => false);
  if (isThere) return;
  throw new InputError(
    "Cannot run `jupyter nbconvert`. Install it: `apt install jupyter-nbconvert` or `pip install nbconvert`.",
  );
}

async function main(names: string[], { check, from, print }: Flags): Promise<void> {
  if ((from || print) && names.length !== 1) {
    throw new InputError("--from and --print need the name of one notebook.");
  }
  const paths = pathsOf(names, from !== undefined);
  if (print) return console.log("%s", notebookToText(await readNotebook(paths[0])).trimEnd());
  await requireJupyter();
  const kernelFolder = await registerKernel();
  for (const path of paths) {
    const started = performance.now();
    try {
      const source = from
        ? notebookFromText(textOf(await readBytes(from)))
        : await readNotebook(path);
      const text = `${
        JSON.stringify(await execute(source, dirname(path), kernelFolder), null, 1)
      }\n`;
      if (!check) await writeWhole(path, text);
      const seconds = Math.round((performance.now() - started) / 1000);
      console.log("ok %s (%d s, %d KB)", basename(path), seconds, Math.round(text.length / 1024));
    } catch (error) {
      console.error("FAILED %s: %s", basename(path), (error as Error).message);
      Deno.exitCode = 1;
    }
  }
  await Deno.remove(kernelFolder, { recursive: true });
}

const program = new Command("deno task notebooks")
  .description("Registers the Deno kernel, executes notebooks and stores their outputs.")
  .argument("[names...]", "names in notebooks/, or paths of .ipynb files (default: all)")
  .option("--check", "execute, but leave the files unchanged")
  .option("--from <file>", "take the notebook's cells from this text file")
  .option("--print", "print the notebook's cells as text for --from")
  .action(main);
await runCommand(program);

// Lists or runs the experiments, and writes their scoreboard. See docs/experiments.md.
import { dirname, join, resolve } from "node:path";
import { Command } from "commander";
import { indexOfName, InputError } from "../lib/base/errors.ts";
import { writeWhole } from "../lib/base/files.ts";
import { runCommand } from "../lib/runner/run_command.ts";
import { experimentScripts, importExperiment } from "../lib/runner/experiment.ts";
import { readResults } from "../lib/runner/result.ts";
import { scoreboardMarkdown } from "../lib/runner/scoreboard.ts";

const ROOT = dirname(import.meta.dirname!);
const RESULTS = join(ROOT, "results");
const SCRIPTS = experimentScripts(join(ROOT, "experiments"));

async function list(): Promise<void> {
  const width = Math.max(...[...SCRIPTS.keys()].map(({ length }) => length));
  for (const [name, url] of SCRIPTS) {
    console.log("%s  %s", name.padEnd(width), (await importExperiment(url)).title);
  }
}

/** Each experiment has a process of its own, so that one's crash or memory is not another's. */
async function runAll(words: string[], { out }: { out?: string }): Promise<void> {
  const firstFlag = words.findIndex((word) => word.startsWith("-"));
  const names = firstFlag < 0 ? words : words.slice(0, firstFlag),
    flags = words.slice(names.length);
  for (const name of names) indexOfName("experiment", name, [...SCRIPTS.keys()]);
  const failed: string[] = [];
  for (const name of names.length > 0 ? names : SCRIPTS.keys()) {
    const place = out === undefined ? [] : ["--out", resolve(out, name)];
    const args = ["run", "-A", "--quiet", SCRIPTS.get(name)!, ...flags, ...place];
    const { success } = await new Deno.Command(Deno.execPath(), { args }).spawn().status;
    if (!success) failed.push(name);
  }
  if (failed.length === 0) return;
  console.error("error: these experiments failed: %s", failed.join(", "));
  Deno.exitCode = 1;
}

async function writeScoreboard({ check }: { check?: boolean }): Promise<void> {
  const results = await readResults(RESULTS), path = join(RESULTS, "README.md");
  const absent = [...SCRIPTS.keys()].filter((name) =>
    !results.some((one) => one.experiment === name)
  );
  const text = scoreboardMarkdown(results, absent);
  if (!check) return await writeWhole(path, text);
  if (text === await Deno.readTextFile(path).catch(() => "")) return;
  throw new InputError("results/README.md is out of date. Run `deno task experiments scoreboard`.");
}

const program = new Command("deno task experiments").exitOverride();
program.command("list", { isDefault: true }).description("list the experiments").action(list);
program.command("run")
  .description("run all or the named experiments; other flags, such as --profile, pass to each")
  .argument("[names...]")
  .option("--out <folder>", "write each to a sub-folder of this one")
  .allowUnknownOption()
  .action(runAll);
program.command("scoreboard")
  .description("write results/README.md")
  .option("--check", "only check that it is up to date")
  .action(writeScoreboard);
await runCommand(program);

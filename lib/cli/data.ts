import type { Command } from "commander";
import { alignColumns } from "../base/align.ts";
import { fetchDataSet, listDataSets } from "../data/sets/registry.ts";
import { sum } from "../numeric/arrays.ts";
import { choiceFlag, examples } from "../base/flags.ts";
import { longRun } from "./long_run.ts";
import { jsonText, writeOutput } from "./output.ts";

async function list({ format }: { format?: string }): Promise<void> {
  const sets = await listDataSets();
  if (format === "json") return await writeOutput("-", jsonText(sets));
  const rows = sets.map(({ name, files, available, description }) => [
    name,
    `${(sum(files.map(({ bytes }) => bytes)) / 1e6).toFixed(1)} MB`,
    available ? "yes" : "no",
    description,
  ]);
  await writeOutput(
    "-",
    `${alignColumns([["name", "size", "here", "contents"], ...rows], "lrll").join("\n")}\n`,
  );
}

async function fetchAll(names: string[]): Promise<void> {
  for (const name of names) {
    const paths = await longRun((options) => fetchDataSet(name, options));
    await writeOutput("-", `${paths.join("\n")}\n`);
  }
}

/** Adds `data list` and `data fetch`. */
export function register(program: Command): void {
  const data = program.command("data").description("list and download the public data sets")
    .addHelpText(
      "after",
      examples(
        "data list",
        "data fetch sachs syntren",
        'discover "$(permuta data fetch sachs/sachs.csv)"',
      ),
    );
  data.command("list").description("show each data set and whether it is on this machine")
    .addOption(
      choiceFlag("--format <name>", "JSON adds addresses, checksums and credits", ["text", "json"]),
    )
    .action(list);
  data.command("fetch").description("download what is missing, check it, and print the paths")
    .argument("<name...>", "a data set, or one file such as sachs/sachs.csv")
    .action(fetchAll);
}

import { Command, Option } from "commander";
import { InputError, quote } from "../base/errors.ts";
import { choiceFlag, numberFlag, seedFlag } from "../base/flags.ts";
import { connectionOf, natsFlags } from "./nats/flags.ts";
import { type Experiment, PROFILES } from "./experiment.ts";
import type { Selection } from "./plan.ts";
import { run, type RunRequest } from "./run.ts";
import { runCommand } from "./run_command.ts";

type Flags = Omit<RunRequest, "seed"> & { readonly seed?: number; readonly lease?: number };

function parseShard(text: string): Selection["shard"] {
  const [index, count] = text.match(/^(\d+)\/(\d+)$/)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InputError(`--shard takes i/n with i from 1 to n, such as 2/8; found ${quote(text)}.`);
}

function parsePattern(text: string): RegExp {
  try {
    return new RegExp(text, "i");
  } catch {
    throw new InputError(`--only takes a regular expression; found ${quote(text)}.`);
  }
}

function commandFor({ name, title }: Experiment): Command {
  const count = { integer: true, min: 1 };
  return [
    choiceFlag("--profile <name>", "size of the run", PROFILES).default("standard"),
    new Option("--out <folder>", `default: results/${name}, or a temporary one for smoke`),
    numberFlag("--threads <n>", "default: one per core", count),
    seedFlag(),
    new Option("--only <pattern>", "run the cells whose sweep/table/setting/method matches")
      .argParser(parsePattern),
    numberFlag("--repeats <n>", "run the first n repeats of each cell", count),
    numberFlag("--time-limit <seconds>", "start no trial after this time", { above: 0 }),
    new Option("--list", "print the cells, what is kept and what it cost; run nothing"),
    new Option("--render", "write the report from the kept trials; run nothing"),
    new Option("--fresh", "discard kept trials (with --only: the matching ones)")
      .conflicts(["render", "merge", "shard", "reuse", "list"]),
    new Option("--reuse", "accept kept trials although the trial's code has changed"),
    new Option("--shard <i/n>", "run share i of n and write no report").argParser(parseShard),
    new Option("--merge [folders...]", "write the report of the shards in --out and these folders")
      .conflicts(["shard", "render"]),
    ...natsFlags("run the trials on the workers of this NATS server"),
    numberFlag("--lease <seconds>", "how long a silent worker keeps a trial (default: 10)", {
      min: 0.1,
    })
      .helpGroup("NATS options:"),
  ].reduce(
    (command, option) => command.addOption(option),
    new Command(name).description(title),
  );
}

/**
 * Runs an experiment as a command with the given flags, and sets the exit code: 2 for bad input,
 * such as a missing data set, and 1 if a trial or figure failed otherwise.
 */
export async function runExperiment(
  experiment: Experiment,
  args: readonly string[] = Deno.args,
): Promise<void> {
  const start = async (flags: Flags): Promise<void> => {
    const request = { ...flags, seed: flags.seed ?? 0 }, server = connectionOf(flags);
    const runner = server && (await import("./nats/trials.ts")).clusterTrials(experiment, request, {
      ...server,
      leaseSeconds: flags.lease,
      onNotice: (message) => console.error("%s", message),
    });
    Deno.exitCode = await run(experiment, { ...request, runner });
  };
  await runCommand(commandFor(experiment).action(start), args);
}

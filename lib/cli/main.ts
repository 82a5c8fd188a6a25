import { Command, CommanderError } from "commander";
import { environment } from "../base/environment.ts";
import { InputError } from "../base/errors.ts";
import { VERSION } from "../base/version.ts";

interface CommandModule {
  register(program: Command): void;
}

// Only the command that runs is loaded, which keeps start-up short.
const COMMANDS = new Map<string, () => Promise<CommandModule>>([
  ["discover", () => import("./discover.ts")],
  ["effect", () => import("./effect.ts")],
  ["compare", () => import("./compare.ts")],
  ["simulate", () => import("./simulate.ts")],
  ["methods", () => import("./methods.ts")],
  ["data", () => import("./data.ts")],
  ["flow", () => import("./flow.ts")],
  ["value", () => import("./value.ts")],
  ["site", () => import("./site.ts")],
  ["worker", () => import("./worker.ts")],
]);

/** The program with the named command, or with all of them if there is no such command. */
export async function buildProgram(command: string = ""): Promise<Command> {
  const program = new Command("permuta")
    .description("Learning over permutations: a table goes in, a causal order and graph come out.")
    .version(VERSION)
    .showSuggestionAfterError()
    // Node's stream would throw outside any handler when the reader, such as `head`, has gone.
    .configureOutput({ writeOut: (text) => console.log("%s", text.trimEnd()) })
    .exitOverride();
  const named = COMMANDS.get(command);
  for (const load of named ? [named] : COMMANDS.values()) (await load()).register(program);
  return program;
}

/** Runs the command line and returns its exit code: 0, 2 for bad input or usage, or 1. */
export async function main(args: readonly string[]): Promise<number> {
  try {
    await (await buildProgram(args[0])).parseAsync(args, { from: "user" });
    return Deno.exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (error instanceof Deno.errors.BrokenPipe) return 0;
    const isInput = error instanceof InputError;
    console.error("error: %s", error instanceof Error ? error.message : error);
    if (!isInput && environment("PERMUTA_DEBUG")) console.error(error);
    return isInput ? 2 : 1;
  }
}

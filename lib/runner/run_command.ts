import { type Command, CommanderError } from "commander";
import { InputError } from "../base/errors.ts";

/** Runs a script's command. Bad input or usage gets one message and exit code 2. */
export async function runCommand(
  command: Command,
  args: readonly string[] = Deno.args,
): Promise<void> {
  try {
    await command.exitOverride().parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof InputError) console.error("error: %s", error.message);
    else if (!(error instanceof CommanderError)) throw error;
    Deno.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
  }
}

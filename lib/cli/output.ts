import { dirname, resolve } from "node:path";
import { InputError } from "../base/errors.ts";
import { fileError, quotePath, writeWhole } from "../base/files.ts";

function identityOf(path: string): string {
  try {
    const { dev, ino, isFile } = Deno.statSync(path);
    return isFile && ino ? `${dev}:${ino}` : resolve(path);
  } catch {
    return resolve(path);
  }
}

/** Refuses, before any work is done, an output that cannot be written or is one of the inputs. */
export function checkOutput(
  output: string | undefined,
  inputs: readonly (string | undefined)[],
): void {
  if (output === undefined || output === "-") return;
  for (const input of inputs) {
    if (
      input === undefined || identityOf(input === "-" ? "/dev/stdin" : input) !== identityOf(output)
    ) continue;
    throw new InputError(
      `Will not write over ${
        quotePath(output)
      }, which this command also uses. Choose another file.`,
    );
  }
  try {
    Deno.statSync(dirname(output));
  } catch (error) {
    throw fileError("write", output, error);
  }
}

/** Writes a result to a file, whole or not at all, or else to standard output. */
export async function writeOutput(output: string | undefined, text: string): Promise<void> {
  if (output !== undefined && output !== "-") return await writeWhole(output, text);
  const bytes = new TextEncoder().encode(text);
  for (let sent = 0; sent < bytes.length;) sent += await Deno.stdout.write(bytes.subarray(sent));
}

/** Prints warnings to standard error. */
export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) console.error("warning: %s", warning);
}

/** A value as indented JSON with a closing newline. */
export function jsonText(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

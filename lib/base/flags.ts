import { Option } from "commander";
import { type Bounds, checkNumber, indexOfName, InputError, quote } from "./errors.ts";

function longName(flags: string): string {
  return flags.match(/--[\w-]+/)?.[0] ?? flags.split(" ")[0];
}

/** A flag that takes a number within bounds. */
export function numberFlag(flags: string, help: string, bounds: Bounds = {}): Option {
  return new Option(flags, help).argParser((text: string) =>
    checkNumber(
      longName(flags),
      text.trim() === "" || isNaN(Number(text)) ? text : Number(text),
      bounds,
    )
  );
}

/** A flag that takes one of a few words, and suggests the nearest for a mistyped one. */
export function choiceFlag(flags: string, help: string, choices: readonly string[]): Option {
  return new Option(flags, `${help}: ${choices.join(", ")}`)
    .argParser((text: string) => choices[indexOfName(longName(flags).slice(2), text, choices)]);
}

/** A flag that takes `NAME=VALUE` and may be repeated. Its value is a list of pairs. */
export function pairsFlag(flags: string, help: string): Option {
  return new Option(flags, `${help} (repeatable)`).argParser(
    (text: string, earlier: string[][] = []) => {
      const cut = text.lastIndexOf("=");
      if (cut < 1) {
        throw new InputError(
          `${longName(flags)} takes ${flags.split(" ").at(-1)}; found ${quote(text)}.`,
        );
      }
      return [...earlier, [text.slice(0, cut), text.slice(cut + 1)]];
    },
  );
}

/** `--seed`, the same in every command. */
export function seedFlag(): Option {
  return numberFlag("--seed <n>", "seed of the random numbers (default: 0)", { integer: true });
}

/** `-o`, the same in every command. */
export function outputFlag(): Option {
  return new Option("-o, --output <file>", "write here instead of standard output");
}

/** The "Examples" part of a command's help. */
export function examples(...lines: readonly string[]): string {
  return `\nExamples:\n${lines.map((line) => `  permuta ${line}`).join("\n")}`;
}

import type { Command } from "commander";
import type { Setting } from "../base/settings.ts";
import { loadMethod, METHOD_NAMES } from "../discovery/methods.ts";
import { examples } from "../base/flags.ts";
import { writeOutput } from "./output.ts";

async function overview(): Promise<string[]> {
  const rows = await Promise.all(METHOD_NAMES.map(async (name) => {
    const { maxVariables, handles } = await loadMethod(name);
    return [name, String(maxVariables), handles.join(", ") || "-"];
  }));
  return [["Method", "Variables", "Also takes"], ...rows]
    .map(([name, most, handles]) => `${name.padEnd(15)}${most.padStart(9)}  ${handles}`);
}

async function describe(name: string): Promise<string[]> {
  const { assumptions, maxVariables, handles, settings } = await loadMethod(name);
  const lines = Object.entries(settings as Record<string, Setting<unknown>>)
    .map(([key, { fallback, help }]) =>
      `  ${(fallback === null ? key : `${key}=${fallback}`).padEnd(24)} ${help}`
    );
  return [
    `${name}: up to ${maxVariables} variables${
      handles.length > 0 ? `; takes ${handles.join(", ")}` : ""
    }.`,
    "",
    `Assumptions: ${assumptions}`,
    ...(lines.length > 0 ? ["", "Settings, for --set NAME=VALUE:", ...lines] : []),
  ];
}

/** Adds `methods`. */
export function register(program: Command): void {
  program.command("methods")
    .description("List the methods of discover, or one method's assumptions and settings")
    .argument("[name]", "a method")
    .addHelpText("after", examples("methods", "methods arcs"))
    .action(async (name?: string) => {
      await writeOutput(
        undefined,
        `${(await (name === undefined ? overview() : describe(name))).join("\n")}\n`,
      );
    });
}

// Lists everything that users may rely on, one line each. Run it to add new entries to the snapshot.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Command } from "commander";
import { buildProgram } from "../lib/cli/main.ts";
import { loadMethod, METHOD_NAMES } from "../lib/discovery/methods.ts";
import { ROOT } from "../testing/shared.ts";

/** The snapshot of what has been promised. */
export const SNAPSHOT: string = join(ROOT, "testing/stored/public-api.txt");

interface DocType {
  readonly kind: string;
  readonly repr?: string;
  readonly value?: unknown;
}

interface DocMember {
  readonly name: string;
  readonly tsType?: DocType;
}

interface DocSymbol {
  readonly name: string;
  readonly declarations: readonly {
    readonly def?: {
      properties?: DocMember[];
      methods?: DocMember[];
      params?: unknown[];
      tsType?: DocType;
    };
  }[];
}

function wordsOf(type: DocType | undefined): string[] {
  return type?.kind !== "union"
    ? []
    : (type.value as DocType[]).flatMap(({ kind, repr }) => kind === "literal" ? `"${repr}"` : []);
}

function entriesOf({ name, declarations }: DocSymbol): string[] {
  return [
    name,
    ...declarations.flatMap(({ def = {} }) => [
      ...(def.params ?? []).map((_, index) => `${name} argument ${index + 1}`),
      ...wordsOf(def.tsType).map((word) => `${name} ${word}`),
      ...[...def.properties ?? [], ...def.methods ?? []].flatMap((
        member,
      ) => [
        `${name}.${member.name}`,
        ...wordsOf(member.tsType).map((word) => `${name}.${member.name} ${word}`),
      ]),
    ]),
  ];
}

async function libraryEntries(): Promise<string[]> {
  const exports: Record<string, string> =
    JSON.parse(await Deno.readTextFile(join(ROOT, "deno.json"))).exports;
  const args = ["doc", "--json", ...Object.values(exports)];
  const { stdout } = await new Deno.Command(Deno.execPath(), { args, cwd: ROOT, stderr: "inherit" })
    .output();
  const { nodes } = JSON.parse(new TextDecoder().decode(stdout));
  return Object.entries(exports).flatMap(([path, file]) => {
    const symbols: DocSymbol[] = nodes[pathToFileURL(join(ROOT, file)).href].symbols ?? [];
    return symbols.flatMap(entriesOf).map((entry) => `import ${path}: ${entry}`);
  });
}

function commandEntries(command: Command, prefix: string): string[] {
  const name = `${prefix}${command.name()}`;
  return [
    name,
    ...command.options.flatMap(({ short, long }) =>
      [short, long].flatMap((flag) => flag ? `${name} ${flag}` : [])
    ),
    ...command.commands.flatMap((child) => commandEntries(child, `${name} `)),
  ];
}

/** Exports with their members, commands with their flags, and methods with their settings. */
export async function publicApi(): Promise<string[]> {
  const settings = await Promise.all(
    METHOD_NAMES.map(async (name) =>
      Object.keys((await loadMethod(name)).settings).map((key) => `method ${name}: ${key}`)
    ),
  );
  return [
    ...new Set([
      ...await libraryEntries(),
      ...commandEntries(await buildProgram(), ""),
      ...settings.flat(),
    ]),
  ].sort();
}

if (import.meta.main) {
  // Entries are only ever added: one that is gone from the code stays, and fails the test.
  const promised = (await Deno.readTextFile(SNAPSHOT).catch(() => "")).split("\n").filter(Boolean);
  await Deno.writeTextFile(
    SNAPSHOT,
    `${[...new Set([...promised, ...await publicApi()])].sort().join("\n")}\n`,
  );
}

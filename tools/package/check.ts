// Installs Permuta in each supported way, into empty folders outside the checkout, and runs the main job there.
import { match, ok, strictEqual } from "node:assert";
import { globSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { scratchFolder } from "../../testing/cli.ts";
import { ROOT } from "../../testing/shared.ts";

const DENO = Deno.execPath();

// Enough resamples that a worker thread starts, and the SVG needs the lazily loaded libraries.
const MAIN_JOB = [
  "discover",
  "--example",
  "--bootstrap",
  "300",
  "--threads",
  "2",
  "--format",
  "svg",
];

const PROGRAM = `
import { compare, discover, type Discovery, simulate } from "@permuta/permuta";
import { assign } from "@permuta/permuta/permutation";

const { table, truth } = simulate({ variables: 310, degree: 1 });
const result: Discovery = await discover(table, { threads: 2 });
console.log(compare(truth, result).skeleton.f1 > 0.9, typeof assign);
// @ts-expect-error: with the types in place, an unknown method does not compile.
export const mistake = () => discover(table, { method: "none" });
`;

async function run(cwd: string, command: string, ...args: string[]): Promise<string> {
  const { success, stdout, stderr } = await new Deno.Command(command, {
    args,
    cwd,
    env: { NO_COLOR: "1" },
  }).output();
  if (!success) {
    throw new Error(`${command} ${args.join(" ")} failed:\n${new TextDecoder().decode(stderr)}`);
  }
  return new TextDecoder().decode(stdout);
}

async function checkCommand(cwd: string, command: string): Promise<void> {
  match(await run(cwd, command, ...MAIN_JOB), /<svg.*soil_moisture/s);
}

async function checkNpmInstall(folder: string, source: string): Promise<void> {
  await Deno.writeTextFile(join(folder, "package.json"), '{ "type": "module" }');
  await Deno.writeTextFile(join(folder, "program.ts"), PROGRAM);
  await run(folder, "npm", "install", "--prefer-offline", source);
  await checkCommand(folder, join(folder, "node_modules/.bin/permuta"));
  await run(folder, DENO, "check", "program.ts");
  strictEqual(await run(folder, DENO, "run", "-A", "program.ts"), "true function\n");
}

const WAYS: Record<string, (folder: string) => Promise<void>> = {
  async package(folder) {
    await run(ROOT, DENO, "task", "pack");
    await checkNpmInstall(folder, globSync(join(ROOT, "dist/*.tgz")).sort().at(-1)!);
  },
  git: (folder) => checkNpmInstall(folder, `git+${pathToFileURL(ROOT)}`),
  async install(folder) {
    await run(ROOT, DENO, "task", "install", "--root", folder);
    await checkCommand(folder, join(folder, "bin/permuta"));
  },
  async compile(folder) {
    // `deno compile` downloads its runtime. Offline, any file can stand in for it to show what gets embedded.
    const hasRuntime = Deno.env.has("DENORT_BIN") || Deno.env.has("PERMUTA_ONLINE");
    const { success, stderr } = await new Deno.Command(DENO, {
      args: ["compile", "-A", "--no-check", "-o", join(folder, "permuta"), "cli.ts"],
      cwd: ROOT,
      env: hasRuntime ? {} : { DENORT_BIN: DENO },
    }).output();
    const listing = new TextDecoder().decode(stderr);
    ok(success, listing);
    for (const worker of globSync("lib/**/*_worker.ts", { cwd: ROOT })) {
      ok(
        listing.includes(basename(worker)),
        `${worker} is missing from compile.include in deno.json`,
      );
    }
    if (hasRuntime) await checkCommand(folder, join(folder, "permuta"));
    else console.log("compile: built but not run; that needs PERMUTA_ONLINE=1 or DENORT_BIN");
  },
};

for (const name of Deno.args.length > 0 ? Deno.args : Object.keys(WAYS)) {
  using folder = scratchFolder();
  await WAYS[name](folder.path());
  console.log(`${name}: ok`);
}

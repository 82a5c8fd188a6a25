/**
 * Compiles each `assembly/NAME.ts` under `lib/` to `NAME_wasm.ts` beside its folder.
 *
 * Usage: `build_kernels.ts [--check] [NAME...]`. With `--check` it writes nothing, and fails if a
 * committed kernel differs from its source.
 */
import { globSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import asc from "assemblyscript/asc";

const ROOT = dirname(import.meta.dirname!);
// A declared minimum of memory spares each load one of V8's two bounds checks.
const FLAGS = "-O3 --noAssert --runtime stub --importMemory --noExportMemory --use abort=" +
  " --initialMemory 1 --enable simd,relaxed-simd";

async function compile(source: string): Promise<string> {
  let binary: Uint8Array = new Uint8Array();
  const { error, stderr } = await asc.main(
    [source, "--baseDir", ROOT, "-o", "kernel.wasm", ...FLAGS.split(" ")],
    {
      writeFile: (_name: string, contents: Uint8Array | string) =>
        void (binary = contents as Uint8Array),
    },
  );
  if (error) throw new Error(`Cannot compile ${source}:\n${stderr}`);
  return `// Built from assembly/${
    basename(source)
  } by \`deno task build:kernels\`. Do not edit.\n` +
    `export const WASM: string =\n  "${binary.toBase64()}";\n`;
}

const names = Deno.args.filter((argument) => argument !== "--check");
for (const source of globSync("lib/**/assembly/*.ts", { cwd: ROOT })) {
  const name = basename(source, ".ts");
  if (names.length > 0 && !names.includes(name)) continue;
  const target = join(ROOT, dirname(dirname(source)), `${name}_wasm.ts`);
  const built = await compile(source);
  if (!Deno.args.includes("--check")) await Deno.writeTextFile(target, built);
  else if (built !== await Deno.readTextFile(target)) {
    console.error(`The kernel built from ${source} is out of date. Run: deno task build:kernels`);
    Deno.exitCode = 1;
  }
}

// Writes the npm package's JavaScript and type declarations to dist/package/. npm runs this before
// it packs or installs from git, as Deno does not run TypeScript under node_modules.
import { globSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";

const ROOT = dirname(dirname(import.meta.dirname!));
const OUT = join(ROOT, "dist/package");

const { exports } = JSON.parse(await Deno.readTextFile(join(ROOT, "deno.json")));
const entries = [
  ...Object.values<string>(exports),
  ...globSync("lib/**/*_worker.ts", { cwd: ROOT }),
  "tools/package/launcher.ts",
];

await Deno.remove(OUT, { recursive: true }).catch(() => {});
const program = ts.createProgram(entries.map((entry) => join(ROOT, entry)), {
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  allowImportingTsExtensions: true,
  declaration: true,
  strict: true,
  // `deno check` does the checking, with Deno's own types.
  noCheck: true,
  types: [],
  rootDir: ROOT,
  outDir: OUT,
});
const { diagnostics } = program.emit(undefined, (path, text) => {
  // This also reaches the URLs of worker modules, which the compiler's own rewriting does not.
  ts.sys.writeFile(path, text.replace(/("\.\.?\/[\w./]+)\.ts"/g, '$1.js"'));
});
for (const { file, messageText } of diagnostics) {
  console.error(`${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`);
  Deno.exitCode = 1;
}

import { deepStrictEqual, ok } from "node:assert";
import { globSync } from "node:fs";
import { dirname, join } from "node:path";
import { VERSION } from "../lib/base/version.ts";
import { ROOT } from "../testing/shared.ts";

const CORE = ["base", "numeric", "autodiff", "permutation", "graph", "data"];
const SUBJECTS = ["discovery", "flows", "partitions", "gradients", "valuation"];
const MAY_IMPORT = {
  base: [],
  numeric: ["base"],
  autodiff: ["base", "numeric"],
  graph: ["base", "numeric"],
  permutation: ["base", "numeric", "graph"],
  data: ["base", "numeric", "graph"],
  ...Object.fromEntries(SUBJECTS.map((subject) => [subject, CORE])),
  plot: [...CORE, ...SUBJECTS],
  report: [...CORE, ...SUBJECTS, "plot"],
  runner: [...CORE, ...SUBJECTS, "plot"],
  cli: [...CORE, ...SUBJECTS, "plot", "report", "runner"],
};

// Graph files share the table readers' decoding, so they stand on that layer.
const layerOf = (path) => /graph.(formats|mod\.ts)/.test(path) ? "data" : path.split(/[\\/]/)[1];
const read = (path) => Deno.readTextFileSync(join(ROOT, path));
const sources = globSync("lib/**/*.ts", { cwd: ROOT }).filter((path) => !path.endsWith("_test.ts"))
  .map((path) => {
    const code = read(path).replace(/\/\*\*[^]*?\*\//g, "").replace(/^\s*\/\/.*/gm, "");
    const imports = [...code.matchAll(/(?:\bfrom |^import |\bimport\(\s*)"([^"]+)"/gm)].map((
      [, specifier],
    ) => specifier);
    return { path, folder: layerOf(path), code, imports };
  });

Deno.test("imports run one way", () => {
  const wrong = sources.flatMap(({ path, folder, imports }) =>
    imports.filter((specifier) => specifier.startsWith(".")).flatMap((specifier) => {
      const target = layerOf(join(dirname(path), specifier));
      return target === folder || MAY_IMPORT[folder].includes(target)
        ? []
        : `${path} imports ${specifier}`;
    })
  );
  deepStrictEqual(wrong, []);
});

Deno.test("algorithms touch no file, environment or console", () => {
  const pure = ["numeric", "autodiff", "permutation", ...SUBJECTS];
  const impure = sources.filter(({ folder, code }) =>
    pure.includes(folder) && /\b(Deno|console|process)\.\w|node:fs|Math\.random/.test(code)
  );
  deepStrictEqual(impure.map(({ path }) => path), []);
});

Deno.test("the npm manifest agrees with Deno's, and lists exactly the libraries in use", () => {
  const deno = JSON.parse(read("deno.json")), npm = JSON.parse(read("package.json"));
  deepStrictEqual([npm.name, npm.version, deno.version], [deno.name, VERSION, VERSION]);
  ok(read("CITATION.cff").includes(`version: ${VERSION}`));
  const built = Object.entries(deno.exports).map((
    [name, path],
  ) => [name, path.replace(/^\.(.*)\.ts$/, "./dist/package$1.js")]);
  deepStrictEqual(npm.exports, Object.fromEntries(built));
  const used = sources.flatMap(({ imports }) => imports).filter((specifier) =>
    !/^(\.|node:)/.test(specifier)
  )
    .map((specifier) => specifier.match(/^(@[^/]+\/)?[^/]+/)[0]);
  deepStrictEqual(
    npm.dependencies,
    Object.fromEntries(used.map((name) => [name, deno.imports[name]?.split("@").at(-1)])),
  );
});

Deno.test("links in the manual lead somewhere", () => {
  const broken = ["README.md", ...globSync("docs/*.md", { cwd: ROOT })].flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, link]) =>
      join(dirname(page), link)
    )
      .filter((path) => globSync(path.replace(/[\\/]$/, ""), { cwd: ROOT }).length === 0).map((
        path,
      ) => `${page}: ${path}`)
  );
  deepStrictEqual(broken, []);
});

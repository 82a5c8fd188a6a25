import { match, strictEqual } from "node:assert";
import { finish, scratchFolder, spawnScript } from "../../testing/cli.ts";

// The baselines are so far off that no timing can change the verdict.
Deno.test("the check fails on a slower benchmark, and passes a faster one", async () => {
  using folder = scratchFolder();
  Deno.writeTextFileSync(
    folder.path("toy_bench.ts"),
    `import { bench } from "${import.meta.resolve("../harness.ts")}";
     for (const name of ["slower", "faster"]) bench(name, {}, () => () => new Array(100).fill(0));`,
  );
  const costs = { "toy/slower": { ratio: 1e-12 }, "toy/faster": { ratio: 1e6 } };
  Deno.writeTextFileSync(folder.path("base.json"), JSON.stringify({ schemaVersion: 1, costs }));
  const check = (pattern) =>
    finish(spawnScript("benchmarks/regression/check.ts", [
      pattern,
      "--folder",
      folder.path(),
      "--baseline",
      folder.path("base.json"),
    ]));
  const [slower, faster, none] = await Promise.all(["slower", "faster", "absent"].map(check));
  match(slower.stdout, /^SLOWER .* toy\/slower\n1 of 1 /);
  strictEqual([slower.code, faster.code, none.code].join(), "1,0,2");
});

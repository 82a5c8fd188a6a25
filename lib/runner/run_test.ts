import { deepStrictEqual, match, notStrictEqual, ok, strictEqual } from "node:assert";
import { existsSync } from "node:fs";
import { scratchFolder } from "../../testing/cli.ts";
import { kill, watchText } from "../../testing/nats.ts";
import { begun, runProbe, spawnProbe } from "../../testing/probe.ts";
import { readResult } from "./result.ts";

async function rowsIn(out) {
  return (await readResult(out)).rows;
}

Deno.test("an experiment's result does not depend on how it was run", async (t) => {
  using folder = scratchFolder();
  const whole = await runProbe(folder.path("whole")), expected = await rowsIn(folder.path("whole"));
  const cell = (method, metric, rows = expected) =>
    rows.find((row) => row.method === method && row.metric === metric);

  await t.step("the report has means, deviations and the paper's figures", async () => {
    strictEqual(whole.code, 0, whole.stderr);
    deepStrictEqual(cell("count", "own"), {
      ...{ table: "Draws", setting: "uniform", method: "count", metric: "own" },
      ...{ mean: 1.5, sd: 1, runs: 3, paper: 1, paperSd: 0.3, verdict: "matched" },
    });
    deepStrictEqual([cell("absent", "own").mean, cell("absent", "own").verdict], [null, "quoted"]);
    strictEqual(cell("a", "common").mean, cell("b", "common").mean);
    notStrictEqual(cell("a", "own").mean, cell("b", "own").mean);
    match((await readResult(folder.path("whole"))).deviations[0], /3 trials .* not finite/);
    match(
      Deno.readTextFileSync(folder.path("whole/table.md")),
      /count \| 3 \| 1.5 ± 1 \| 1 ± 0.3 matched/,
    );
    strictEqual(Deno.readTextFileSync(folder.path("whole/data.json")), "[0,0,1,1,2,2]\n");
    ok(existsSync(folder.path("whole/dot.svg")));
  });

  await t.step("killed, then resumed", async () => {
    const child = spawnProbe(folder.path("killed"), [], { PROBE_STALL: "b1" });
    const log = watchText(child.stderr);
    await log.until(/began b1/);
    await Promise.all([kill(child), log.whole, child.stdout.cancel(), child.stdin.close()]);
    const { stderr } = await runProbe(folder.path("killed"));
    deepStrictEqual(begun(stderr), ["b1", "a2", "b2"]);
    ok(!stderr.includes("made offsets"));
    deepStrictEqual(await rowsIn(folder.path("killed")), expected);
  });

  await t.step("on threads, with a trial that fails at first", async () => {
    const out = folder.path("failed");
    const { code, stderr } = await runProbe(out, ["--threads", "2"], { PROBE_FAIL: "a1" });
    strictEqual(code, 1);
    match(stderr, /uniform\/a \(repeat 1\) failed: Error: The probe broke/);
    const { trials, failures, deviations } = await readResult(out);
    deepStrictEqual([trials.finished, failures.length], [5, 1]);
    match(deviations[0], /Incomplete: 5 of 6/);
    deepStrictEqual(begun((await runProbe(out)).stderr), ["a1"]);
    deepStrictEqual(await rowsIn(out), expected);
  });

  await t.step("in shards, then merged", async () => {
    const [one, two] = await Promise.all(
      [1, 2].map((index) => runProbe(folder.path(`shard${index}`), ["--shard", `${index}/2`])),
    );
    deepStrictEqual(begun(one.stderr + two.stderr).sort(), begun(whole.stderr).sort());
    const early = await runProbe(folder.path("shard1"), ["--merge"]);
    strictEqual(early.code, 2);
    match(early.stderr, /3 of 6 trials are missing/);
    const merged = await runProbe(folder.path("shard1"), ["--merge", folder.path("shard2")]);
    deepStrictEqual(begun(merged.stderr), []);
    deepStrictEqual(await rowsIn(folder.path("shard1")), expected);
  });

  await t.step("trials of changed settings or code are not reused, nor damaged ones", async () => {
    const out = folder.path("whole");
    for (const { name } of Deno.readDirSync(`${out}/.trials`)) {
      const path = `${out}/.trials/${name}`, text = Deno.readTextFileSync(path);
      if (!text.includes('"method":"a"')) continue;
      if (text.includes('"repeat":0')) Deno.writeTextFileSync(path, text.slice(0, 50));
      if (text.includes('"repeat":1')) {
        Deno.writeTextFileSync(path, text.replace('"code":"', "$&x"));
      }
    }
    const { stderr } = await runProbe(out, [], { PROBE_SCALE: "2" });
    deepStrictEqual(begun(stderr), ["a0", "b0", "a1", "b1", "b2"]);
    strictEqual(cell("b", "own", await rowsIn(out)).mean, 2 * cell("b", "own").mean);
  });

  await t.step("in part", async () => {
    const { stderr } = await runProbe(folder.path("part"), ["--only", "/b$", "--repeats", "2"]);
    deepStrictEqual(begun(stderr), ["b0", "b1"]);
  });
});

Deno.test("a missing data set is named once, and no report is written", async () => {
  using folder = scratchFolder();
  const { code, stderr } = await runProbe(folder.path(), [], {
    PROBE_DATA: folder.path("gone.csv"),
  });
  strictEqual(code, 2);
  strictEqual(stderr.match(/gone\.csv": no such file/g).length, 1);
  ok(!stderr.includes("    at ") && !existsSync(folder.path("result.json")));
});

Deno.test("a smoke run may not overwrite the committed result", async () => {
  const { code, stderr } = await runProbe("results/probe/", ["--profile", "smoke"]);
  strictEqual(code, 2);
  match(stderr, /may not overwrite/);
  ok(!existsSync("results/probe"));
});

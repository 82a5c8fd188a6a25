import { deepStrictEqual, doesNotMatch, match, ok, rejects, strictEqual } from "node:assert";
import { join } from "node:path";
import * as v from "valibot";
import { discover, simulate } from "../../../mod.ts";
import { finish, runCli, scratchFolder, spawnScript } from "../../../testing/cli.ts";
import { kill, startNats, testWithNats, watchText } from "../../../testing/nats.ts";
import { begun, runProbe, spawnProbe } from "../../../testing/probe.ts";
import { ROOT } from "../../../testing/shared.ts";
import { encode } from "../codec.ts";
import { readResult } from "../result.ts";
import { connect } from "./connection.ts";
import { runBatch } from "./coordinator.ts";
import { answer } from "./messages.ts";
import { clusterRunner } from "./mod.ts";
import { OFFER_SUBJECT, REFUSAL, subjectOf } from "./protocol.ts";

const ALL_TRIALS = ["a0", "a1", "a2", "b0", "b1", "b2"];
let localRows;

async function assertSameAsLocal(out) {
  using folder = scratchFolder();
  localRows ??= await runProbe(folder.path()).then(async () =>
    (await readResult(folder.path())).rows
  );
  deepStrictEqual((await readResult(out)).rows, localRows);
}

async function startWorker(nats, env = {}, threads = 1) {
  const experiments = join(ROOT, "testing/experiments");
  const args = [
    "worker",
    "--server",
    nats.url,
    "--threads",
    `${threads}`,
    "--experiments",
    experiments,
  ];
  const child = spawnScript("cli.ts", args, env), log = watchText(child.stderr);
  await Promise.all([child.stdin.close(), child.stdout.cancel(), log.until(/Worker ready/)]);
  const stop = () => kill(child).then(() => log.whole);
  return { child, log, stop, [Symbol.asyncDispose]: stop };
}

testWithNats("a killed worker's trial is run again and counted once", async () => {
  using out = scratchFolder();
  await using nats = await startNats({ maxPayload: 2048, token: "s3cret" });
  const login = { NATS_TOKEN: "s3cret" };
  await using doomed = await startWorker(nats, { ...login, PROBE_STALL: "b1" });
  const run = runProbe(out.path(), [
    "--server",
    nats.url.replace("//", "//s3cret@"),
    "--lease",
    "1",
  ]);
  await doomed.log.until(/began b1/);
  const first = await doomed.stop();
  await using heir = await startWorker(nats, login);
  const { code, stderr } = await run, second = await heir.stop();
  strictEqual(code, 0, stderr);
  deepStrictEqual(begun(first + second).sort(), [...ALL_TRIALS, "b1"].sort());
  await assertSameAsLocal(out.path());
  doesNotMatch(first + second + stderr + Deno.readTextFileSync(out.path("result.json")), /s3cret/);
});

testWithNats(
  "a long trial keeps its lease; one that always fails is tried three times",
  async () => {
    using out = scratchFolder();
    await using nats = await startNats();
    const env = { PROBE_STALL: "a0", PROBE_STALL_SECONDS: "4", PROBE_FAIL: "b2" };
    await using worker = await startWorker(nats, env, 2);
    const { code, stderr } = await runProbe(out.path(), ["--server", nats.url, "--lease", "2"]);
    strictEqual(code, 1);
    match(stderr, /\(repeat 2\) failed: Error: The probe broke/);
    deepStrictEqual(begun(await worker.stop()).sort(), [...ALL_TRIALS, "b2", "b2"]);
    strictEqual((await readResult(out.path())).trials.finished, 5);
  },
);

testWithNats("a trial that kills every worker is reported after three of them", async () => {
  using out = scratchFolder();
  await using nats = await startNats();
  const run = runProbe(out.path(), [
    "--server",
    nats.url,
    "--lease",
    "0.5",
    "--only",
    "/a$",
    "--repeats",
    "1",
  ]);
  for (let deaths = 0; deaths < 3; deaths++) {
    await using worker = await startWorker(nats, { PROBE_DIE: "a0" });
    strictEqual((await worker.child.status).signal, "SIGKILL");
  }
  await using _ = await startWorker(nats, { PROBE_DIE: "a0" });
  match((await run).stderr, /No worker finished it in 3 tries/);
});

for (const forget of [false, true]) {
  testWithNats(
    `a run outlives a restart of the server, ${forget ? "without" : "with"} its store`,
    async () => {
      using out = scratchFolder();
      await using nats = await startNats();
      await using worker = await startWorker(nats, {
        PROBE_STALL: "b1",
        PROBE_STALL_SECONDS: "0.5",
      });
      const run = finish(spawnProbe(out.path(), ["--server", nats.url, "--lease", "2"]));
      await worker.log.until(/began b1/);
      await nats.restart({ forget });
      const { code, stderr } = await run;
      strictEqual(code, 0, stderr);
      await assertSameAsLocal(out.path());
    },
  );
}

testWithNats(
  "a bootstrap on workers equals the local one",
  async () => {
    await using nats = await startNats({ maxPayload: 2048 });
    await using worker = await startWorker(nats, {}, 2);
    const { table } = simulate({ variables: 6, rows: 100 });
    const knowledge = { forbidden: [{ from: "x0", to: "x1" }] };
    const options = { method: "search", bootstrap: 20, seed: 3, threads: 1, knowledge };
    const remote = await discover(table, {
      ...options,
      resampleRunner: clusterRunner({ server: nats.url }),
    });
    deepStrictEqual({ ...remote, seconds: 0 }, { ...await discover(table, options), seconds: 0 });
    match(await worker.stop(), /task 19, try 1/);
  },
);

testWithNats("a worker refuses other versions and whatever is not registered", async () => {
  await using nats = await startNats();
  await using worker = await startWorker(nats);
  const refusalOf = async (kind, job) => {
    const stop = new AbortController(), notices = [];
    const onNotice = (text) => /refuses/.test(text) && notices.push(text) && stop.abort();
    const batch = { kind, job, count: 1, schema: v.unknown(), report: () => ok(false) };
    await runBatch(batch, { server: nats.url, onNotice }, stop.signal);
    return notices[0];
  };
  const job = { experiment: "probe", profile: "smoke", seed: 0, trials: [{ key: "k", code: "c" }] };
  match(await refusalOf("script", "1 + 1"), /Unknown task "script"/);
  match(await refusalOf("experiment", { ...job, experiment: "../probe" }), /Unknown experiment/);
  match(await refusalOf("experiment", job), /"probe" is another version/);

  const connection = await connect({ server: nats.url }, "test"), run = "0123456789abcdef";
  const refusal = Promise.withResolvers();
  answer(connection, subjectOf(run, "refusal"), REFUSAL, refusal.resolve);
  connection.publish(OFFER_SUBJECT, "noise");
  connection.publish(OFFER_SUBJECT, encode({ run, version: "99.0.0" }));
  match((await refusal.promise).reason, /version 99\.0\.0/);
  await connection.close();
  deepStrictEqual(begun(await worker.stop()), []);
});

testWithNats("a wrong token ends a worker and a coordinator, and is not shown", async () => {
  await using nats = await startNats({ token: "right" });
  const { code, stderr } = await runCli(["worker", "--server", nats.url, "--token", "s3cret"]);
  strictEqual(code, 2);
  match(stderr, /^error: Cannot log in .* missing or wrong\.\n$/);
  doesNotMatch(stderr, /s3cret/);
  const resampleRunner = clusterRunner({ server: nats.url, token: "s3cret" });
  await rejects(
    discover(simulate().table, { method: "search", bootstrap: 2, resampleRunner }),
    /Cannot log in/,
  );
});

testWithNats("a worker that is told to stop gives its trial back at once", async () => {
  using out = scratchFolder();
  await using nats = await startNats();
  await using leaver = await startWorker(nats, { PROBE_STALL: "a0" });
  const run = runProbe(out.path(), ["--server", nats.url, "--lease", "3600"]);
  await leaver.log.until(/began a0/);
  leaver.child.kill("SIGTERM");
  strictEqual((await leaver.child.status).code, 0);
  await using _ = await startWorker(nats);
  strictEqual((await run).code, 0);
  await assertSameAsLocal(out.path());
});

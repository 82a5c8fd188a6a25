import {
  deepStrictEqual,
  doesNotMatch,
  match,
  ok,
  rejects,
  strictEqual,
  throws,
} from "node:assert";
import { Buffer } from "node:buffer";
import { existsSync } from "node:fs";
import * as v from "valibot";
import { runCli, scratchFolder, spawnScript } from "../../../testing/cli.ts";
import { kill, startNats, testWithNats, watchText } from "../../../testing/nats.ts";
import { resolveSettings } from "../../base/settings.ts";
import { formatCsv } from "../../data/format_csv.ts";
import { Table } from "../../data/table.ts";
import { darls } from "../../discovery/darls/mod.ts";
import { SETTINGS } from "../../discovery/darls/settings.ts";
import { range } from "../../numeric/arrays.ts";
import { Random } from "../../numeric/random.ts";
import { decode } from "../codec.ts";
import { connect } from "../nats/connection.ts";
import { request } from "../nats/messages.ts";
import { readCheckpoint } from "./checkpoint.ts";
import { digestOf, siteSubject } from "./protocol.ts";
import { runStudy } from "./run_study.ts";
import { rowsToServe, serveSite } from "./serve_site.ts";

const NAMES = ["east", "north.1", "west *"];
const STUDY = "heart study", STEPS = 40;
const STORED = new URL("../../../testing/stored/darls-checkpoint-1.json", import.meta.url);

/** The stored checkpoint belongs to these rows, so they must stay as they are. */
function clinic(seed, rows = 150) {
  const random = new Random(seed, "clinic"), draw = (f) => Float64Array.from(range(rows), f);
  const age = draw(() => random.uniform(20, 80));
  const pressure = draw((i) => age[i] + random.uniform(60, 100));
  const sick = draw((i) => Number(random.uniform(60, 200) < pressure[i]));
  const codes = Int32Array.from(sick, (s) => random.categorical(s ? [1, 2, 7] : [7, 2, 1]));
  return new Table([
    ...Table.fromColumns([age, pressure, sick], ["age", "pressure", "sick"]).columns,
    { kind: "categorical", name: "ward", labels: ["A", "B", "C"], codes },
  ]);
}

const TABLES = range(3).map((seed) => clinic(seed));
const local = () => darls(TABLES, { steps: STEPS });
const essence = ({ order, edges, details }) => ({ order, edges, score: details.score });

/** A server, three sites on connections of their own, and a way to coordinate them. */
async function startStudy(serverOptions) {
  const nats = await startNats(serverOptions), folder = scratchFolder(), connections = [];
  const dial = async () =>
    connections[connections.push(await connect({ server: nats.url }, "test")) - 1];
  const sites = [], coordinator = await dial();
  const start = async (k, table = TABLES[k], name = NAMES[k]) =>
    await serveSite(sites[k] = await dial(), STUDY, rowsToServe(name, table));
  for (const k of range(3)) await start(k);
  const checkpoint = folder.path("checkpoint.json");
  const settings = resolveSettings("darls", SETTINGS, { steps: STEPS });
  const defaults = { study: STUDY, sites: 3, checkpoint, timeout: 20, settings, seed: 0 };
  return {
    nats,
    checkpoint,
    start,
    dial,
    stop: (k) => sites[k].close(),
    run: (options) => runStudy(coordinator, { ...defaults, ...options }),
    /** Resolves when the first site has been sent this many requests. */
    async whenAsked(count) {
      const listener = await dial(), { promise, resolve } = Promise.withResolvers();
      listener.subscribe(siteSubject(STUDY, NAMES[0]), { callback: () => --count || resolve() });
      await listener.flush();
      return { promise };
    },
    async [Symbol.asyncDispose]() {
      await Promise.all(connections.map((connection) => connection.close()));
      await nats[Symbol.asyncDispose]();
      folder[Symbol.dispose]();
    },
  };
}

testWithNats(
  "sites on a server give the local result exactly, and no row is on the wire",
  async () => {
    await using study = await startStudy();
    const listener = await study.dial(), heard = [];
    listener.subscribe(">", { callback: (_, { data }) => heard.push(data.slice()) });
    await listener.flush();
    const result = await study.run();
    await listener.flush();
    deepStrictEqual(essence(result), essence(await local()));
    deepStrictEqual(result.details.sites, NAMES.map((name) => ({ name, rows: 150 })));
    ok(!existsSync(study.checkpoint));

    ok(heard.length > 6 * result.details.roundTrips);
    const numbers = new Set();
    const collect = (value) =>
      typeof value === "number" ? numbers.add(value) : Object.values(Object(value))
        .filter((inner) => typeof inner !== "string").forEach(collect);
    for (const bytes of heard.filter(({ length }) => length > 0)) {
      const message = decode(bytes);
      collect(message);
      // At most one gradient per node, whatever the number of rows.
      if (message.value instanceof Float64Array) ok(message.value.length <= 5 * 6);
    }
    const text = Buffer.concat(heard).toString("latin1");
    for (
      const value of TABLES.flatMap(({ columns }) => [...columns[0].values, ...columns[1].values])
    ) {
      ok(!numbers.has(value) && !text.includes(`${value}`.slice(0, 12)));
    }
  },
);

testWithNats("a run outlasts restarts of a site and of the server, in tiny messages", async () => {
  await using study = await startStudy({ maxPayload: 300 });
  const asked = await study.whenAsked(20), running = study.run();
  await asked.promise;
  await study.stop(1);
  const askedAgain = await study.whenAsked(10);
  await study.start(1);
  await askedAgain.promise;
  await study.nats.restart();
  deepStrictEqual(essence(await running), essence(await local()));
});

testWithNats("a silent site is named, and the run resumes from its checkpoint", async () => {
  await using study = await startStudy();
  const asked = await study.whenAsked(80), running = study.run({ timeout: 1.5 });
  await asked.promise;
  await study.stop(2);
  await rejects(running, /Site "west \*" has been silent for 1.5 s.*checkpoint\.json/);
  await rejects(study.run({ timeout: 0.1 }), /of 3 sites .* Silent: .*"west \*"/);
  await study.start(2, clinic(9));
  await rejects(study.run(), { name: "InputError", message: /data have changed at "west \*"/ });
  await study.stop(2);
  await study.start(2);
  const resumed = await study.run(), whole = await local();
  deepStrictEqual(essence(resumed), essence(whole));
  ok(resumed.details.roundTrips < whole.details.roundTrips - 50);
});

testWithNats("a site that comes back with other data is refused", async () => {
  await using study = await startStudy();
  const asked = await study.whenAsked(10), running = study.run();
  const refused = rejects(running, /Site "north.1" failed: Its data are not those/);
  await asked.promise;
  await study.stop(1);
  await study.start(1, clinic(9));
  await refused;
});

testWithNats("a checkpoint of format 1 still resumes", async () => {
  await using study = await startStudy();
  Deno.copyFileSync(STORED, study.checkpoint);
  const { fits } = await readCheckpoint(study.checkpoint);
  const resumed = await study.run(), whole = await local();
  match(resumed.warnings.join(), new RegExp(`with ${fits.length} fits`));
  ok(fits.length > 50 && resumed.details.roundTrips < whole.details.roundTrips - 50);
  ok(Math.abs(resumed.details.score - whole.details.score) < 1e-4);
});

testWithNats("a stopped run gives its best graph and keeps a checkpoint", async () => {
  await using study = await startStudy();
  const controller = new AbortController(), asked = await study.whenAsked(30);
  const running = study.run({ signal: controller.signal });
  await asked.promise;
  controller.abort();
  strictEqual((await running).stopped, "signal");
  ok((await readCheckpoint(study.checkpoint)).fits.length > 0);
});

testWithNats("no site is left out: one too many, or a twin, is refused", async () => {
  await using study = await startStudy();
  await rejects(study.run({ sites: 2 }), /has 3 sites, not 2: /);
  await study.start(3, TABLES[0], "east");
  await rejects(study.run({ sites: 4 }), /Two sites are named "east"/);
});

testWithNats("a site answers a malformed request with an error, and lives on", async () => {
  await using study = await startStudy();
  const connection = await study.dial();
  const ask = (message) => request(connection, siteSubject(STUDY, "east"), message, v.any());
  const variables = [{ name: "age", family: "gaussian", centres: [0], scale: 1 }];
  const setup = { summary: digestOf(await ask({ kind: "describe" })), variables };
  const evaluate = (task) =>
    ask({
      kind: "tasks",
      id: "1",
      plan: "p",
      setup,
      tasks: [{ kind: "evaluate", node: 0, parents: [], coefficients: [0], ...task }],
    });
  await rejects(ask({ kind: "rows" }), /not valid/);
  await rejects(evaluate({ coefficients: [NaN] }), /not valid/);
  await rejects(evaluate({ parents: [5] }), /does not fit/);
  strictEqual((await evaluate()).length, 2);
});

Deno.test("a site will not serve a handful of rows, or labels that name them", () => {
  throws(() => rowsToServe("a", clinic(0, 9)), /9 complete rows and needs at least 10/);
  const labels = range(20).map((i) => `patient ${i}`), codes = Int32Array.from(range(20));
  const table = new Table([{ kind: "categorical", name: "who", labels, codes }]);
  throws(() => rowsToServe("a", table), /"who" has 20 different labels/);
});

testWithNats("the commands survive a killed site, and never show the token", async () => {
  await using nats = await startNats({ token: "s3cret" });
  await using cleanup = new AsyncDisposableStack();
  const folder = cleanup.use(scratchFolder()), logs = [];
  const server = ["--server", nats.url.replace("//", "//s3cret@"), "--study", "trial"];
  const startSite = (k) => {
    const path = folder.path(`${k}.csv`);
    Deno.writeTextFileSync(path, formatCsv(TABLES[k]));
    const child = spawnScript("cli.ts", ["site", path, ...server]), log = watchText(child.stderr);
    logs.push(log.whole);
    cleanup.defer(() =>
      Promise.all([kill(child), child.stdin.close(), child.stdout.cancel(), log.whole])
    );
    return { child, log };
  };
  const discover = ["discover", "--method", "darls", "--sites", "2", "--format", "json"];
  const sites = [0, 1].map(startSite);
  const running = runCli([...discover, ...server, "--checkpoint", folder.path("saved.json")]);
  await Promise.race([sites[1].log.until(/Joined a run/), running]);
  await kill(sites[1].child);
  startSite(1);
  const { code, stdout, stderr } = await running;
  strictEqual(code, 0, stderr);
  deepStrictEqual(essence(JSON.parse(stdout)), essence(await darls(TABLES.slice(0, 2))));

  const wrong = await runCli([
    ...discover,
    "--server",
    nats.url,
    "--study",
    "x",
    "--token",
    "s3cret2",
  ]);
  strictEqual(wrong.code, 2);
  match(wrong.stderr, /credentials are missing or wrong/);
  await cleanup.disposeAsync();
  doesNotMatch([stdout, stderr, wrong.stderr, ...await Promise.all(logs)].join(), /s3cret/);
});

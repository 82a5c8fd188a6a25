import { logisticData, splitRows } from "../experiments/darls/generators.ts";
import { resolveSettings } from "../lib/base/settings.ts";
import { darls, darlsScore } from "../lib/discovery/darls/mod.ts";
import { SETTINGS } from "../lib/discovery/darls/settings.ts";
import {
  type Discovery,
  formatCsv,
  loadNetwork,
  sampleNetwork,
  simulate,
  type Table,
} from "../mod.ts";
import { scratchFolder, spawnScript } from "../testing/cli.ts";
import { kill, startNats, watchText } from "../testing/nats.ts";
import { bench, target } from "./harness.ts";

const SCORE = "DARLS score, 10 logistic nodes and 4,000 rows";
const STEPS = 1000, SITES = 20, GOAL = { seconds: 120 };

for (const count of [1, 10]) {
  bench(count === 1 ? "pooled" : `${count} sites`, { group: SCORE, baseline: count === 1 }, () => {
    const { truth } = simulate({ variables: 10, rows: 10 });
    const sites = splitRows(logisticData(truth, 4000, 0), count);
    return () => darlsScore(sites, truth.variables);
  });
}

async function logisticAlarm(): Promise<Table[]> {
  return splitRows(logisticData(await loadNetwork("alarm"), 10_000, 0), SITES);
}

function describe({ edges, details }: Discovery): string {
  const { fits, roundTrips, bytesSent, bytesReceived } = details as Record<string, number>;
  const bytes = bytesSent ? `, ${bytesSent} bytes out, ${bytesReceived} in` : "";
  return `${edges.length} edges, ${fits} fits, ${roundTrips} round trips${bytes}`;
}

target("DARLS on logistic Alarm, 20 sites in one process", GOAL, async () => {
  const sites = await logisticAlarm();
  return async () => describe(await darls(sites, { steps: STEPS }));
});

target("DARLS on Alarm's own tables, 20 sites in one process", GOAL, async () => {
  const sites = splitRows(sampleNetwork(await loadNetwork("alarm"), { rows: 10_000 }).table, SITES);
  return async () => describe(await darls(sites, { steps: STEPS }));
});

target("DARLS on logistic Alarm, 20 site processes over NATS", GOAL, async () => {
  const { connect } = await import("../lib/runner/nats/connection.ts");
  const { runStudy } = await import("../lib/runner/sites/run_study.ts");
  await using started = new AsyncDisposableStack();
  const { url } = started.use(await startNats()), folder = started.use(scratchFolder());
  await Promise.all((await logisticAlarm()).map((table, k) => {
    const path = folder.path(`${k}.csv`);
    Deno.writeTextFileSync(path, formatCsv(table));
    const child = spawnScript("cli.ts", ["site", path, "--server", url, "--study", "alarm"]);
    started.defer(() => kill(child));
    return watchText(child.stderr).until(/is ready/);
  }));
  const connection = started.adopt(await connect({ server: url }, "bench"), (open) => open.close());
  const running = started.move();
  return async () => {
    await using _stopped = running;
    const settings = resolveSettings("darls", SETTINGS, { steps: STEPS });
    const options = { study: "alarm", sites: SITES, timeout: 60, settings, seed: 0 };
    return describe(await runStudy(connection, { ...options, checkpoint: folder.path("saved") }));
  };
});

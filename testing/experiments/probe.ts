// An experiment for the harness's tests. The environment tells it where to fail, stall or die.
import { Random } from "../../lib/numeric/random.ts";
import { defineExperiment, runExperiment, sweep } from "../../lib/runner/mod.ts";
import { readBytes } from "../../lib/base/files.ts";

const env = (name: string): string | undefined => Deno.env.get(`PROBE_${name}`);

const draws = sweep({
  grid: () =>
    ["a", "b"].map((method) => ({
      table: "Draws",
      setting: "uniform",
      method,
      repeats: 3,
      params: { scale: method === "b" ? Number(env("SCALE") ?? 1) : 1 },
    })),
  async trial({ params, method, repeat, seed, dataSeed, shared }) {
    const name = `${method}${repeat}`;
    console.error(`began ${name}`);
    if (env("FAIL") === name) throw new Error("The probe broke.");
    if (env("DIE") === name) Deno.kill(Deno.pid, "SIGKILL");
    if (env("DATA")) await readBytes(env("DATA")!);
    const stalled = env("STALL") === name ? 1000 * Number(env("STALL_SECONDS") ?? Infinity) : 0;
    // Blocks the thread, as a long computation would.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, stalled);
    const offsets = await shared("offsets", () => {
      console.error("made offsets");
      return Float64Array.of(0.5);
    }, { keep: true });
    return {
      metrics: {
        own: params.scale * new Random(seed).uniform(),
        common: new Random(dataSeed).uniform(),
      },
      rows: [{ method: "count", metrics: { own: method === "a" ? repeat + offsets[0] : NaN } }],
      data: new Float32Array(2000).fill(repeat),
    };
  },
});

const experiment = defineExperiment(import.meta.url, {
  title: "A probe",
  tables: [{
    name: "Draws",
    metrics: { own: "lower", common: "neither" },
    published: { uniform: { count: { own: [1, 0.3] }, absent: { own: 7 } } },
  }],
  sweeps: { draws },
  figures: () => ({ dot: '<svg xmlns="http://www.w3.org/2000/svg"/>' }),
  data: ({ trials }) => trials.map(({ data }) => (data as number[]).at(-1)),
});

export default experiment;
if (import.meta.main) await runExperiment(experiment);

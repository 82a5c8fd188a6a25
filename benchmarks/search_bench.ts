import {
  compare,
  discover,
  type DiscoverOptions,
  loadDataSet,
  loadNetwork,
  readTable,
  sampleNetwork,
  simulate,
  type SimulateOptions,
} from "../mod.ts";
import { GaussianScore } from "../lib/discovery/scores/gaussian.ts";
import { gaussianStatistics } from "../lib/discovery/scores/samples.ts";
import { range } from "../lib/numeric/arrays.ts";
import { regress } from "../lib/numeric/cholesky.ts";
import { INSTANCES, loadInstance } from "../experiments/search-league/reference.ts";
import { runCli } from "../testing/cli.ts";
import { problemOf } from "../testing/problem.ts";
import { dataPath } from "../testing/shared.ts";
import { bench, target, type Work } from "./harness.ts";

const SWEEP = "score 100 candidate parents", PARENTS = [3, 14, 15, 92, 65, 35];

bench("vectorised sweep", { group: SWEEP }, () => {
  const score = new GaussianScore(
    gaussianStatistics(problemOf(simulate({ variables: 100, degree: 8 }).table), 20),
  );
  return () => score.hints(0, PARENTS);
});

bench("one regression each", { group: SWEEP, baseline: true }, () => {
  const matrix = problemOf(simulate({ variables: 100, degree: 8 }).table).correlation();
  return () => range(100).map((candidate) => regress(matrix, 0, [...PARENTS, candidate]));
});

function learning(model: SimulateOptions, options: DiscoverOptions): Work {
  const { table } = simulate(model);
  return () => discover(table, { threads: 1, ...options });
}

for (const method of ["search", "auto", "ges"] as const) {
  bench(
    method,
    { group: "Gaussian, 50 variables", baseline: method === "ges" },
    () => learning({ variables: 50, degree: 4 }, { method }),
  );
}

const SCORED = [
  ["gaussian", {}],
  ["non-gaussian", { noise: "laplace" }],
  ["location-scale", { mechanism: "location-scale" }],
  ["categorical", { mechanism: "logistic" }],
  ["mixed", { mechanism: "mixed" }],
] as const;

for (const [score, model] of SCORED) {
  bench(
    score,
    { group: "each score, 10 variables" },
    () => learning({ ...model, rows: 500 }, { method: "search", score }),
  );
}

bench(
  "exact",
  { group: "14 variables" },
  () => learning({ variables: 14, degree: 4 }, { method: "exact" }),
);

// FLOP-20 has a total SHD of 53 in 12.2 s on these; the goal is a third of its time.
for (const method of ["search", "auto"] as const) {
  target(`${method} on the three Gaussian instances, one thread`, { seconds: 4 }, async () => {
    const instances = await Promise.all(
      INSTANCES.filter((name) => name.startsWith("gauss")).map(loadInstance),
    );
    return async () => {
      const results = [];
      for (const { table, truth } of instances) {
        results.push({ truth, found: await discover(table, { method, threads: 1 }) });
      }
      return results.map(({ truth, found }) =>
        `CPDAG SHD ${compare(truth, found).cpdagShd} in ${found.seconds.toFixed(2)} s`
      ).join(", ");
    };
  });
}

for (const name of INSTANCES.filter((name) => name.startsWith("laplace"))) {
  target(`auto on ${name}`, { seconds: 3 }, async () => {
    const { table, truth } = await loadInstance(name);
    return async () => `SHD ${compare(truth, await discover(table)).shd}`;
  });
}

for (const [degree, threads] of [[4, 1], [4, 2], [10, 1], [10, 2]]) {
  const goal = degree === 4 ? { seconds: 60, megabytes: 1000 } : {};
  target(`1,000 variables, degree ${degree}, 2,000 rows, ${threads} thread(s)`, goal, () => {
    const { table, truth } = simulate({ variables: 1000, degree, rows: 2000 });
    return async () => `CPDAG SHD ${compare(truth, await discover(table, { threads })).cpdagShd}`;
  });
}

target(
  "exact on 20 variables",
  { seconds: 10 },
  () => learning({ variables: 20, degree: 4 }, { method: "exact" }),
);

target("auto on Alarm, 10,000 rows", { seconds: 5 }, async () => {
  const { table, truth } = sampleNetwork(await loadNetwork("alarm"), { rows: 10_000 });
  return async () => `CPDAG SHD ${compare(truth, await discover(table)).cpdagShd}`;
});

target(
  "auto on Adult, from its file",
  { seconds: 30 },
  () => async () => await discover(await readTable(dataPath("adult/adult.data"))),
);

target("200 resamples of Sachs", { seconds: 3 }, async () => {
  const { table } = await loadDataSet("sachs");
  return () => discover(table, { bootstrap: 200 });
});

for (const rows of [250_000, 1_000_000]) {
  target(`${rows} x 20 from a CSV file, as a whole process`, { seconds: rows / 1e5 }, async () => {
    const path = await Deno.makeTempFile({ suffix: ".csv" });
    addEventListener("unload", () => Deno.removeSync(path));
    await runCli(["simulate", "--variables", "20", "--rows", `${rows}`, "-o", path]);
    return async () => `exit code ${(await runCli(["discover", path])).code}`;
  });
}

target("Sachs as a whole process", { seconds: 0.5 }, async () => {
  const run = async (): Promise<string> =>
    `exit code ${(await runCli(["discover", dataPath("sachs/sachs.csv")])).code}`;
  await run();
  return run;
});

import { deepStrictEqual, ok, rejects, strictEqual, throws } from "node:assert";
import { Table } from "../../data/table.ts";
import { mean, range, sum, variance } from "../../numeric/arrays.ts";
import { Random } from "../../numeric/random.ts";
import { discover } from "../discover.ts";
import { fitOslow } from "./mod.ts";

// z confounds x and y, so E[y | do(x)] = x - 10, while regression on x alone has slope 2.
const random = new Random(1), z = range(1500).map(() => random.normal());
const x = z.map((v) => 10 + v + random.normal());
const y = z.map((v, i) => x[i] - 10 + 2 * v + random.normal());
const table = Table.fromColumns([y, z, x], ["y", "z", "x"]);
const fitted = await fitOslow(table, { order: ["z", "x", "y"], finalEpochs: 25, width: 0.5 });

Deno.test("the density integrates to 1 in the data's units, for both bases", async () => {
  const grid = range(160 * 160).map((i) => ({
    x: 10 + (i % 160 - 79.5) / 5,
    z: (Math.floor(i / 160) - 79.5) / 10,
  }));
  for (const base of ["normal", "laplace"]) {
    const flow = await fitOslow(table.select(["x", "z"]), {
      order: ["x", "z"],
      base,
      finalEpochs: 2,
    });
    const mass = sum(flow.logDensity(grid).map(Math.exp)) / 50;
    ok(Math.abs(mass - 1) < 0.005, `${base}: ${mass}`);
  }
});

Deno.test("do() on a middle variable cuts its causes and keeps its effects", () => {
  const drawn = fitted.sample(4000, { do: { x: 11 } }),
    values = (name) => drawn.column(name).values;
  ok(values("x").every((value) => value === 11));
  ok(Math.abs(mean(values("z"))) < 0.15 && Math.abs(mean(values("y")) - 1) < 0.3);
  ok(Math.abs(variance(values("y")) - 5) < 1);
  deepStrictEqual(
    fitted.sample(3, { seed: 2 }).toRecords(),
    fitted.sample(3, { seed: 2 }).toRecords(),
  );
  strictEqual(fitted.sample(0).rowCount, 0);
});

Deno.test("rows come back from their noise, and a counterfactual leaves earlier variables alone", () => {
  const noise = fitted.toNoise(table.takeRows(range(11)));
  fitted.fromNoise(noise).column("y").values.forEach((value, i) =>
    ok(Math.abs(value - y[i]) < 1e-4)
  );
  fitted.fromNoise(noise, { x: 0 }).column("z").values.forEach((value, i) =>
    ok(Math.abs(value - z[i]) < 1e-4)
  );
});

const SHORT = {
  epochs: 68,
  flowEpochs: 30,
  orderEpochs: 4,
  batchSize: 32,
  samples: 16,
  width: 0.5,
};
const first = z.slice(0, 400), second = first.map((v) => 2 * Math.sin(2 * v) + random.normal() / 2);
const third = second.map((v) => v + v * v / 2 + random.normal() / 2);
const chain = Table.fromColumns([third, first, second], ["c", "a", "b"]);

Deno.test("OSLow finds the order of a nonlinear chain, with either pruning", async () => {
  for (const pruning of ["cam", "pc-kci"]) {
    const { edges } = await discover(chain, { method: "oslow", settings: { ...SHORT, pruning } });
    deepStrictEqual(edges.map(({ from, to }) => from + to).sort(), ["ab", "bc"]);
  }
});

Deno.test("soft masks leak, so their loss is below that of any true flow", async () => {
  const lossOf = async (learner) =>
    (await discover(chain, { method: "oslow", settings: { ...SHORT, learner } })).details.loss;
  ok(await lossOf("soft-sinkhorn") < await lossOf("gumbel-sinkhorn") - 1);
});

Deno.test("bad input is refused by name, and a stopped fit says so", async () => {
  throws(() => fitted.sample(1, { do: { w: 1 } }), /Unknown variable "w"/);
  throws(() => fitted.sample(1, { do: { x: NaN } }), /The value for "x"/);
  throws(() => fitted.logDensity([{ x: 1, y: 2 }]), /Unknown column "z"/);
  await rejects(
    fitOslow(Table.fromColumns([[1, NaN, 3]])),
    /"x0" has a missing or infinite value in row 2/,
  );
  await rejects(fitOslow(table, { epoch: 3 }), /Did you mean "epochs"/);
  strictEqual((await fitOslow(table, { signal: AbortSignal.abort() })).stopped, "signal");
});

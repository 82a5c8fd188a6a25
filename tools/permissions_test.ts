import { strictEqual } from "node:assert";
import { finish } from "../testing/cli.ts";
import { ROOT } from "../testing/shared.ts";

// A process of its own, since a dependency may ask for a permission just once, as it loads.
const PROGRAM = `
  import { discover, effect, METHOD_NAMES, simulate, mathjsWeightMatrix } from "@permuta/permuta";
  import { fitFlow } from "@permuta/permuta/flows";
  import "@permuta/permuta/gradients";
  import "@permuta/permuta/partitions";
  import { adjacencyHeatMap, graphSvg, toSvg } from "@permuta/permuta/plot";
  import "@permuta/permuta/pruning";
  import { knnGame, shapley } from "@permuta/permuta/valuation";

  const { table } = simulate({ variables: 3, rows: 60 });
  for (const method of METHOD_NAMES) await discover(table, { method, threads: 1, timeLimit: 0.1 });
  const result = await discover(table, { bootstrap: 2 });
  await effect(table, { from: "x0", to: "x1" });
  await Promise.all([mathjsWeightMatrix(result), graphSvg(result), toSvg(adjacencyHeatMap(result))]);
  const categories = simulate({ variables: 3, rows: 60, mechanism: "logistic" }).table;
  await discover(categories);
  await fitFlow(categories);
  await shapley(knnGame([[0, 0], [1, 0], [9, 1]], [[2, 0], [8, 1]], { neighbours: 1 }));
  console.log("done");
`;

Deno.test("library calls on data in memory need no permission", async () => {
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "--no-prompt", "--quiet", "-"],
    cwd: ROOT,
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  const { stdout, stderr } = await finish(child, PROGRAM);
  strictEqual(stdout.trim(), "done", stderr);
});

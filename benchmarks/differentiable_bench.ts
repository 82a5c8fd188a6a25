// DAGuerreotype, OSLow, their operators and pruning, and the additive baselines.
import { differentiate, generate, parameter, tensor } from "../lib/autodiff/mod.ts";
import { AffineFlow, hiddenBlocks, tilesOf } from "../lib/discovery/oslow/affine_flow.ts";
import { simulateLocationScale } from "../lib/discovery/oslow/mod.ts";
import { pruneOrder } from "../lib/discovery/pruning/mod.ts";
import { numbersOf } from "../lib/data/table.ts";
import { dot, positionsOf, range } from "../lib/numeric/arrays.ts";
import {
  sparseMapOrders,
  sparsemaxOrders,
  topOrders,
} from "../lib/permutation/permutahedron/mod.ts";
import { compare, discover, type DiscoverOptions, loadDataSet, Random } from "../mod.ts";
import { arrangements } from "../testing/enumerate.ts";
import { bench, target } from "./harness.ts";

function scoresOf(size: number): number[] {
  const random = new Random(0);
  return range(size).map(() => random.normal() / 4);
}

bench("best-first search", { group: "top 100 orders of 7" }, () => {
  const scores = scoresOf(7);
  return () => topOrders(scores, 100);
});

bench("enumeration", { group: "top 100 orders of 7", baseline: true }, () => {
  const scores = scoresOf(7), ranks = arrangements(range(7));
  return () => ranks.map((rank) => dot(rank, scores)).sort((a, b) => b - a).slice(0, 100);
});

for (const operator of [sparseMapOrders, sparsemaxOrders]) {
  bench(operator.name, {
    group: "forward and backward, 20 items",
    baseline: operator === sparsemaxOrders,
  }, () => {
    const scores = scoresOf(20);
    return () => {
      const { probabilities, gradient } = operator(scores);
      return gradient(probabilities);
    };
  });
}

const FLOW = "OSLow's gradient, 16 orders of 8 rows, 11 variables", SIZE = 11, ORDERS = 16;

bench("masked kernel", { group: FLOW }, () => {
  const random = new Random(0),
    flow = new AffineFlow(SIZE, hiddenBlocks(SIZE, 1), "normal", random);
  const { table } = simulateLocationScale({ variables: SIZE, rows: 8 * ORDERS });
  const tiles = tilesOf(table.columns.map(numbersOf), range(table.rowCount));
  const orders = tiles.map(() => random.permutation(SIZE));
  return () =>
    tiles.forEach((tile, index) => {
      flow.networks.setOrder(orders[index]);
      flow.evaluate(tile, 1);
    });
});

// The masks are made beforehand, and there are no biases: this flatters the baseline.
bench("masks on the tape", { group: FLOW, baseline: true }, () => {
  const random = new Random(0), blocks = [1, ...hiddenBlocks(SIZE, 1), 1];
  const places = range(ORDERS).map(() => positionsOf(random.permutation(SIZE)));
  const masks = range(4).map((layer) => {
    const [inputs, outputs] = [blocks[layer], blocks[layer + 1]].map((block) =>
      range(SIZE * block).map((unit) => Math.floor(unit / block))
    );
    const open = places.flatMap((place) =>
      inputs.flatMap((from) =>
        outputs.map((to) => Number(place[from] + Number(layer === 3) <= place[to]))
      )
    );
    return tensor(open, [ORDERS, inputs.length, outputs.length]);
  });
  const networks = range(2).map(() =>
    masks.map(({ shape }) => parameter(generate(shape.slice(1), () => random.normal() / 20)))
  );
  const x = generate([ORDERS, 8, SIZE], () => random.normal());
  return () =>
    differentiate(networks.flat(), () => {
      const [shift, logScale] = networks.map((layers) =>
        layers.reduce((input, weights, layer) =>
          (layer ? input.leakyRelu(0.1) : input).matmul(weights.mul(masks[layer])), x)
      );
      return x.sub(shift).div(logScale.exp()).square().mul(0.5).add(logScale).sum();
    });
});

for (const pruning of ["cam", "pc-kci"] as const) {
  bench(
    pruning,
    { group: "pruning, 6 variables and 500 rows", baseline: pruning === "cam" },
    () => {
      const { table } = simulateLocationScale({ variables: 6, graph: "path", rows: 500 });
      return () => pruneOrder(table, table.names, { pruning });
    },
  );
}

function onSachs(name: string, seconds: number, options: DiscoverOptions): void {
  target(`${name} on Sachs`, { seconds }, async () => {
    const { table, truth } = await loadDataSet("sachs");
    return async () =>
      `SHD ${compare(truth, await discover(table, { ...options, threads: 1 })).shd}`;
  });
}

onSachs("linear DAGuerreotype", 10, { method: "daguerreotype" });
onSachs("OSLow", 120, { method: "oslow" });

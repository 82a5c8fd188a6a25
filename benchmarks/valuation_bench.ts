import { layeredGame } from "../experiments/valuation/layered_game.ts";
import { marketGame, marketPriorities } from "../experiments/valuation/market.ts";
import { range } from "../lib/numeric/arrays.ts";
import { sampleLinearExtensions } from "../lib/permutation/linear_extensions/mod.ts";
import { type Game, shapley } from "../lib/valuation/mod.ts";
import { Random } from "../mod.ts";
import { bench, target } from "./harness.ts";

/** 800 training and 1,000 test images: noisy copies of ten patterns, so that no download is needed. */
function imageGame(pixels: number): Game {
  const random = new Random(0);
  const patterns = range(10).map(() => new Float32Array(pixels).map(() => random.normal()));
  const [offers, tests] = [800, 1000].map((count) =>
    range(count).map((row) => ({
      image: patterns[row % 10].map((shade) => shade + pixels ** 0.25 * random.normal()),
      label: row % 10,
    }))
  );
  return marketGame({ offers, tests });
}

const ORDER = "one order of 800 rows on 1,000 tests";
bench("incremental", { group: ORDER }, () => {
  const { grow } = imageGame(16), order = new Random(1).permutation(800);
  return () => {
    const add = grow!();
    return order.map((player) => add([player]));
  };
});

bench("every 40th prefix from scratch", { group: ORDER, baseline: true }, () => {
  const { utility } = imageGame(16), order = new Random(1).permutation(800);
  return () => range(20).map((step) => utility(order.slice(0, 40 * step + 40)));
});

for (const [column, sampler] of [["PSV", "auto"], ["b = 8", "auto"], ["b = 8", "swaps"]] as const) {
  bench(`${column}, ${sampler}`, {
    group: "drawing an order of 800",
    baseline: sampler === "swaps",
  }, () => {
    const orders = sampleLinearExtensions(800, { ...marketPriorities(column, 100), sampler });
    return () => orders.next();
  });
}

for (const [name, exactLimit] of [["exact", 2 ** 14], ["1,000 orders", 0]] as const) {
  bench(name, { group: "48 players in layers of 6", baseline: exactLimit === 0 }, () => {
    const { game, priorities } = layeredGame(48, 6, new Random(0));
    return () => shapley(game, { ...priorities, exactLimit });
  });
}

for (const column of ["SV", "b = 8"]) {
  target(`10,000 orders of 800 images on 1,000 tests, ${column}`, { seconds: 20 }, () => {
    const game = imageGame(784);
    return async () => {
      const { estimator } = await shapley(game, {
        ...marketPriorities(column, 100),
        samples: 10_000,
      });
      return `${estimator} draws`;
    };
  });
}

import { deepStrictEqual, ok } from "node:assert";
import { Control } from "../../base/control.ts";
import { simulate } from "../../data/simulate.ts";
import { range, sum } from "../../numeric/arrays.ts";
import { Cholesky } from "../../numeric/cholesky.ts";
import { correlation } from "../../numeric/products.ts";
import { Random } from "../../numeric/random.ts";
import { anneal, startAnnealing } from "../annealing.ts";
import { coordinateDescent, proximalGradient, rowLoss } from "./descent.ts";
import { mcpProximal, mcpValue } from "./mcp.ts";
import { RowSolver } from "./rows.ts";
import { factorAt, tunePenalty } from "./tuning.ts";

const SIZE = 12;
const near = (a, b, tolerance) => ok(Math.abs(a - b) < tolerance, `${a} is not ${b}`);

function setUp(descent, rows = 200, seed = 0, constraints = undefined) {
  const { table } = simulate({ variables: SIZE, degree: 3, rows, seed });
  const S = correlation(table.columns.map(({ values }) => values));
  const statistics = {
    samples: [{ correlation: S, rowCount: rows }],
    sampleOf: Array(SIZE).fill(0),
  };
  return { S, solver: new RowSolver(statistics, descent, constraints) };
}

/** Recomputes a row's score from its entries, and checks that it is stationary. */
function checkRow(S, order, place, row, mcp, rowCount) {
  const node = order[place], x = Array(SIZE).fill(0), earlier = order.slice(0, place);
  row.parents.forEach((parent, k) => x[parent] = row.entries[k]);
  x[node] = row.diagonal;
  ok(row.parents.every((parent) => earlier.includes(parent)));
  const Sx = range(SIZE).map((i) => sum(x.map((value, j) => value * S.values[i * SIZE + j])));
  const loss = sum(x.map((value, i) => value * Sx[i])) / 2 - Math.log(x[node]);
  near(row.score, rowCount * (loss + sum(row.entries.map((entry) => mcpValue(entry, mcp)))), 1e-8);
  near(Sx[node], 1 / x[node], 1e-3);
  for (const k of earlier) {
    const slope = Math.max(0, mcp.lambda - Math.abs(x[k]) / mcp.gamma);
    if (x[k] === 0) ok(Math.abs(Sx[k]) < slope + 1e-3);
    else near(Sx[k], -Math.sign(x[k]) * slope, 1e-3);
  }
}

Deno.test("the proximal step of MCP matches a search on a grid, for short and long steps", () => {
  const random = new Random(1), grid = range(1601).map((i) => (i - 800) / 200);
  for (let trial = 0; trial < 200; trial++) {
    const mcp = { lambda: random.uniform(0.1, 1), gamma: random.uniform(1.1, 4) };
    const step = random.uniform(0.01, 6), value = random.uniform(-4, 4);
    const cost = (u) => step * mcpValue(u, mcp) + (u - value) ** 2 / 2;
    ok(cost(mcpProximal(value, step, mcp)) <= Math.min(...grid.map(cost)) + 1e-12);
  }
});

Deno.test("a row's gradient matches finite differences", () => {
  const { S } = setUp(proximalGradient), random = new Random(2);
  const x = new Float64Array(SIZE).map(() => random.uniform(0.5, 2)), gradient = x.slice();
  rowLoss(S, x, gradient);
  x.forEach((value, i) => {
    const at = (step) => rowLoss(S, x.with(i, value + step), x.slice());
    near(gradient[i], (at(1e-5) - at(-1e-5)) / 2e-5, 1e-6);
  });
});

for (const [name, descent] of Object.entries({ proximalGradient, coordinateDescent })) {
  Deno.test(`${name}: without a penalty, every order has the Gaussian likelihood`, () => {
    const { S, solver } = setUp(descent);
    for (const order of [range(SIZE), new Random(3).permutation(SIZE)]) {
      const loss = sum(solver.fitAll(order, { lambda: 0, gamma: 2 }).map((row) => row.loss));
      near(loss, 100 * (SIZE + Cholesky.of(S).logDeterminant()), 1e-2);
    }
  });

  Deno.test(`${name}: refitting windows alone keeps every row optimal and its score true`, async () => {
    for (const [seed, gamma] of [[0, 2], [1, 10], [2, 2]]) {
      const { S, solver } = setUp(descent, 200, seed), mcp = { lambda: 0.15, gamma };
      await anneal(startAnnealing(range(SIZE), solver.fitAll(range(SIZE), mcp)), {
        steps: 60,
        startTemperature: 50,
        endTemperature: 1,
        shortestWindow: 2,
        longestWindow: 5,
        seed,
        refit: (order, from, to, rows) => solver.refit(order, from, to, mcp, rows),
        onStep: ({ current: { order, fits } }) =>
          order.forEach((node, place) => checkRow(S, order, place, fits[node], mcp, 200)),
      }, new Control());
    }
  });

  Deno.test(`${name}: scores stay finite with a handful of rows`, () => {
    for (let rows = 4; rows < 12; rows++) {
      const fits = setUp(descent, rows, rows).solver.fitAll(range(SIZE), {
        lambda: 0.05,
        gamma: 2,
      });
      ok(fits.every(({ score, parents }) => Number.isFinite(score) && parents.length <= rows / 3));
    }
  });

  Deno.test(`${name}: a required parent is not shrunk, and forbidden ones stay out`, () => {
    const forbidden = new Uint8Array(SIZE * SIZE).fill(1).with(5, 0);
    const { S, solver } = setUp(descent, 200, 0, { forbidden, required: [[0, 5]] });
    const rows = solver.fitAll(range(SIZE), { lambda: 0.2, gamma: 50 });
    deepStrictEqual(rows.flatMap(({ parents }) => parents), [0]);
    near(-rows[5].entries[0] / rows[5].diagonal, S.values[5], 1e-4);
  });
}

Deno.test("tuning finds the least criterion of a convex grid", async () => {
  const { solver } = setUp(coordinateDescent), lambdas = [1, 0.5, 0.2, 0.1, 0.01];
  const grid = { gammas: [1000], lambdas, edgeCost: 10 };
  const criteria = lambdas.map((lambda) =>
    factorAt(solver, range(SIZE), { lambda, gamma: 1000 }, 10).criterion
  );
  near(
    (await tunePenalty(solver, range(SIZE), grid, new Control())).criterion,
    Math.min(...criteria),
    0.1,
  );
});

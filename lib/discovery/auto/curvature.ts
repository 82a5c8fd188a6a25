import { positionsOf, standardise, standardiseInto } from "../../numeric/arrays.ts";
import { regress } from "../../numeric/cholesky.ts";
import { innerProducts } from "../../numeric/products.ts";
import { Random } from "../../numeric/random.ts";
import type { Problem } from "../method.ts";
import { categoriesOf, MAX_CODES } from "../scores/categories.ts";
import { drawRows, inRows } from "../scores/samples.ts";
import type { Solution } from "../search/ordering.ts";

// The check is a gate before a slow search, so it looks at a bounded part of the data.
const MAX_ROWS = 2000;
const MAX_CHILDREN = 24;
const MAX_EARLIER = 48;
/** Lets through about one linear table in a thousand. */
const MARGIN = 14;

/** A node's least-squares residuals in the given rows. */
export function residualsOf(
  problem: Problem,
  node: number,
  parents: readonly number[],
  rows?: Int32Array,
): Float64Array {
  const { coefficients } = regress(problem.correlation(), node, parents);
  const residuals = inRows(problem.standardised[node], rows).slice();
  parents.forEach((parent, j) => {
    const values = inRows(problem.standardised[parent], rows);
    for (let row = 0; row < values.length; row++) residuals[row] -= coefficients[j] * values[row];
  });
  return residuals;
}

/** Bounded, standardised functions of degree 1 to `degree`, so that outliers cannot fake a correlation. */
function shapes(values: Float64Array, degree: number): Float64Array[] {
  const z = standardise(values),
    powers = Array.from({ length: degree }, () => new Float64Array(z.length));
  for (let row = 0; row < z.length; row++) {
    const angle = z[row] / Math.sqrt(1.5 + z[row] * z[row]);
    // Chebyshev polynomials, which are nearly uncorrelated here.
    for (let j = 0, previous = 1, current = angle; j < degree; j++) {
      powers[j][row] = current;
      current = 2 * angle * current - previous;
      previous = powers[j][row];
    }
  }
  return powers.map((power) => standardiseInto(power, power));
}

/**
 * Whether linear equations leave a pattern: under them, a residual and its size are independent of
 * every earlier variable. Only continuous nodes without interventions or categorical parents are judged.
 */
export function findsCurvature(problem: Problem, { order, parents }: Solution): boolean {
  const rows = drawRows(problem, MAX_ROWS), count = rows?.length ?? problem.rowCount;
  const random = new Random(problem.seed, "curvature"), position = positionsOf(order);
  const { columns: all } = problem.table,
    hasOrder = (node: number): boolean =>
      all[node].kind === "numeric" || categoriesOf(all[node], 2) !== undefined;
  const children = random.shuffle(order.slice(1))
    .filter((node) =>
      !problem.observedRows[node] && all[node].kind === "numeric" &&
      !categoriesOf(all[node], MAX_CODES) && parents[node].every(hasOrder)
    )
    .slice(0, MAX_CHILDREN);
  const earlier = [...new Set([...children.flatMap((node) => parents[node]), ...order])].slice(
    0,
    MAX_EARLIER,
  );
  const { values, columns } = innerProducts(
    children.flatMap((node) => shapes(residualsOf(problem, node, parents[node], rows), 2)),
    earlier.flatMap((node) => shapes(inRows(problem.standardised[node], rows), 3)),
  );
  const statistics: number[] = [];
  values.forEach((product, at) => {
    const row = Math.floor(at / columns), column = at % columns;
    const isLinear = row % 2 === 0 && column % 3 === 0;
    if (!isLinear && position[earlier[Math.floor(column / 3)]] < position[children[row >> 1]]) {
      statistics.push(product * product / count);
    }
  });
  return statistics.some((statistic) => statistic > 2 * Math.log(statistics.length) + MARGIN);
}

import type { Control } from "../../base/control.ts";
import { InputError } from "../../base/errors.ts";
import { childrenOf } from "../../graph/dag.ts";
import { range } from "../../numeric/arrays.ts";
import { lassoByBic, lassoPath } from "../../numeric/lars.ts";
import { gram, innerProducts } from "../../numeric/products.ts";

/** A way to estimate neighbourhoods. `nnls` is non-negative least squares. */
export type NeighbourhoodRule = "correlated" | "lasso" | "nnls";

export const RULES: readonly NeighbourhoodRule[] = ["correlated", "lasso", "nnls"];

const BLOCK = 256;
/** The regressions hold the whole correlation matrix, which takes 1 GB at this width. */
const MAX_REGRESSION_WIDTH = 11_000;
/** A lasso path ends at this many neighbours, far past where BIC stops on a sparse graph. */
const MAX_LASSO_NEIGHBOURS = 60;

/** Goes through the correlation matrix in blocks, and never holds it. */
async function mostCorrelated(
  columns: readonly Float64Array[],
  count: number,
  control: Control,
): Promise<number[][]> {
  const size = columns.length, nodes = columns.map((): number[] => []);
  const strengths = columns.map((): number[] => []), bar = new Float64Array(size);
  const admit = (node: number, other: number, strength: number): void => {
    const place = strengths[node].findLastIndex((held) => held >= strength) + 1;
    nodes[node].splice(place, 0, other);
    strengths[node].splice(place, 0, strength);
    if (nodes[node].length < count) return;
    nodes[node].length = strengths[node].length = count;
    bar[node] = strengths[node][count - 1];
  };
  for (let top = 0; top < size; top += BLOCK) {
    const rows = columns.slice(top, top + BLOCK);
    for (let left = 0; left <= top; left += BLOCK) {
      if (!await control.proceed("finding neighbours", top * top, size * size)) return nodes;
      const block = innerProducts(rows, left === top ? rows : columns.slice(left, left + BLOCK));
      for (let i = 0; i < block.rows; i++) {
        for (let j = 0; j < block.columns && left + j < top + i; j++) {
          const strength = Math.abs(block.values[i * block.columns + j]);
          if (strength > bar[top + i]) admit(top + i, left + j, strength);
          if (strength > bar[left + j]) admit(left + j, top + i, strength);
        }
      }
    }
  }
  return nodes;
}

async function byRegression(
  columns: readonly Float64Array[],
  rule: "lasso" | "nnls",
  control: Control,
): Promise<number[][]> {
  const size = columns.length, rowCount = columns[0].length;
  if (size > MAX_REGRESSION_WIDTH) {
    throw new InputError(
      `Neighbourhoods by ${rule} take at most ${MAX_REGRESSION_WIDTH} variables; found ${size}. Use correlated.`,
    );
  }
  const correlation = gram(columns), all = range(size), nodes = all.map((): number[] => []);
  for (const node of all) {
    if (!await control.proceed("finding neighbours", node, size)) break;
    const others = all.toSpliced(node, 1);
    const { coefficients } = rule === "lasso"
      ? lassoByBic(correlation, node, others, rowCount, { maxActive: MAX_LASSO_NEIGHBOURS })
      : lassoPath(correlation, node, others, { nonNegative: true, maxActive: rowCount }).at(-1)!;
    nodes[node] = others.filter((_, k) => coefficients[k] !== 0);
  }
  if (rule === "nnls") return nodes;
  // Markov blankets are symmetric, and a neighbour too many harms the sort less than one too few.
  return childrenOf(nodes).map((choosers, node) => [...new Set([...nodes[node], ...choosers])]);
}

/** Each standardised column's neighbours. `count` is their number under the rule `correlated`. */
export function findNeighbours(
  columns: readonly Float64Array[],
  rule: NeighbourhoodRule,
  count: number,
  control: Control,
): Promise<number[][]> {
  return rule === "correlated"
    ? mostCorrelated(columns, count, control)
    : byRegression(columns, rule, control);
}

import { type Column, Table } from "../data/table.ts";
import { centreAndSpread, range } from "../numeric/arrays.ts";
import { regress } from "../numeric/cholesky.ts";
import { correlation } from "../numeric/products.ts";

/** A numeric column itself, or one indicator per category after the first. */
export function designColumns(column: Column): Float64Array[] {
  if (column.kind === "numeric") return [column.values];
  return range(column.labels.length).slice(1)
    .map((label) => new Float64Array(column.codes).map((code) => Number(code === label)));
}

/**
 * The least-squares coefficient of each parent in a node's equation, in the data's units, from the
 * rows in which the node was not set. Undefined where either end is categorical.
 */
export function edgeWeights(
  table: Table,
  node: number,
  parents: readonly number[],
  rows?: ArrayLike<number>,
): (number | undefined)[] {
  const whole = new Table([node, ...parents].map((index) => table.columns[index]));
  const [target, ...inputs] = (rows ? whole.takeRows(rows) : whole).columns;
  if (target.kind !== "numeric" || inputs.every(({ kind }) => kind !== "numeric")) return [];
  const blocks = inputs.map(designColumns), design = blocks.flat();
  const fit = regress(correlation([...design, target.values]), design.length, range(design.length));
  const { spread } = centreAndSpread(target.values);
  return inputs.map((input, index) => {
    if (input.kind !== "numeric") return undefined;
    const coefficient = fit.coefficients[design.indexOf(blocks[index][0])];
    const weight = coefficient && coefficient * spread / centreAndSpread(input.values).spread;
    return Number.isFinite(weight) ? weight : undefined;
  });
}

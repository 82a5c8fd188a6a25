import { checkNumber, InputError, quote } from "../base/errors.ts";
import type { Table } from "../data/table.ts";
import { type TableLike, toTable } from "../data/to_table.ts";
import { range } from "../numeric/arrays.ts";
import { decode, emptyCodes, encode } from "./codes.ts";
import type { Flow } from "./flow.ts";
import { describeUnseen } from "./score.ts";
import { applyTree, invertTree } from "./tree.ts";

/**
 * The forward pass: each row as the codes that the base distribution sees, one per column of the
 * flow. {@linkcode fromLatent} undoes it exactly.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { fitFlow, fromLatent } from "@permuta/permuta/flows";
 *
 * const flow = await fitFlow(Array.from({ length: 100 }, (_, i) => [i % 2, i % 2]));
 * const latent = toLatent(flow, [[1, 0]]);
 * deepStrictEqual(fromLatent(flow, latent).toRecords(), [{ x0: "1", x1: "0" }]);
 * ```
 */
export function toLatent(flow: Flow, data: TableLike): number[][] {
  const { codes, unseen } = encode(flow.columns, toTable(data)), width = flow.columns.length;
  if (unseen.length > 0) throw new InputError(`${describeUnseen(unseen[0])}, which have no code.`);
  for (const tree of flow.trees) applyTree(tree, codes);
  return range(codes.rowCount)
    .map((row) => Array.from(codes.values.subarray(row * width, (row + 1) * width)));
}

/** The inverse pass: the rows whose latent codes these are. */
export function fromLatent(flow: Flow, latent: readonly ArrayLike<number>[]): Table {
  const codes = emptyCodes(flow.columns, latent.length), { sizes, values } = codes;
  const names = flow.columns.map(({ name }) => `A latent code of ${quote(name)}`);
  latent.forEach((row, i) => {
    if (row.length !== sizes.length) {
      throw new InputError(`Latent row ${i + 1} has ${row.length} codes, not ${sizes.length}.`);
    }
    sizes.forEach((size, j) => {
      const bounds = { integer: true, min: 0, max: size - 1 };
      values[i * sizes.length + j] = checkNumber(names[j], row[j], bounds);
    });
  });
  for (const tree of flow.trees.toReversed()) invertTree(tree, codes);
  return decode(flow.columns, codes);
}

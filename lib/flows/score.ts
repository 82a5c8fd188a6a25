import { InputError, listNames, quote } from "../base/errors.ts";
import { type TableLike, toTable } from "../data/to_table.ts";
import { mean } from "../numeric/arrays.ts";
import { baseNll } from "./base.ts";
import { encode, type UnseenCells } from "./codes.ts";
import type { Flow } from "./flow.ts";
import { applyTree } from "./tree.ts";

/** How likely some rows are under a flow. */
export interface FlowScore {
  /** The mean negative log-likelihood, in nats. */
  readonly nll: number;
  /** The same for each row. The largest mark the most unusual rows. */
  readonly perRow: readonly number[];
  /** The indices, from 0, of the rows with a category that the flow does not know. */
  readonly unseenRows: readonly number[];
  /** What the reader should know about the data. */
  readonly warnings: readonly string[];
}

/** Names a column's unknown labels in a clause. */
export function describeUnseen({ name, labels, rows }: UnseenCells): string {
  const shown = listNames(labels.map((label) => label ?? ""), 4);
  const where = rows.length === 1 ? `row ${rows[0] + 1}` : `${rows.length} rows`;
  return `Column ${quote(name)} holds values not seen in training (${shown}) in ${where}`;
}

/**
 * The negative log-likelihood of each row, and their mean. Columns are matched by name. A category
 * that the flow does not know is scored as the column's most frequent one plus ln(n + 1) nats, for
 * n training rows: the surprise of something rarer than anything seen.
 *
 * @example
 * ```ts
 * import { ok } from "node:assert";
 * import { fitFlow } from "@permuta/permuta/flows";
 *
 * const flow = await fitFlow(Array.from({ length: 1000 }, (_, i) => [i % 2, i % 2]));
 * const [usual, unusual] = scoreFlow(flow, [[1, 1], [1, 0]]).perRow;
 * ok(unusual > usual + 5);
 * ```
 */
export function scoreFlow(flow: Flow, data: TableLike): FlowScore {
  const table = toTable(data);
  if (table.rowCount === 0) throw new InputError("There are no rows to score.");
  const { codes, unseen } = encode(flow.columns, table);
  for (const tree of flow.trees) applyTree(tree, codes);
  const perRow = baseNll(flow.base, flow.pseudoCount, codes), warnings = [...table.warnings];
  const surprise = Math.log(flow.training.rows + 1);
  for (const cells of unseen) {
    for (const row of cells.rows) perRow[row] += surprise;
    warnings.push(
      `${describeUnseen(cells)}; each is scored as the most frequent category plus ${
        surprise.toFixed(2)
      } nats.`,
    );
  }
  const known = new Set(flow.columns.map(({ name }) => name));
  const extra = table.names.filter((name) => !known.has(name));
  if (extra.length > 0) warnings.push(`Not in the model, and so ignored: ${listNames(extra)}.`);
  const unseenRows = [...new Set(unseen.flatMap(({ rows }) => rows))].sort((a, b) => a - b);
  return { nll: mean(perRow), perRow: Array.from(perRow), unseenRows, warnings };
}

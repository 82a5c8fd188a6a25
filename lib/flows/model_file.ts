import * as v from "valibot";
import { quote } from "../base/errors.ts";
import { fromStoredJson, type StoredFormat, toStoredJson } from "../base/stored_json.ts";
import { range, sum } from "../numeric/arrays.ts";
import { parentsFirst } from "./base.ts";
import { MAX_CATEGORIES } from "./codes.ts";
import type { Flow, TreeNode } from "./flow.ts";
import { type Domain, splitDomain } from "./two_pass.ts";

const whole = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const finite = v.pipe(v.number(), v.finite());

const TREE: v.GenericSchema<unknown, TreeNode> = v.object({
  permutations: v.array(v.object({ column: whole, images: v.array(whole) })),
  split: v.optional(v.object({
    column: whole,
    codes: v.array(whole),
    left: v.lazy(() => TREE),
    right: v.lazy(() => TREE),
  })),
});

const FLOW = v.object({
  schemaVersion: v.literal(1),
  columns: v.pipe(
    v.array(v.object({
      name: v.string(),
      categories: v.pipe(
        v.array(v.nullable(v.string())),
        v.minLength(1),
        v.maxLength(MAX_CATEGORIES),
      ),
    })),
    v.minLength(1),
  ),
  trees: v.array(TREE),
  base: v.array(v.object({ parent: v.nullable(whole), counts: v.array(v.array(whole)) })),
  pseudoCount: v.pipe(finite, v.gtValue(0)),
  training: v.object({
    rows: whole,
    depth: whole,
    nll: finite,
    validationNll: v.optional(finite),
    parameters: whole,
    stopped: v.optional(v.picklist(["signal", "time-limit"])),
    warnings: v.array(v.string()),
  }),
});

function hasRepeats(items: readonly unknown[]): boolean {
  return new Set(items).size < items.length;
}

/** Whether every node permutes its own domain and nothing else, which makes a tree invertible. */
function isInvertible(node: TreeNode, sizes: readonly number[], domain: Domain): boolean {
  const { permutations, split } = node;
  if (hasRepeats(permutations.map(({ column }) => column))) return false;
  for (const { column, images } of permutations) {
    if (images.length !== sizes[column] || hasRepeats(images)) return false;
    const inside = new Set(domain[column]);
    if (!images.every((image, code) => inside.has(code) ? inside.has(image) : image === code)) {
      return false;
    }
  }
  if (!split) return true;
  if (!split.codes.every((code) => domain[split.column]?.includes(code))) return false;
  if (split.codes.length === 0) return false;
  const [left, right] = splitDomain(domain, split.column, split.codes);
  return isInvertible(split.left, sizes, left) && isInvertible(split.right, sizes, right);
}

function findFault({ columns, trees, base, training }: Flow): string | undefined {
  const sizes = columns.map(({ categories }) => categories.length);
  if (hasRepeats(columns.map(({ name }) => name))) return "two columns share a name";
  if (base.length !== columns.length) return "the base does not have one factor per column";
  for (const [j, { parent, counts }] of base.entries()) {
    const name = quote(columns[j].name);
    if (hasRepeats(columns[j].categories)) return `column ${name} lists a category twice`;
    if (
      counts.length !== (parent === null ? 1 : sizes[parent]) ||
      counts.some(({ length }) => length !== sizes[j]) || sum(counts.flat()) !== training.rows
    ) return `the counts of column ${name} do not add up`;
  }
  if (parentsFirst(base).length < base.length) return "the base's columns depend on one another";
  const broken = trees.findIndex((tree) => !isInvertible(tree, sizes, sizes.map(range)));
  return broken < 0 ? undefined : `tree ${broken + 1} is not a permutation`;
}

const MODEL_FILE: StoredFormat<Flow> = {
  format: "permuta-flow",
  noun: "flow model",
  version: 1,
  schema: FLOW,
  findFault,
};

/**
 * The text of a model file: versioned JSON with a checksum.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { fitFlow, parseFlow } from "@permuta/permuta/flows";
 *
 * const flow = await fitFlow([[0, 0], [1, 1], [1, 0]]);
 * deepStrictEqual(parseFlow(formatFlow(flow)), flow);
 * ```
 */
export function formatFlow(flow: Flow): string {
  return toStoredJson(MODEL_FILE, flow);
}

/** The flow in a model file's text. A damaged or newer file is refused, under the name `source`. */
export function parseFlow(text: string, source: string = "the text"): Flow {
  return fromStoredJson(MODEL_FILE, text, source);
}

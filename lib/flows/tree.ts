import { positionsOf } from "../numeric/arrays.ts";
import type { Codes } from "./codes.ts";
import type { TreeNode } from "./flow.ts";

/** A node laid out for speed: permutation i changes `columns[i]`, by `images` from `starts[i]`. */
interface FlatNode {
  readonly columns: Int32Array;
  readonly starts: Int32Array;
  readonly images: Uint16Array;
  readonly column: number;
  readonly goesLeft: Uint8Array;
  readonly left: FlatNode | undefined;
  readonly right: FlatNode | undefined;
}

function flatten(node: TreeNode, sizes: readonly number[], isInverse: boolean): FlatNode {
  const { permutations, split } = node, starts = new Int32Array(permutations.length + 1);
  permutations.forEach(({ images }, i) => starts[i + 1] = starts[i] + images.length);
  const flat = new Uint16Array(starts[permutations.length]);
  permutations.forEach(({ images }, i) =>
    flat.set(isInverse ? positionsOf(images) : images, starts[i])
  );
  const goesLeft = new Uint8Array(split ? sizes[split.column] : 0);
  for (const code of split?.codes ?? []) goesLeft[code] = 1;
  return {
    columns: Int32Array.from(permutations.map(({ column }) => column)),
    starts,
    images: flat,
    column: split?.column ?? -1,
    goesLeft,
    left: split && flatten(split.left, sizes, isInverse),
    right: split && flatten(split.right, sizes, isInverse),
  };
}

function permute({ columns, starts, images }: FlatNode, values: Uint16Array, at: number): void {
  for (let i = 0; i < columns.length; i++) {
    values[at + columns[i]] = images[starts[i] + values[at + columns[i]]];
  }
}

function childFor(node: FlatNode, values: Uint16Array, at: number): FlatNode | undefined {
  return node.left && (node.goesLeft[values[at + node.column]] ? node.left : node.right);
}

/** The forward pass, in place: each node permutes a row and then sends it on. */
export function applyTree(tree: TreeNode, { sizes, values }: Codes): void {
  const root = flatten(tree, sizes, false);
  for (let at = 0; at < values.length; at += sizes.length) {
    for (let node: FlatNode | undefined = root; node; node = childFor(node, values, at)) {
      permute(node, values, at);
    }
  }
}

/** The inverse pass, in place. An output takes the same path as its input, which is undone upwards. */
export function invertTree(tree: TreeNode, { sizes, values }: Codes): void {
  const root = flatten(tree, sizes, true), path: FlatNode[] = [];
  for (let at = 0; at < values.length; at += sizes.length) {
    for (let node: FlatNode | undefined = root; node; node = childFor(node, values, at)) {
      path.push(node);
    }
    while (path.length > 0) permute(path.pop()!, values, at);
  }
}

/** The paper's count of parameters: each code that a node moves, and two per node. */
export function parameterCount({ permutations, split }: TreeNode): number {
  let count = split ? 2 + parameterCount(split.left) + parameterCount(split.right) : 2;
  for (const { images } of permutations) {
    for (let code = 0; code < images.length; code++) if (images[code] !== code) count++;
  }
  return count;
}

/** Whether the tree leaves every row as it is. */
export function isIdentity({ permutations, split }: TreeNode): boolean {
  return permutations.length === 0 && (!split || isIdentity(split.left) && isIdentity(split.right));
}

import { range } from "../numeric/arrays.ts";
import type { ColumnPermutation, TreeNode } from "./flow.ts";
import type { Skeleton } from "./grow.ts";

/** Per column, the codes that can reach a node, in rising order. */
export type Domain = readonly (readonly number[])[];

/** The domains of the left and the right child of a split. */
export function splitDomain(domain: Domain, column: number, codes: readonly number[]): Domain[] {
  const left = new Set(codes);
  return [true, false].map((isLeft) =>
    domain.with(column, domain[column].filter((code) => left.has(code) === isLeft))
  );
}

/** Sorts a column's counts downwards within `codes`, in place. Undefined if they were in order. */
function sortColumn(
  counts: Int32Array,
  offsets: Int32Array,
  column: number,
  codes: readonly number[],
): ColumnPermutation | undefined {
  const start = offsets[column];
  let next = 1;
  while (next < codes.length && counts[start + codes[next - 1]] >= counts[start + codes[next]]) {
    next++;
  }
  if (next >= codes.length) return undefined;
  // The sort is stable, so codes that a leaf cannot tell apart keep their overall ranking.
  const before = counts.slice(start, offsets[column + 1]), images = range(before.length);
  codes.toSorted((a, b) => before[b] - before[a]).forEach((code, rank) => {
    images[code] = codes[rank];
    counts[start + codes[rank]] = before[code];
  });
  return { column, images };
}

/**
 * Pass one, upwards: each node sorts the counts that its children hand it. The result's
 * permutations are local: they are meant to be applied from the leaf up.
 */
function sortUpwards(
  { counts, split }: Skeleton,
  offsets: Int32Array,
  domain: Domain,
): { node: TreeNode; sorted: Int32Array } {
  if (!split) {
    const sorted = counts.slice();
    const permutations = domain.map((codes, column) => sortColumn(sorted, offsets, column, codes))
      .filter((permutation) => permutation !== undefined);
    return { node: { permutations }, sorted };
  }
  const { column, codes } = split, domains = splitDomain(domain, column, codes);
  const left = sortUpwards(split.left, offsets, domains[0]);
  const right = sortUpwards(split.right, offsets, domains[1]);
  const sorted = left.sorted.map((count, item) => count + right.sorted[item]);
  // A sum of sorted counts is sorted, so only the split column can be out of order.
  const merge = sortColumn(sorted, offsets, column, domain[column]);
  const permutations = merge ? [merge] : [];
  return {
    node: { permutations, split: { column, codes, left: left.node, right: right.node } },
    sorted,
  };
}

/** Pass two, downwards: restates each local permutation and split in the codes that reach it. */
function restateDownwards(
  { permutations: local, split }: TreeNode,
  above: ReadonlyMap<number, readonly number[]>,
): TreeNode {
  const permutations = local.map(({ column, images }) => {
    const renamed = above.get(column);
    if (!renamed) return { column, images };
    const conjugate = [...images];
    images.forEach((image, code) => conjugate[renamed[code]] = renamed[image]);
    return { column, images: conjugate };
  });
  if (!split) return { permutations };
  const below = new Map(above);
  for (const { column, images } of local) {
    below.set(column, images.map((image) => above.get(column)?.[image] ?? image));
  }
  const { column } = split;
  const codes = split.codes.map((code) => below.get(column)?.[code] ?? code).sort((a, b) => a - b);
  const left = restateDownwards(split.left, below), right = restateDownwards(split.right, below);
  return { permutations, split: { column, codes, left, right } };
}

/** The node permutations that give a skeleton its lowest NLL under an independent base. */
export function optimalTree(skeleton: Skeleton, offsets: Int32Array): TreeNode {
  const domain = range(offsets.length - 1).map((j) => range(offsets[j + 1] - offsets[j]));
  return restateDownwards(sortUpwards(skeleton, offsets, domain).node, new Map());
}

import type { Control } from "../base/control.ts";
import { Random } from "../numeric/random.ts";
import { type BaseFitter, chowLiuBase, independentBase } from "./base.ts";
import type { Codes } from "./codes.ts";
import { ItemRows } from "./counts.ts";
import type { TreeNode } from "./flow.ts";
import { growSkeleton } from "./grow.ts";
import { greedySplits, randomSplits, type SplitRule } from "./splits.ts";
import { applyTree, isIdentity } from "./tree.ts";
import { optimalTree } from "./two_pass.ts";

/** All that a fit needs apart from the depth and the number of trees. */
export interface Recipe {
  readonly split: "greedy" | "random";
  readonly sets: boolean;
  readonly base: "independent" | "chow-liu";
  readonly minRows: number;
  readonly pseudoCount: number;
  readonly seed: number;
  readonly control: Control;
}

/** A stack of trees under construction. It passes `codes` through each new tree, in place. */
export class Stack {
  readonly trees: TreeNode[] = [];
  readonly fitBase: BaseFitter;
  readonly #data: ItemRows;
  readonly #recipe: Recipe;
  #rule: SplitRule | undefined;

  constructor(codes: Codes, recipe: Recipe) {
    this.#data = new ItemRows(codes);
    this.#recipe = recipe;
    this.fitBase = (recipe.base === "chow-liu" ? chowLiuBase : independentBase)(this.#data);
  }

  /** Adds a tree and returns it. Undefined once greedy trees have nothing left to change. */
  grow(depth: number): TreeNode | undefined {
    const data = this.#data, { split, sets, seed, minRows, control } = this.#recipe;
    this.#rule ??= split === "greedy"
      ? greedySplits(data, sets)
      : randomSplits(data, sets, new Random(seed, "splits"));
    const skeleton = growSkeleton(data, this.#rule, { depth, minRows, control });
    const tree = optimalTree(skeleton, data.offsets);
    if (!isIdentity(tree)) {
      applyTree(tree, data.codes);
      data.refresh();
    } else if (split === "greedy") return undefined;
    this.trees.push(tree);
    return tree;
  }
}

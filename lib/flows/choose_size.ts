import { mean } from "../numeric/arrays.ts";
import { Random } from "../numeric/random.ts";
import { baseNll } from "./base.ts";
import { type Codes, takeCodes } from "./codes.ts";
import type { TreeNode } from "./flow.ts";
import { type Recipe, Stack } from "./stack.ts";
import { applyTree } from "./tree.ts";

/** The best stack of one depth, fitted without the held-out rows. */
export interface Trial {
  readonly depth: number;
  readonly trees: readonly TreeNode[];
  readonly validationNll: number;
}

const HELD_OUT_SHARE = 0.2;
const DEPTHS = [1, 2, 4, 6, 8, 10, 12];
/** A larger model must lower the held-out NLL by this share. */
const MIN_IMPROVEMENT = 5e-4;
/** The most trees tried, and how many may fail in a row. Random trees are weak and cheap. */
const SEARCH = { greedy: { most: 40, patience: 3 }, random: { most: 200, patience: 20 } };

function improves(nll: number, on: number): boolean {
  return nll < on * (1 - MIN_IMPROVEMENT);
}

async function tryDepth(
  training: Codes,
  heldOut: Codes,
  recipe: Recipe,
  depth: number,
  trees: number | null,
): Promise<Trial> {
  const stack = new Stack(training, recipe), { most, patience } = SEARCH[recipe.split];
  const score = (): number => mean(baseNll(stack.fitBase(), recipe.pseudoCount, heldOut));
  let best = { count: 0, nll: score() };
  const goesOn = (count: number): boolean =>
    trees === null ? count < Math.min(most, best.count + patience) : count < trees;
  while (goesOn(stack.trees.length)) {
    const mayGrow = await recipe.control.proceed(`Trees of depth ${depth}`, stack.trees.length);
    const tree = mayGrow ? stack.grow(depth) : undefined;
    if (!tree) break;
    applyTree(tree, heldOut);
    const nll = score();
    if (trees !== null || improves(nll, best.nll)) best = { count: stack.trees.length, nll };
  }
  return { depth, trees: stack.trees.slice(0, best.count), validationNll: best.nll };
}

/** Chooses whichever of the depth and the number of trees is `null`, on a fifth of the rows. */
export async function chooseSize(
  codes: Codes,
  recipe: Recipe,
  given: { readonly depth: number | null; readonly trees: number | null },
): Promise<Trial> {
  const rows = new Random(recipe.seed, "validation").permutation(codes.rowCount);
  const cut = Math.ceil(HELD_OUT_SHARE * rows.length);
  const training = rows.slice(cut), heldOut = rows.slice(0, cut);
  let best: Trial | undefined;
  for (const depth of given.depth === null ? DEPTHS : [given.depth]) {
    const trial = await tryDepth(
      takeCodes(codes, training),
      takeCodes(codes, heldOut),
      recipe,
      depth,
      given.trees,
    );
    if (!best || improves(trial.validationNll, best.validationNll)) best = trial;
    // Shallow trees often tie where deeper ones gain, so the search goes on to depth 4 at least.
    else if (depth >= 4) break;
    if (recipe.control.shouldStop()) break;
  }
  return best!;
}

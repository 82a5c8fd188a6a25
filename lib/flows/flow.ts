import type { StopReason } from "../base/control.ts";

/** A column as a flow knows it. */
export interface FlowColumn {
  /** The column's name. */
  readonly name: string;
  /** The labels, most frequent first; a category's code is its index. `null` is a missing value. */
  readonly categories: readonly (string | null)[];
}

/** A permutation of the codes of one column. */
export interface ColumnPermutation {
  /** The column's index. */
  readonly column: number;
  /** Code `a` becomes `images[a]`. */
  readonly images: readonly number[];
}

/** Where a node sends a row once it has permuted it. */
export interface TreeSplit {
  /** The index of the column that decides. */
  readonly column: number;
  /** The codes that go left. */
  readonly codes: readonly number[];
  /** The subtree of those codes. */
  readonly left: TreeNode;
  /** The subtree of the others. */
  readonly right: TreeNode;
}

/** A tree-structured permutation. A node moves only codes that can reach it, so it is invertible. */
export interface TreeNode {
  /** The columns that this node changes. */
  readonly permutations: readonly ColumnPermutation[];
  /** Absent at a leaf. */
  readonly split?: TreeSplit;
}

/** The distribution of one column after the last tree, as counts of training rows. */
export interface BaseFactor {
  /** The column that this one depends on in a Chow-Liu tree, or `null`. */
  readonly parent: number | null;
  /** One list of counts by code; with a parent, one such list for each of the parent's codes. */
  readonly counts: readonly (readonly number[])[];
}

/** How a flow came about. */
export interface FlowTraining {
  /** The number of training rows. */
  readonly rows: number;
  /** The depth that the trees were allowed. */
  readonly depth: number;
  /** The mean negative log-likelihood of the training rows, in nats. */
  readonly nll: number;
  /** The same on held-out rows, if the depth or the number of trees was chosen on them. */
  readonly validationNll?: number;
  /** Codes that the nodes move, plus two per node. The base distribution is not counted. */
  readonly parameters: number;
  /** Present if the fit was cut short. */
  readonly stopped?: StopReason;
  /** What the reader should know about the data or the fit. */
  readonly warnings: readonly string[];
}

/** A distribution over rows of categories: p(x) = base(last tree(... first tree(x))). */
export interface Flow {
  /** The version of this format. */
  readonly schemaVersion: 1;
  /** The columns, in the order of the training table. */
  readonly columns: readonly FlowColumn[];
  /** The permutations, in the order in which a row passes them. */
  readonly trees: readonly TreeNode[];
  /** One factor per column. */
  readonly base: readonly BaseFactor[];
  /** What is added to each count of the base distribution. */
  readonly pseudoCount: number;
  /** How the flow came about. */
  readonly training: FlowTraining;
}

/** The effect under one choice of the undetermined directions. */
export interface PossibleEffect {
  /** The change in `to` per unit of `from`, along all paths, in the data's units. */
  readonly effect: number;
  /** Robust to uneven noise (HC3). */
  readonly standardError: number;
  /** The confidence interval. */
  readonly interval: readonly [low: number, high: number];
  /** The direct causes of `from`, which were held fixed. If `to` is one, the effect is exactly 0. */
  readonly parents: readonly string[];
  /** False if the graph then has no directed path from `from` to `to`. */
  readonly hasPath: boolean;
  /** The number of rows in the regression; 0 if none was needed. */
  readonly rows: number;
}

/** What {@linkcode effect} returns, and `effect --format json` prints. */
export interface Effect {
  /** The version of this format. */
  readonly schemaVersion: 1;
  /** The variable that is changed. */
  readonly from: string;
  /** The outcome. */
  readonly to: string;
  /** Whether every way of directing the undetermined edges gives the same effect. */
  readonly determined: boolean;
  /** The total effect, or `null` if it is not determined. */
  readonly effect: number | null;
  /** The smallest and the largest of the possible effects. */
  readonly range: readonly [low: number, high: number];
  /** The confidence interval. If the effect is not determined, it spans those of all possibilities. */
  readonly interval: readonly [low: number, high: number];
  /** The confidence level. */
  readonly level: number;
  /** One entry per possible effect, smallest first. */
  readonly possibilities: readonly PossibleEffect[];
  /** The method that learned the graph, or `null` if the graph was given. */
  readonly method: string | null;
  /** What the reader should know about the data or the run. */
  readonly warnings: readonly string[];
}

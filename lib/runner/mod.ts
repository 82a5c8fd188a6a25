/**
 * The experiment harness. A script declares its grids, its trials and a paper's figures; the
 * harness seeds, runs, keeps and reports them. See `docs/experiments.md`.
 *
 * @module
 */
export type { Chart } from "../plot/chart.ts";
export { runExperiment } from "./command.ts";
export {
  type Cell,
  defineExperiment,
  type Direction,
  type Experiment,
  type ExperimentDefinition,
  type Findings,
  type FinishedTrial,
  type Metrics,
  type Outcome,
  type Place,
  type Profile,
  type Quotes,
  type Sweep,
  sweep,
  type TableDefinition,
  type TableInfo,
  type Trial,
} from "./experiment.ts";
export {
  type ExperimentResult,
  readFigure,
  readResult,
  readResults,
  type ResultRow,
  type TrialFailure,
  type Verdict,
} from "./result.ts";
export { scoreTables, type TableScore } from "./scoreboard.ts";
export { type Timed, timed } from "./timing.ts";

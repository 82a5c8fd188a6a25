/**
 * OSLow, from "Order-based Structure Learning with Normalizing Flows": a flow that learns a causal
 * order and samples under interventions. For a graph alone, call `discover` with `method: "oslow"`.
 *
 * @module
 */
export type { Progress, RunOptions, StopReason } from "../../base/control.ts";
export { type LocationScaleOptions, simulateLocationScale } from "../../data/oslow_simulate.ts";
export type { Simulation } from "../../data/simulate.ts";
export type { CategoricalColumn, Column, NumericColumn, Table } from "../../data/table.ts";
export type { Cell, MatrixLike, TableLike } from "../../data/to_table.ts";
export type { Edge, Graph } from "../../graph/graph.ts";
export {
  type CausalFlow,
  type FitOptions,
  fitOslow,
  type Intervention,
  type OslowSampleOptions,
} from "./fit.ts";
export type { OslowSettings } from "./settings.ts";

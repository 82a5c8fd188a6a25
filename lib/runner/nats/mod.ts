/**
 * Bootstrap resamples on a NATS cluster of `permuta worker` processes. See `docs/sweeps.md`.
 *
 * @module
 */
export type { CategoricalColumn, Column, NumericColumn } from "../../data/table.ts";
export type { ResampleRunner } from "../../discovery/bootstrap.ts";
export type { ResampleJob, ResampleOutcome } from "../../discovery/resample.ts";
export type { ConnectionOptions } from "./connection.ts";
export type { ClusterOptions } from "./coordinator.ts";
export { clusterRunner } from "./resamples.ts";
